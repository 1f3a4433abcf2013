package sim

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// changesTo gives the times at which the DMI entered a mode, after its power-on.
func (b *rig) changesTo(mode event.Mode) (times []time.Duration) {
	for _, e := range b.events {
		if change, ok := e.Body.(event.ModeChange); ok && change.To == mode && e.At > second {
			times = append(times, e.At)
		}
	}
	return times
}

func TestARestartTakesAsLongAsTheSettingsSay(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		duration, delay, timeout, takes time.Duration
		brakes                          int
	}{
		{0, 0, 3 * second, 400 * ms, 0}, {400 * ms, 0, 3 * second, 400 * ms, 0}, {0, second, 3 * second, 1400 * ms, 0},
		{8 * second, 0, 3 * second, 8 * second, 1}, {8 * second, 0, 10 * second, 8 * second, 0},
		{2 * second, 1500 * ms, 10 * second, 3500 * ms, 0},
	} {
		for _, fault := range []string{"speed-flip", "crash"} {
			b := newRig(t, func(config *Config) {
				config.DMI.Rules.RestartDuration, config.DMI.Rules.RestartDelay, config.EVC.DMITimeout = c.duration, c.delay, c.timeout
			})
			b.inject(4*second, fault)
			b.Advance(14 * second)
			failed, back := b.changesTo(event.Suspect), b.changesTo(event.Normal)
			if len(back) != 1 || back[0]-failed[0] != c.takes || b.Totals().EmergencyBrakes != c.brakes || b.Findings().Hazards > 0 {
				t.Errorf("%+v with %s: failed at %v, back at %v, with %+v and %+v", c, fault, failed, back, b.Totals(), b.Findings())
			}
		}
	}
}

// Verifies: SR-14.
func TestThePauseGrowsWithEachFailedAttemptAndAPermanentFaultStillEndsInSafe(t *testing.T) {
	t.Parallel()
	b := newRig(t, func(c *Config) { c.DMI.Rules.RestartDelay, c.DMI.Rules.RestartDelayFactor = second, 2 })
	b.inject(2*second, "display-stuck")
	b.Advance(12 * second)
	errors, attempts, safe := b.changesTo(event.Suspect), b.changesTo(event.Startup), b.changesTo(event.Safe)
	var pauses []time.Duration
	for n, at := range attempts {
		pauses = append(pauses, at-errors[n]-100*ms)
	}
	if !slices.Equal(pauses, []time.Duration{second, 2 * second, 4 * second}) || len(safe) != 1 || safe[0] != errors[3]+100*ms {
		t.Errorf("errors at %v, pauses of %v, and Safe at %v", errors, pauses, safe)
	}
}

// Verifies: SR-14.
func TestATimeLimitThatIsSetHoldsForSlowRestartsToo(t *testing.T) {
	t.Parallel()
	b := newRig(t, func(c *Config) { c.DMI.Rules.RestartDuration, c.DMI.Rules.RestartTimeMax = 3*second, 5*second })
	b.inject(2*second, "display-stuck")
	b.Advance(9 * second)
	if safe := b.changesTo(event.Safe); !slices.Equal(safe, []time.Duration{7100 * ms}) {
		t.Errorf("Safe at %v", safe)
	}
}

func TestTheFailurePictureShowsHowFarASlowRestartHasCome(t *testing.T) {
	t.Parallel()
	b := newRig(t, func(c *Config) { c.DMI.Rules.RestartDuration, c.DMI.Rules.RestartDelay = 3*second, second })
	b.inject(2*second, "crash")
	for _, want := range []string{" 25 %", " 50 %", " 75 %"} {
		b.Advance(max(b.Now(), 2*second+ms) + second)
		var text []rune
		for _, cell := range b.view().Picture.Cells {
			text = append(text, cell.Glyph())
		}
		if !strings.Contains(string(text), want) {
			t.Errorf("at %v the picture lacks %q", b.Now(), want)
		}
	}
}

// Verifies: SR-05, SR-14.
func TestChangedRulesRaiseNoAlarmAndOutlastRestartsAndANewUnit(t *testing.T) {
	t.Parallel()
	rules := modes.DefaultRules()
	rules.CountRestarts = 5
	b := newRig(t)
	b.Schedule(Cue{At: second, Command: bench.SetRules{Rules: rules}})
	for round, begin := range []time.Duration{0, 20 * second} {
		b.Advance(begin + 8*second) // The periodic tests have read all of the ROM by then.
		for at := 8 * second; at <= 13*second; at += second {
			b.inject(begin+at, "draw-error")
		}
		b.Advance(begin + 13*second)
		before := b.view().Diagnostics.Mode
		b.Advance(begin + 20*second)
		if after := b.view().Diagnostics.Mode; before != etcs.DMINormal || after != etcs.DMISafe {
			t.Errorf("unit %d is in %s after five errors, and in %s after six", round+1, before, after)
		}
		b.Do(bench.Replace{Unit: event.DMI})
	}
	if found := all[event.Error](b); len(found) != 12 {
		t.Errorf("the errors are %v", found)
	}
}

// Verifies: SR-05.
func TestChangingTheRulesHidesNoDamageToROM(t *testing.T) {
	t.Parallel()
	rules := modes.DefaultRules()
	rules.AlphaThreshold = 4
	b := newRig(t)
	b.Advance(second)
	b.Board().ROM.Flip(b.Board().ROM.All().End()/2, 1)
	b.Do(bench.SetRules{Rules: rules})
	b.Advance(7 * second)
	if found := all[event.Error](b); len(found) != 1 {
		t.Errorf("the errors are %v", found)
	}
}
