package timeline

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// The truth here comes from experiment, and from none of the timeline's rules: a mix of faults is
// simulated whole, then without each fault in turn. What vanishes with a fault is that fault's doing.

const ms = time.Millisecond

// injected is one fault of a mix. One that toggles may be injected again, to end it.
type injected struct {
	name    string
	at, end time.Duration
}

type mix struct {
	config sim.Config
	faults []injected
	length time.Duration
}

func newMix(faults ...injected) mix {
	config := trial.Plan{Seed: 1, Faults: "hang"}.Trial(0).Config
	config.Config, config.Seed = unit.DefaultConfig(), 1 // Only its line is kept.
	config.EVC.StartSpeed = 40
	return mix{config: config, faults: faults, length: 13 * time.Second}
}

func pick[T any](rng *rand.Rand, among ...T) T { return among[rng.IntN(len(among))] }

var places = dmi.Places(dmi.DefaultConfig())

// randomFault names its bit itself. A fault that draws one would strike another once an earlier fault is left out.
func randomFault(rng *rand.Rand) faultinject.Fault {
	fault := pick(rng, faultinject.Library()...)
	if fault.Target.IsMemory() && fault.Latent {
		place := pick(rng, places...)
		return faultinject.Describe(pick(rng, faultinject.Flip, pick(rng, faultinject.Damages()...)).Of(place.Name, rng.IntN(place.Bits)))
	}
	return fault
}

func randomMix(seed uint64) mix {
	rng, m, at := rand.New(rand.NewPCG(seed, 7)), newMix(), time.Second
	m.config.Seed, m.config.Link.Closed, m.config.Spare = seed, rng.IntN(4) == 0, rng.IntN(8) == 0
	if rng.IntN(6) == 0 {
		m.config.Without = pick(rng, event.EveryMechanism, event.SetOf(pick(rng, event.Mechanisms()...), event.Guard))
	}
	onLink := rng.IntN(3) == 0 // The faults of the link are easiest to mistake for each other.
	for want := 2 + rng.IntN(3); len(m.faults) < want; {
		fault := randomFault(rng)
		if onLink && !fault.OnWire || fault.Toggles && m.has(fault.Name) {
			continue
		}
		at += pick(rng, 0, 50*ms, 100*ms, 300*ms, 700*ms, 1200*ms, 2500*ms)
		one := injected{name: fault.Name, at: at}
		if fault.Toggles && rng.IntN(2) == 0 {
			one.end = at + pick(rng, 300*ms, 900*ms, 3000*ms)
		}
		m.faults = append(m.faults, one)
	}
	return m
}

func (m mix) has(name string) bool {
	return slices.ContainsFunc(m.faults, func(f injected) bool { return f.name == name })
}

func (m mix) with(faults ...injected) mix {
	m.faults = faults
	return m
}

// effect is a detection, a loss of the picture, Safe or a hazard.
type effect struct {
	at   time.Duration
	unit event.Unit
	kind string
	by   string // for a detection, as a row names it
	says string
}

type run struct {
	log     Timeline
	effects []effect
	outages map[effect]time.Duration // the length of each that ended
}

func (m mix) play(t *testing.T) *run {
	t.Helper()
	r, config := &run{outages: map[effect]time.Duration{}}, m.config
	if config.Without != 0 {
		r.log = append(r.log, story.Fact{Unit: event.DMI, Kind: "without", Field: func(string) string { return config.Without.String() }})
	}
	config.Events = r.take
	s, err := sim.New(config)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range m.faults {
		for _, at := range slices.DeleteFunc([]time.Duration{f.at, f.end}, func(at time.Duration) bool { return at == 0 }) {
			s.Schedule(sim.Cue{At: at, Command: bench.Inject{Unit: event.DMI, Fault: f.name}})
		}
	}
	s.Advance(m.length)
	s.End()
	return r
}

func (r *run) take(e event.Event) {
	f := story.FactOf(e)
	r.log = append(r.log, f)
	note := func(kind, by, says string) { r.effects = append(r.effects, effect{e.At, e.Unit, kind, by, says}) }
	switch down := f.Field("state") == "down"; {
	case f.Kind == "error":
		note("detection", f.Field("mechanism"), fmt.Sprintf("%.24s", f.Field("detail")))
	case f.Kind == "refused":
		note("detection", "link-"+f.Field("layer"), f.Field("reason"))
	case f.Kind == "network" && down:
		note("detection", "link-ale", f.Field("name"))
	case f.Kind == "link" && down:
		note("detection", "link-sai", "down")
	case f.Kind == "hazard", f.Kind == "mode" && f.Field("to") == "safe":
		note(f.Kind, "", "")
	case f.Kind == "picture" && f.Field("state") == "failure":
		note("outage", "", r.log[len(r.log)-2].Field("mechanism")) // Two faults may each take it at this time.
	case f.Kind == "picture":
		for _, began := range slices.Backward(r.effects) {
			if began.kind == "outage" && began.unit == e.Unit {
				r.outages[began] = e.At - began.at
				break
			}
		}
	}
}

