package unit

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/link"
)

var simulatedTime = flag.Duration("simulated", defaultSimulatedTime, "the simulated time of the outages; the other conditions take a share more")

// condition is what one network does to a packet, for good: it gives the delay of each copy that
// arrives. Its chance depends on the time and the way alone, so that two runs can share it.
type condition func(f flight, chance *rand.Rand) []time.Duration

func upTo(chance *rand.Rand, most time.Duration) time.Duration {
	return time.Duration(chance.Int64N(int64(most)))
}

func fair(_ flight, chance *rand.Rand) []time.Duration { return []time.Duration{upTo(chance, 10*ms)} }

func dead(flight, *rand.Rand) []time.Duration { return nil }

func unless(lost func(flight, *rand.Rand) bool) condition {
	return func(f flight, chance *rand.Rand) []time.Duration {
		if lost(f, chance) {
			return nil
		}
		return fair(f, chance)
	}
}

var lossy = unless(func(_ flight, chance *rand.Rand) bool { return chance.Float64() < 0.3 })

var badConditions = []struct {
	name string
	condition
}{
	{"dead down", unless(func(f flight, _ *rand.Rand) bool { return f.way == down })},
	{"dead up", unless(func(f flight, _ *rand.Rand) bool { return f.way == up })},
	{"lossy", lossy},
	{"too slow", func(flight, *rand.Rand) []time.Duration { return []time.Duration{1200 * ms} }},
	{"barely in time", func(_ flight, chance *rand.Rand) []time.Duration {
		return []time.Duration{400*ms + upTo(chance, 500*ms)}
	}},
	{"reordering", reordering},
}

func reordering(_ flight, chance *rand.Rand) []time.Duration {
	return []time.Duration{upTo(chance, 3*time.Second), upTo(chance, 10*time.Second)}
}

// networkRig is the condition of both networks, with what befalls them for a while.
type networkRig struct {
	*rig
	seed       uint64
	conditions [2]condition

	clears time.Duration // the end of the outage
	fates  [2]string     // of its packets, by way: lost, held or passed

	// After the outage, the first handshake frame of this name is lost, late or doubled.
	victim, mishap string
	struck         time.Duration
	strikes        int
}

func newNetworkRig(t *testing.T, seed uint64, a, b condition, changes ...func(*Config)) *networkRig {
	s := &networkRig{rig: newRig(t, seed, changes...), seed: seed, conditions: [2]condition{a, b}}
	s.carry = s.blow
	return s
}

func (s *networkRig) blow(f flight) {
	chance := rand.New(rand.NewPCG(s.seed, uint64(f.sent)<<2|uint64(f.way)<<1|uint64(f.Network)))
	for _, delay := range s.conditions[f.Network](f, chance) {
		f.due = f.sent + delay
		switch fate := s.fates[f.way]; {
		case f.sent >= s.clears || fate == "passed":
			s.strike(f)
		case fate == "held":
			f.due = max(f.due, s.clears)
			s.post(f)
		}
	}
}

func (s *networkRig) strike(f flight) {
	if f.sent >= s.clears && s.struck == 0 && s.victim != "" && f.frameName() == s.victim {
		s.struck, s.strikes = f.sent, s.strikes+1
	}
	if f.sent == s.struck && f.frameName() == s.victim {
		switch s.mishap {
		case "lost":
			return
		case "doubled":
			s.post(f)
			f.due += 150 * ms
		default:
			f.due += 1100 * ms
		}
	}
	s.post(f)
}

// outage runs the nth of a series, and the calm after it. Over the series, every handshake frame
// meets every mishap.
func (s *networkRig) outage(n int, chance *rand.Rand) string {
	length := 2*time.Second - ms - upTo(chance, []time.Duration{100 * ms, 1900 * ms}[chance.IntN(2)])
	fates := []string{"lost", "held", "passed"}
	s.clears, s.fates = s.now+length, [2]string{fates[chance.IntN(3)], fates[chance.IntN(3)]}
	s.victim, s.mishap, s.struck = []string{"AU1", "AU2", "AU3", "AR"}[n%4], []string{"lost", "late", "doubled"}[n%3], 0
	resetAfter, resets := upTo(chance, length), chance.IntN(4) == 0
	if s.run(resetAfter); resets {
		s.reset(link.A)
		s.reset(link.B)
	}
	s.run(length - resetAfter + 8*time.Second + upTo(chance, time.Second))
	return fmt.Sprintf("%v until %v, down %s, up %s, reset %v, then %s %s", length, s.clears, s.fates[down], s.fates[up], resets, s.victim, s.mishap)
}

func (r *rig) wantNothingOld(what string) {
	if r.lateness > 0 {
		r.t.Errorf("%s: a message passed for fresh %v too long", what, r.lateness)
	}
}

