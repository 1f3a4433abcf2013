package exhaustive

import (
	"bytes"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// verdict is what comes of a fault.
type verdict struct {
	outcome   trial.Outcome
	mechanism string
	cycle     int // in which it was detected
	hazard    judge.Hazard
}

var (
	notActivated = verdict{outcome: trial.NotActivated}
	masked       = verdict{outcome: trial.Masked}
)

// groupMin is the least number of faults that are faster to run together than one by one.
const groupMin = 4

// classify finds the verdict of each of some faults in different words, which strike at one moment.
//
// Drawing reads a whole table, as far as a trace can tell, and most of its bits then lie dormant for
// many cycles. So the faults first run together, for as long as they leave no mark but their own bits.
// Each then runs alone from the snapshot of the cycle in which something happened.
func (l *experimenter) classify(faults []fault, at moment, decide func(fault, verdict)) {
	for len(faults) > 0 && at.cycle < l.uses.cycles {
		if len(faults) >= groupMin {
			if faults, at = l.runTogether(faults, at, decide); at.cycle == l.uses.cycles {
				break
			}
		}
		faults = slices.DeleteFunc(faults, func(f fault) bool {
			l.begin(at, f)
			if l.wasFaultFree(f) && !l.overwritten(f) {
				return false
			}
			decide(f, l.runToVerdict(f))
			return true
		})
		at = moment{at.cycle + 1, betweenCycles}
	}
	for _, f := range faults {
		decide(f, l.verdictOfDormant(f))
	}
}

// runTogether gives the faults that are still there, and the moment from which one of them may act.
func (l *experimenter) runTogether(faults []fault, at moment, decide func(fault, verdict)) ([]fault, moment) {
	for l.begin(at, faults...); l.wasFaultFree(faults...); l.step() {
		faults = slices.DeleteFunc(faults, func(f fault) bool {
			gone := l.overwritten(f)
			if gone {
				decide(f, masked)
			}
			return gone
		})
		if at = (moment{l.cycle, betweenCycles}); len(faults) == 0 || l.cycle == l.uses.cycles {
			break
		}
	}
	return faults, at
}

// verdictOfDormant gives the verdict of a fault that never had an effect. A flipped bit has been read, since
// otherwise it would have had no experiment. For a stuck bit, only a run of its own can tell whether it was.
func (l *experimenter) verdictOfDormant(f fault) verdict {
	if !f.stuck {
		return masked
	}
	l.begin(moment{}, f)
	return l.finish()
}

func (l *experimenter) overwritten(f fault) bool {
	return !f.stuck && memoryOf(l.Board(), f.memory).Peek()[f.Addr] == l.golden[l.cycle].words[f.memory][f.Addr]
}

// wasFaultFree reports whether the run has been the fault-free one, in all but the faults' own bits.
func (l *experimenter) wasFaultFree(faults ...fault) bool {
	return l.Detection() == "" && l.Findings().Glimpsed == 0 && l.isFaultFreeAgain(faults...)
}

// isFaultFreeAgain reports whether the same frames were sent, and the board is as without the faults, but for their own bits.
func (l *experimenter) isFaultFreeAgain(faults ...fault) bool {
	golden := &l.golden[l.cycle]
	if l.traffic != golden.traffic || l.Board().Sounder.Playing() != golden.sound {
		return false
	}
	for _, f := range faults {
		if word := &golden.words[f.memory][f.Addr]; !l.overwritten(f) {
			defer func(intact board.Word) { *word = intact }(*word)
			*word = f.on(*word)
		}
	}
	for memory, words := range &golden.words {
		if !bytes.Equal(board.Bytes(words), board.Bytes(memoryOf(l.Board(), memory).Peek())) {
			return false
		}
	}
	return true
}

// detection is what the faults of one word must share in order to share what follows it.
type detection struct {
	addr      board.Addr
	stuck     bool
	mechanism string
	cycle     int
	glimpsed  judge.ClassSet
}

// runToVerdict goes on until the fault is detected, or nothing is left of it. The restarts that follow a
// detection are played once for each word.
func (l *experimenter) runToVerdict(f fault) verdict {
	for ; l.Detection() == "" && l.cycle < l.uses.cycles; l.step() {
		if !f.stuck && l.Findings().Hazards == 0 && l.isFaultFreeAgain() {
			return masked
		}
	}
	if l.Detection() == "" || l.Findings().Hazards > 0 {
		return l.finish()
	}
	key := detection{f.Addr, f.stuck, l.Detection(), l.cycle, l.Findings().Glimpsed}
	v, known := l.afterDetection[key]
	if !known {
		v = l.finish()
		l.afterDetection[key] = v
	}
	return v
}

func (s *subject) finish() verdict {
	result := s.Finish()
	return verdict{result.Outcome, result.Mechanism, s.DetectionCycle(), s.Findings().Gravest}
}

// unpruned runs one fault from power-on until a whole sweep has passed, with none of the shortcuts.
func unpruned(t trial.Trial, f fault, checkpoint int) (verdict, error) {
	s, err := newSubject(t)
	if err != nil {
		return verdict{}, err
	}
	s.arm(checkpoint, []fault{f})
	s.step()
	return s.finish(), nil
}
