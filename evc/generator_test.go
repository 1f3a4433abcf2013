package evc

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/property"
)

// playBench runs a generator against one display, and checks every order as the DMI does.
type playBench struct {
	*EVC
	t     tester
	time  time.Duration
	dmi   display
	order *etcs.Order
	log   []string
}

func newPlayBench(t tester, rows ...Recorded) *playBench {
	b := &playBench{t: t, dmi: display{connected: true, mode: etcs.DMINormal}}
	config := DefaultConfig()
	config.AckInterval = 0
	var err error
	b.EVC, err = NewGenerator(config, 1, func(_ time.Duration, body event.Body) { b.log = append(b.log, fmt.Sprint(body.Kind(), body.Fields())) })
	if err != nil {
		t.Fatalf("%v", err)
	}
	b.SetVersion(Main, etcs.Newest)
	b.give(rows...)
	return b
}

func (b *playBench) give(rows ...Recorded) {
	for _, row := range rows {
		if _, err := b.Play(b.time, row); err != nil {
			b.t.Fatalf("%v", err)
		}
	}
}

// run gives what was sent, without repeats.
func (b *playBench) run(duration time.Duration) string {
	var sent []string
	for end := b.time + duration; b.time < end; {
		b.time += cycle
		b.order = b.Step(b.time, Inputs{b.dmi.contact(b.time)})[Main]
		if err := checks.Plausible(b.order); err != nil {
			b.t.Fatalf("%v", err)
		}
		b.dmi.show(b.time, b.order)
		i := &b.order.Info
		text := fmt.Sprintf("%s %d/%d %s %s", i.Mode, i.Speed/etcs.KmH, i.Permitted/etcs.KmH, i.Status, i.Brake)
		if text = strings.TrimSuffix(strings.TrimSuffix(text, " none"), " NoS"); len(sent) == 0 || sent[len(sent)-1] != text {
			sent = append(sent, text)
		}
	}
	return strings.Join(sent, ", ")
}

func (b *playBench) expect(duration time.Duration, want string) {
	b.t.Helper()
	if got := b.run(duration); got != want {
		b.t.Fatalf("up to %v it sent\n%s\nwant\n%s", b.time, got, want)
	}
}

func full(second int, speed KmH) Recorded {
	return Recorded{At: time.Duration(second) * time.Second, Mode: etcs.FS, Speed: speed, Permitted: 100}
}

func TestARecordingWaitsForTheDMIAndHoldsEachRow(t *testing.T) {
	b := newPlayBench(t, full(3600, 50), full(3602, 60))
	b.EndRecording()
	b.dmi.connected = false
	b.expect(time.Minute, "SB 0/0")
	b.dmi.connected = true
	b.expect(11*cycle, "SB 0/0, FS 50/100")
	b.expect(lastRowTime, "FS 60/100")
	if b.Finished() {
		t.Error("the last row was not sent for long enough")
	}
	b.expect(time.Minute, "FS 60/100")
	if !b.Finished() || b.Summary().EmergencyBrakes > 0 || b.Summary().Position < 1000 {
		t.Errorf("%+v, %q", b.Summary(), b.log)
	}
}

func TestARecordedOverspeedGivesTheStatusAndTheBrakeOfItsMargin(t *testing.T) {
	b := newPlayBench(t)
	for i, speed := range []KmH{100, 104, 105, 101, 99, 105.5, 107, 108, 101, 100} {
		b.give(full(i, speed))
	}
	b.expect(11*time.Second, "SB 0/0, FS 100/100, FS 104/100 OvS, FS 105/100 WaS, FS 101/100 WaS, FS 99/100, FS 105/100 WaS, "+
		"FS 107/100 IntS service, FS 108/100 IntS emergency, FS 101/100 IntS emergency, FS 100/100")
}

// Verifies: SR-29.
func TestAGeneratorStillWatchesItsDMI(t *testing.T) {
	row := full(0, 80)
	row.Mode = etcs.AD
	b := newPlayBench(t, row)
	b.expect(time.Second, "SB 0/0, AD 80/100")
	b.dmi.frozen = true
	b.expect(10*time.Second, "AD 80/100, FS 80/100 NoS emergency")
	b.dmi.frozen, b.dmi.deaf = false, true
	b.expect(10*time.Second, "FS 80/100 NoS emergency")
	b.dmi.deaf = false
	b.expect(time.Second, "AD 80/100")
	if !strings.Contains(fmt.Sprint(b.log), "cause=dmi-timeout") {
		t.Errorf("%q", b.log)
	}
}

func TestADMIThatDoesNotKnowARecordedModeBringsTheBrake(t *testing.T) {
	b := newPlayBench(t, Recorded{Mode: etcs.UN, Speed: 50, Permitted: 100})
	b.SetVersion(Main, etcs.Version1)
	b.expect(3*time.Second, "SB 0/0, SB 50/0, SB 50/0 NoS emergency")
}

func TestRowsThatArriveLive(t *testing.T) {
	b := newPlayBench(t)
	b.dmi.connected = false
	for second := range 5 {
		b.give(full(second, KmH(10+second)))
		b.run(time.Second)
	}
	b.dmi.connected = true
	b.expect(10*time.Second, "SB 0/0, FS 14/100") // The display does not begin with old rows.
	b.give(full(5, 20), full(6, 21), full(7, 22))
	b.expect(3*time.Second, "FS 20/100, FS 21/100, FS 22/100") // Late rows are not lost.
	b.give(Recorded{AtOnce: true, Mode: etcs.SB, Speed: 1})
	b.expect(cycle, "SB 1/0")
}

func TestAGeneratorRefusesWhatWouldDriveTheTrain(t *testing.T) {
	b := newPlayBench(t, full(0, 80))
	b.run(time.Second)
	for _, command := range Commands() {
		b.Do(b.time, command)
	}
	b.expect(2*time.Second, "FS 80/100")
	if _, err := b.Play(b.time, Recorded{Row: 7, Mode: etcs.FS, Speed: -1}); !strings.Contains(fmt.Sprint(err), "row 7: the speed is -1") {
		t.Errorf("got %v", err)
	}
}

func TestEveryValidRowGivesAPlausibleOrderWithItsValues(t *testing.T) {
	speeds := rapid.OneOf(rapid.Float64Range(0, 600), rapid.Float64Range(95, 110), rapid.SampledFrom([]float64{0, 0.01, 100, 600}))
	property.Check(t, func(t *rapid.T) {
		b := newPlayBench(t)
		b.run(time.Second)
		for range 20 {
			row := Recorded{
				AtOnce: true, Mode: etcs.Mode(rapid.IntRange(1, 15).Draw(t, "mode")), Text: rapid.StringN(0, 2, -1).Draw(t, "text"),
				Speed: KmH(speeds.Draw(t, "speed")), Permitted: KmH(speeds.Draw(t, "permitted")), Target: KmH(speeds.Draw(t, "target")),
				HasTarget: rapid.Bool().Draw(t, "has target"), TargetDistance: Metres(rapid.IntRange(0, 99_990).Draw(t, "distance")),
			}
			row.HasTarget = row.HasTarget && row.Validate() == nil
			b.give(row)
			b.run(cycle)
			i := &b.order.Info
			if i.Mode != row.Mode || i.Speed != wireSpeed(row.Speed.si()) || row.MonitorsSpeed() && i.Permitted != wireSpeed(row.Permitted.si()) {
				t.Fatalf("%+v gave %s at %d of %d", row, i.Mode, i.Speed, i.Permitted)
			}
		}
	})
}