func (r *run) has(e effect) bool { return slices.Contains(r.effects, e) }

// experiment holds a mix's run, and the run without each of its faults.
type experiment struct {
	mix
	t       *testing.T
	whole   *run
	without []*run
	alone   map[int]*run
}

func experimentOn(t *testing.T, m mix) *experiment {
	x := &experiment{mix: m, t: t, whole: m.play(t), alone: map[int]*run{}}
	for n := range m.faults {
		x.without = append(x.without, m.with(slices.Delete(slices.Clone(m.faults), n, n+1)...).play(t))
	}
	return x
}

// causedBy lists the effects that vanish without the n-th fault, or that it has when it is alone.
func (x *experiment) causedBy(n int, kind string) (effects []effect) {
	for _, e := range x.whole.effects {
		if e.kind != kind || e.at < x.faults[n].at {
			continue
		}
		if x.without[n].has(e) && x.alone[n] == nil {
			x.alone[n] = x.with(x.faults[n]).play(x.t)
		}
		if !x.without[n].has(e) || x.alone[n].has(e) {
			effects = append(effects, e)
		}
	}
	return effects
}

// ownOf lists the effects that vanish without the n-th fault, and without no other.
func (x *experiment) ownOf(n int, kind string) []effect {
	return slices.DeleteFunc(slices.Clone(x.whole.effects), func(e effect) bool {
		for other, r := range x.without {
			if r.has(e) == (other == n) {
				return true
			}
		}
		return e.kind != kind
	})
}

// falsehoods lists what a row says of the n-th fault that the experiment refutes.
func (x *experiment) falsehoods(n int, row Row) (found []string) {
	refute := func(wrong bool, what string) {
		if wrong {
			found = append(found, what)
		}
	}
	landed, doubts := time.Duration(row.At*1e3+0.5)*ms, strings.Contains(string(row.Result), "unknown")
	after := func(millis *float64) time.Duration { return landed + time.Duration(*millis)*ms }
	if bound := cmp.Or(row.Latency, row.LatencyMax); bound != nil {
		refute(!slices.ContainsFunc(x.causedBy(n, "detection"), func(e effect) bool { return e.by == row.Mechanism && e.at == after(bound) }),
			"that detection happens without it")
		refute(row.Reaction != nil && !slices.ContainsFunc(x.causedBy(n, "outage"), func(e effect) bool { return e.at <= after(bound) }),
			"it has a reaction, but took no picture away")
	}
	if own := x.ownOf(n, "detection"); len(own) > 0 {
		refute(row.Mechanism == "" && !doubts, "it was detected")
		refute(row.Latency != nil && own[0].at < after(row.Latency), "it was detected earlier")
	}
	if row.Outage != nil {
		dark := map[time.Duration]bool{} // each millisecond in which it keeps the picture from some DMI
		for _, e := range x.causedBy(n, "outage") {
			for at := e.at; at < e.at+x.whole.outages[e]; at += ms {
				dark[at] = true
			}
		}
		refute(int(*row.Outage) > len(dark), "the outage is not its doing")
		refute(x.prolonged(n, time.Duration(*row.Outage)*ms), "another fault prolonged its outage")
	}
	refute(cmp.Or(row.Outage, row.SharedOutage, row.OpenOutage) == nil && !doubts && len(x.ownOf(n, "outage")) > 0, "it cost the picture")
	refute(row.Result == story.EndedInSafe && len(x.causedBy(n, "mode")) == 0, "Safe comes without it")
	refute(row.Result == story.Misled && len(x.causedBy(n, "hazard")) == 0, "the hazard comes without it")
	refute(row.Result != story.Misled && !doubts && len(x.ownOf(n, "hazard")) > 0, "it caused a hazard")
	// A fault that the DMI recovered from still counts towards a later Safe, which is no result of its own.
	ended := slices.Contains([]story.Result{story.EndedInSafe, story.Misled, story.Restored}, row.Result)
	refute(!ended && !doubts && len(x.ownOf(n, "mode")) > 0, "it led to Safe")
	return found
}

// prolonged reports whether an outage of this length, which the n-th fault began, is shorter without another fault.
func (x *experiment) prolonged(n int, length time.Duration) bool {
	for _, e := range x.ownOf(n, "outage") {
		for _, r := range x.without {
			if shorter, ended := r.outages[e]; ended && x.whole.outages[e] == length && shorter < length {
				return true
			}
		}
	}
	return false
}

