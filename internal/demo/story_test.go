package demo

import (
	"cmp"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

const historyLength = 14 * time.Second

// randomHistory is a few faults close enough together to be mistaken for each other.
func randomHistory(rng *rand.Rand) (cues []sim.Cue) {
	at := time.Second
	for range 2 + rng.IntN(4) {
		at += pick(rng, 0, 100*ms, 300*ms, 900*ms, 2500*ms, 4*time.Second)
		commands := pick(rng,
			[]bench.Command{inject(pick(rng, faultinject.Library()...).Name)}, []bench.Command{inject(pick(rng, faultinject.Library()...).Name)},
			[]bench.Command{inject(pick(rng, "hang", "flow-skip", "panic"))}, []bench.Command{inject("cut-a"), inject("cut-b")},
			[]bench.Command{inject(pick(rng, "key-stuck", "draw-error")), inject(pick(rng, "sound-mute", "ram-flip"))},
			[]bench.Command{inject(pick(rng, "delete", "corrupt")), inject(pick(rng, "repeat", "insert"))},
			[]bench.Command{pick[bench.Command](rng, bench.Replace{Unit: event.DMI}, inject("delay"), inject("power-off"))})
		for _, command := range commands {
			cues = append(cues, sim.Cue{At: at, Command: command})
		}
	}
	return cues
}

// observation is a run's events, and the state of link and brake as the units themselves give it.
type observation struct {
	events         []event.Event
	linked, braked []bool // after each cycle
}

func observationOf(seed uint64, cues []sim.Cue, until time.Duration, watching bool) (w observation) {
	script := written("evc.start_speed_kmh = 40")
	script.Seed = seed
	config := script.simulation(script.Settings)
	config.Events = func(e event.Event) { w.events = append(w.events, e) }
	s := must(sim.New(config))
	for _, cue := range cues {
		s.Schedule(cue)
	}
	for now := time.Duration(1); watching && now < until; now += 100 * ms {
		s.Advance(now)
		state := s.Snapshot()
		w.linked = append(w.linked, state.DMIs[0].Link.Peers[0].Connected && state.EVC.Link.Peers[0].Connected)
		w.braked = append(w.braked, state.EVC.Info.Brake != etcs.NoBrake)
	}
	s.Advance(until)
	return w
}

var (
	restarted = regexp.MustCompile(`^restarted in ([\d.]+ m?s)`)
	blamed    = regexp.MustCompile(`(?:^| )after ([a-z-]+)(?::|$)`)
)

// checkRecovery holds what a line says of link and brake against the units' state through the restart.
func (w *observation) checkRecovery(t *testing.T, line story.Line, took string) {
	t.Helper()
	last := int(line.At / (100 * ms))
	first := last - int(must(time.ParseDuration(strings.ReplaceAll(took, " ", "")))/(100*ms))
	for words, holds := range map[string]bool{
		"link held": !slices.Contains(w.linked[first:last+1], false), "link down": !w.linked[last],
		"no brake": !slices.Contains(w.braked[first:last+1], true), "brake applied": w.braked[last],
	} {
		if strings.Contains(line.Text, words) && !holds {
			t.Errorf("at %v %q is not true", line.At, line.Text)
		}
	}
}

// landedOf leaves out the faults that had not landed by a time. They caused nothing, but in a run
// without the true cause they could land and take its place.
func (w *observation) landedOf(cues []sim.Cue, by time.Duration) []sim.Cue {
	landings := map[string]int{}
	for _, e := range w.events {
		if landed, ok := e.Body.(event.Fault); ok && e.At <= by {
			landings[landed.Name]++
		}
	}
	return slices.DeleteFunc(slices.Clone(cues), func(c sim.Cue) bool {
		injected, isFault := c.Command.(bench.Inject)
		landings[injected.Fault]--
		return isFault && landings[injected.Fault] < 0
	})
}

// A fault is a cause only if, without it, the same thing would not have happened at the same time.
func checkCause(t *testing.T, seed uint64, cues []sim.Cue, e event.Event, fault string) {
	t.Helper()
	without := slices.DeleteFunc(slices.Clone(cues), func(c sim.Cue) bool { return c.Command == inject(fault) })
	if slices.ContainsFunc(observationOf(seed, without, e.At+1, false).events, func(other event.Event) bool {
		return other.At == e.At && other.Body.Kind() == e.Body.Kind() && other.Body == e.Body
	}) {
		t.Errorf("%+v is blamed on %s, and happens without it", e, fault)
	}
}

func TestEveryStatementOfTheStoryHoldsOverRandomHistories(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	recoveries, causes := 0, 0
	for seed := range uint64(cmp.Or(longHistories, 40)) {
		cues := randomHistory(rand.New(rand.NewPCG(seed, 1)))
		w := observationOf(seed, cues, historyLength, true)
		var narrator story.Narrator
		for _, e := range w.events {
			line, _ := narrator.Tell(story.FactOf(e))
			if took := restarted.FindStringSubmatch(line.Text); took != nil {
				recoveries++
				w.checkRecovery(t, line, took[1])
			} else if fault := blamed.FindStringSubmatch(line.Text); fault != nil {
				causes++
				checkCause(t, seed, w.landedOf(cues, e.At), e, fault[1])
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d: %+v", seed, cues)
		}
	}
	if recoveries < 15 || causes < 25 {
		t.Errorf("only %d recoveries and %d causes were told", recoveries, causes)
	}
}

// longHistories is set by the long tests.
var longHistories int