// Verifies: SR-24, SR-27.
func TestBadNetworkAnOutageUnderTwoSecondsNeverBrakes(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	const outages = 24
	var total time.Duration
	strikes, tooOld := 0, 0
	for seed := uint64(0); total < *simulatedTime; seed++ {
		chance, conditions := rand.New(rand.NewPCG(seed, 1)), []condition{fair, dead}
		for _, bad := range badConditions {
			conditions = append(conditions, bad.condition)
		}
		s := newNetworkRig(t, seed, conditions[seed/2%uint64(len(conditions))], fair)
		for n := range outages {
			if what := s.outage(n, chance); s.brakes > 0 || !s.live {
				t.Errorf("seed %d: %d brakes, picture %v after an outage of %s", seed, s.brakes, s.live, what)
				break
			}
		}
		s.wantNothingOld(fmt.Sprint("seed ", seed))
		total, strikes, tooOld = total+s.now, strikes+s.strikes, tooOld+s.tooOld
	}
	t.Logf("%.1f hours; %d mishaps in handshakes; %d old frames refused", total.Hours(), strikes, tooOld)
	if strikes < int(total/time.Minute) || tooOld == 0 {
		t.Error("the network faults were too mild to prove anything")
	}
}

// Verifies: SR-27.
func TestBadNetworkASecondOneIsNoWorseThanNone(t *testing.T) {
	t.Parallel()
	const run = 90 * time.Second
	seeds := max(1, int(*simulatedTime/10/run)/(len(badConditions)+1))
	endure := func(name string, a condition) (dark time.Duration, brakes int) {
		for seed := range uint64(seeds) {
			s, chance := newNetworkRig(t, seed, a, lossy), rand.New(rand.NewPCG(seed, 2))
			for s.now < run {
				s.conditions[link.B] = dead
				s.run(upTo(chance, 1500*ms))
				s.conditions[link.B] = lossy
				s.run(10 * time.Second)
			}
			s.wantNothingOld(name)
			dark, brakes = dark+s.dark, brakes+s.brakes
		}
		t.Logf("A %s: %v without a picture and %d brakes in %v", name, dark, brakes, time.Duration(seeds)*run)
		return dark, brakes
	}
	darkAlone, brakesAlone := endure("dead", dead)
	for _, bad := range badConditions {
		if dark, brakes := endure(bad.name, bad.condition); dark > darkAlone || brakes > brakesAlone {
			t.Errorf("A %s is worse than none", bad.name)
		}
	}
}

// Verifies: SR-24.
func TestBadNetworkNothingOldIsTaken(t *testing.T) {
	t.Parallel()
	disturbed := func(_ flight, chance *rand.Rand) []time.Duration {
		return []time.Duration{upTo(chance, 1500*ms), upTo(chance, 4*time.Second)}[chance.IntN(2):]
	}
	for seed := range uint64(max(2, *simulatedTime/20/time.Minute)) {
		s := newNetworkRig(t, seed, disturbed, disturbed)
		s.run(time.Minute)
		if s.wantNothingOld(fmt.Sprint("seed ", seed)); s.tooOld == 0 {
			t.Errorf("seed %d: no frame was too old", seed)
		}
	}
}

func TestTheRigSeesAnOldMessageAndABrake(t *testing.T) {
	s := newNetworkRig(t, 1, fair, fair, func(c *Config) { c.Link.MinDelay = 150 * ms })
	s.clears = s.now + 3500*ms
	if s.run(4 * time.Second); s.lateness <= 0 || s.brakes != 1 || s.dark == 0 {
		t.Errorf("with a false least delay and a long outage: %v late, %d brakes, %v dark", s.lateness, s.brakes, s.dark)
	}
}

// Verifies: SR-27.
func TestAResetOfBothConnectionsCostsNoPicture(t *testing.T) {
	for seed := range uint64(6) {
		r := newRig(t, seed)
		r.reset(link.A)
		r.reset(link.B)
		if r.run(3 * time.Second); r.dark > 0 {
			t.Errorf("seed %d: %v without a picture", seed, r.dark)
		}
	}
}

// Verifies: SR-25.
func TestAnotherTrainsEVCGivesNoPicture(t *testing.T) {
	for seed := range uint64(2) {
		r := newRig(t, seed)
		other := newRig(t, seed, func(c *Config) { c.Link.Nodes = Nodes{EVC: 11, DMI: 12, Spare: 13} })
		r.evc, other.carry = other.evc, r.post
		r.run(5 * time.Second)
		dmi, evc := r.dmi.View(r.now).Link.Hint, r.evc.View(r.now).Link.Hint
		if r.dark < 4*time.Second || dmi != link.WrongNode || evc != link.WrongNode {
			t.Errorf("%v without a picture; hints %q and %q", r.dark, dmi, evc)
		}
	}
}
