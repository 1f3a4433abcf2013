package exhaustive

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

const (
	partWords = 64
	// samplesPerPart is how many of a part's flips are run again unpruned. So is one stuck bit.
	samplesPerPart = 2
)

// part is the unit of work: some words of one memory, in one workload.
type part struct {
	number   int
	workload int
	memory   int
	board.Region
	sticks bool // its bits are also made to stick, which is done in one workload for each word
}

// planned is a fault of the whole space: a bit, and the checkpoint at which it strikes.
type planned struct {
	fault
	checkpoint int
}

// class is all the faults of one bit that act from the same moment on.
type class struct {
	fault
	moment
}

func (l *experimenter) work(p part, seed uint64) (*Line, error) {
	line, verdicts := l.classifyPart(p)
	return line, l.check(line, l.samples(p, seed), verdicts)
}

// classifyPart gives a verdict to every fault of a part.
func (l *experimenter) classifyPart(p part) (*Line, map[class]verdict) {
	l.afterDetection, l.experiments = map[detection]verdict{}, 0
	line, verdicts := &Line{Part: p.number, Workload: l.trial.Workload, ByFault: map[string]*Tally{}}, map[class]verdict{}
	words, weights := map[moment][]board.Addr{}, map[class]int{}
	for a := p.Start; a < p.End(); a++ {
		for _, at := range l.uses.classes(p.memory, a) {
			word := class{fault{memory: p.memory, Bit: board.Bit{Addr: a}}, at}
			if weights[word]++; weights[word] == 1 {
				words[at] = append(words[at], a)
			}
		}
	}
	for _, at := range slices.SortedFunc(maps.Keys(words), byTime) {
		l.eachBit(p.memory, words[at], false, at, func(f fault, v verdict) {
			verdicts[class{f, at}] = v
			line.add(l, class{f, at}, v, weights[class{fault{memory: p.memory, Bit: board.Bit{Addr: f.Addr}}, at}])
		})
	}
	if p.sticks {
		l.eachBit(p.memory, addresses(p.Region), true, moment{}, func(f fault, v verdict) {
			verdicts[class{fault: f}] = v
			line.add(l, class{fault: f}, v, 1)
		})
	}
	line.Experiments = l.experiments
	return line, verdicts
}

func byTime(a, b moment) int { return cmp.Or(a.cycle-b.cycle, a.checkpoint-b.checkpoint) }

func addresses(r board.Region) (all []board.Addr) {
	for a := r.Start; a < r.End(); a++ {
		all = append(all, a)
	}
	return all
}

// faultAt makes a bit stick at the value that it does not have, so that the defect is an error at once.
func (l *experimenter) faultAt(memory int, bit board.Bit, stuck bool) fault {
	return fault{memory, bit, stuck, stuck && l.golden[0].words[memory][bit.Addr]>>bit.Index&1 == 0}
}

func (l *experimenter) eachBit(memory int, words []board.Addr, stuck bool, at moment, decide func(fault, verdict)) {
	for index := range uint8(board.WordBits) {
		var faults []fault
		for _, a := range words {
			if f := l.faultAt(memory, board.Bit{Addr: a, Index: index}, stuck); at == unread {
				decide(f, notActivated)
			} else {
				faults = append(faults, f)
			}
		}
		l.classify(faults, at, decide)
	}
}

// samples draws from the whole space of a part, not from its classes.
func (l *experimenter) samples(p part, seed uint64) (samples []planned) {
	rng := rand.New(rand.NewPCG(seed, uint64(p.number)))
	draw := func(stuck bool) fault {
		return l.faultAt(p.memory, board.Bit{Addr: p.Start + board.Addr(rng.IntN(p.Words)), Index: uint8(rng.IntN(board.WordBits))}, stuck)
	}
	for range samplesPerPart {
		samples = append(samples, planned{draw(false), rng.IntN(len(l.uses.checkpoints))})
	}
	if p.sticks {
		samples = append(samples, planned{fault: draw(true)})
	}
	return samples
}

// check wants each sample to have its class's outcome, by the same mechanism and in the same cycle.
func (l *experimenter) check(line *Line, samples []planned, verdicts map[class]verdict) error {
	for _, s := range samples {
		whole, err := unpruned(l.trial, s.fault, s.checkpoint)
		if err != nil {
			return err
		}
		c := class{fault: s.fault}
		if !s.stuck {
			c.moment = l.uses.classes(s.memory, s.Addr)[s.checkpoint]
		}
		if line.Samples++; verdicts[c].String() != whole.String() {
			line.Disagreements = append(line.Disagreements,
				fmt.Sprintf("%s: %s when pruned, but %s when not", l.describe(class{s.fault, moment{0, s.checkpoint}}), verdicts[c], whole))
		}
	}
	return nil
}

func (v verdict) String() string {
	if v.mechanism == "" {
		return string(v.outcome)
	}
	return fmt.Sprintf("%s, detected by %s in cycle %d", v.outcome, v.mechanism, v.cycle)
}

func (l *experimenter) describe(c class) string {
	does, when := "flips", "after the cycle"
	if c.stuck {
		does = "sticks"
	}
	if c.cycle == 0 {
		when = "at " + string(l.uses.checkpoints[c.checkpoint])
	}
	return fmt.Sprintf("%s: bit %d of %s word %#04x %s %s", l.trial.Workload, c.Index, memories[c.memory], int(c.Addr), does, when)
}

// add counts a class by its weight: the number of checkpoints that it stands for.
func (line *Line) add(l *experimenter, c class, v verdict, weight int) {
	tally := tallyOf(line.ByFault, c.kind())
	if *tally.Outcomes.Of(v.outcome) += weight; v.mechanism != "" {
		tally.Mechanisms[v.mechanism] += weight
	}
	if v.outcome != trial.Hazard {
		return
	}
	if tally.Classes[v.hazard.Class] += weight; len(line.Hazards) == 0 {
		line.Hazards = []string{l.describe(c) + ": " + v.hazard.Detail}
	}
}