// each gives every row with the place of its fault in the mix.
func (x *experiment) each(rows []Row, check func(n int, row Row)) {
	taken := map[int]bool{}
	for _, row := range rows {
		for n, f := range x.faults {
			if f.name != row.Fault || taken[n] {
				continue
			}
			taken[n] = true
			// If a second of the name was waiting too, it lands in the place of the one that is left out.
			waiting := func(next injected) bool { return next.name == f.name && next.at.Seconds() <= row.At }
			if !slices.ContainsFunc(x.faults[n+1:], waiting) {
				check(n, row)
			}
			break
		}
	}
}

// mixOf reads faults such as "hang@4s", with spaces between them.
func mixOf(faults string) mix {
	m := newMix()
	for text := range strings.FieldsSeq(faults) {
		timed, _ := faultinject.ParseTimed(text)
		m.faults = append(m.faults, injected{name: timed.Name, at: timed.At})
	}
	return m
}

// hardMixes are those that a simpler rule gets wrong, and that few random ones resemble.
func hardMixes() []mix {
	unprotected := mixOf("display-stuck@2.2s flip:supervisor.mode:2@2.25s")
	unprotected.config.Without = event.SetOf(event.Integrity, event.Guard)
	return []mix{
		unprotected, mixOf("delay@1.05s hang@1.75s"), mixOf("key-stuck@2.5s panic@3.2s"),
		mixOf("sound-mute@1.1s detector-dead@1.2s"), mixOf("delay@1s delay@2.2s slow@2.25s"),
	}
}

// longMixes is set by the long tests.
var longMixes uint64

func TestNoRowStatesAnythingFalseOverRandomMixes(t *testing.T) {
	t.Parallel()
	rows, told := 0, 0
	mixes := hardMixes()
	for seed := range cmp.Or(longMixes, 12) {
		mixes = append(mixes, randomMix(seed))
	}
	for _, m := range mixes {
		x := experimentOn(t, m)
		x.each(x.whole.log.Rows(), func(n int, row Row) {
			if rows++; row.Latency != nil {
				told++
			}
			if found := x.falsehoods(n, row); len(found) > 0 {
				t.Errorf("seed %d, %v, without %q: fault %d: %s: %s", m.config.Seed, x.faults, x.config.Without, n, spell(row), found)
			}
		})
	}
	t.Logf("%d rows, %d with a latency", rows, told)
	if told < rows/3 {
		t.Errorf("only %d of %d rows give a latency; saying nothing is not enough", told, rows)
	}
}

func spell(r Row) string { return strings.Join(r.cells()[1:], " ") }

func TestTheExperimentRefutesFalseRows(t *testing.T) {
	t.Parallel()
	x := experimentOn(t, newMix(injected{name: "one-way", at: 2000 * ms}, injected{name: "flow-skip", at: 4000 * ms}))
	rows := x.whole.log.Rows()
	for n, lies := range [][]func(*Row){
		{
			func(r *Row) { r.Outage = new(400.0) }, func(r *Row) { r.Mechanism, r.Latency = "flow", new(2000.0) },
			func(r *Row) { r.Result = story.Misled }, func(r *Row) { r.Result = story.EndedInSafe }, func(r *Row) { r.Reaction = new(0.0) },
		},
		{func(r *Row) { r.Outage = nil }, func(r *Row) { *r = Row{At: r.At, Outage: r.Outage, Result: story.NotDetected} }},
	} {
		for i, lie := range lies {
			row := rows[n]
			if lie(&row); len(x.falsehoods(n, row)) == 0 {
				t.Errorf("lie %d about fault %d passes: %s", i, n, spell(row))
			}
		}
	}
}

func TestFaultsThatAreEasilyMistakenForEachOther(t *testing.T) {
	t.Parallel()
	for faults, want := range map[string][]string{
		"one-way@4s flow-skip@5s": {`one-way link-ale \S+ - - detected`, `flow-skip flow 0.0 0.0 400.0 recovered`},
		"repeat@5s corrupt@5s":    {`repeat link-sai \S+ - - detected`, `corrupt link-apl \S+ - - detected`},
		"lossy@2s stray-output@10s stray-output@12s": {
			`lossy link-sai .* (detected|recovered)`, `stray-output .* unknown: .*hazard`, `stray-output .* HAZARD`,
		},
		"draw-error@4s hang@4.05s hang@4.7s": {
			`draw-error duplicate 0.0 0.0 shared:\S+ recovered`, `hang watchdog \S+ - shared:\S+ recovered`, `hang watchdog \S+ - shared:\S+ recovered`,
		},
		"cut-a@2s cut-b@5s": {`cut-a link-ale \S+ - >\S+ detected`, `cut-b link-ale \S+ - >\S+ detected`},
	} {
		var got []string
		for _, row := range mixOf(faults).play(t).log.Rows() {
			got = append(got, spell(row))
		}
		if !slices.EqualFunc(want, got, func(pattern, row string) bool { return regexp.MustCompile("^" + pattern + "$").MatchString(row) }) {
			t.Errorf("%s:\n%s", faults, strings.Join(got, "\n"))
		}
	}
}
