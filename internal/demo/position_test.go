package demo

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/config/scenario"
)

const atKilometre = `duration = "7s"
evc = {start_position_m = 3400, start_speed_kmh = 90}
step = [{at = "3.5km", inject = "stuck1:channel1.speed:12"}, {at = "9 km", inject = "hang", every = "2s"}]
expect = [{event = "fault", name = "stuck1:channel1.speed:12", count = 1}, {event = "mode", to = "safe"}]`

func TestAFaultLandsWhenTheTrainReachesItsPosition(t *testing.T) {
	t.Parallel()
	run, err := finish(t, written(atKilometre))
	if err != nil {
		t.Fatal(err)
	}
	landed := time.Duration(run.entries("fault")[0].T*1000+0.5) * ms
	for stop, reached := range map[time.Duration]bool{landed - 100*ms: false, landed: true} {
		script := written(atKilometre)
		script.Cues, script.StopAt = nil, stop
		if free, _ := finish(t, script); (free.position() >= 3500) != reached {
			t.Errorf("it landed at %v, and at %v the train is at %v", landed, stop, free.position())
		}
	}
	if warnings := run.Unplayed(); len(warnings) != 1 || !strings.Contains(warnings[0], "hang@9km was not injected") {
		t.Error(warnings)
	}
	if again, _ := finish(t, written(run.Recording().TOML("."))); again.text.String() != run.text.String() {
		t.Errorf("the saved run differs:\n%s", run.Recording().TOML("."))
	}
}

func TestAFaultThatCannotLandIsRefused(t *testing.T) {
	for step, want := range map[string]string{
		`at = "0.2km", inject = "hang"`:                 "it starts at 0.5km",
		`at = "900km", inject = "hang"`:                 "the line ends at",
		`at = "3,5km", inject = "hang"`:                 "with a decimal point",
		`at = "-1km", inject = "hang"`:                  "out of range",
		`at = "3km", inject = "hang", caption = "Now"`:  "can only inject",
		`at = "1s", inject = "flip:rom.checksums:9999"`: "use 0 to 1279",
		`at = "1s", inject = "flip:chanel1.speed:1"`:    `did you mean "channel1.speed"`,
	} {
		s, err := scenario.Parse("test.toml", "evc.start_position_m = 500\nstep = [{"+step+"}]")
		if err == nil {
			_, err = Start(scriptOf(s), io.Discard)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", step, err)
		}
	}
}
