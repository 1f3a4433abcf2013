package demo

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

func pick[T any](rng *rand.Rand, among ...T) T { return among[rng.IntN(len(among))] }

// anyCommand is something that a presenter could do.
func anyCommand(rng *rand.Rand) bench.Command {
	on := pick(rng, unit.DMIs[:]...)
	touch := []func(int, int) board.Key{board.Touch, board.Finger, board.Lift}[rng.IntN(3)](rng.IntN(board.Columns), rng.IntN(board.Rows))
	return pick[bench.Command](rng,
		bench.Press{Unit: on, Key: pick(rng, board.Enter, board.Escape, board.Down, '"', '\\', ' ', 'M', '7', touch)},
		bench.Inject{Unit: on, Fault: pick(rng, faultinject.Library()...).Name},
		bench.Replace{Unit: on}, bench.Restart{Unit: on},
		bench.SetLayout{Layout: cab.Layout{Compact: pick(rng, false, true), Words: pick(rng, false, true)}},
		bench.SetPolicy{Policy: pick(rng, modes.Policies()...)},
		bench.SetWithout{Mechanisms: event.MechanismSet(rng.Uint32()) & event.EveryMechanism},
		bench.SetDriver{Auto: pick(rng, false, true)},
		bench.Drive{Command: pick(rng, evc.Commands()...)},
		bench.Recur{Unit: on, Fault: pick(rng, "draw-error", "corrupt"), Rhythm: faultinject.Rhythm{Every: 700 * ms, Random: pick(rng, false, true)}},
		pick[bench.Command](rng, bench.Calm{}, bench.CopyLane{}, bench.DropLane{Lane: 1}, bench.StepParameter{Lane: rng.IntN(2), Parameter: rng.IntN(3), Up: true}),
		pick(rng, bench.TogglePause, bench.StepCycle, bench.Slower, bench.Faster),
		pick(rng, bench.StepCycle, bench.BackCycle, bench.BackToFault),
	)
}

const hasEnd = `title = "Zürich \"HB\""
seed = "18446744073709551615"
spare = true
without = "march"
evc.ack_interval = "2s"
link.network = "closed"
step = [{at = "1s", caption = "One", inject = "flow-skip"}, {at = "1h", inject = "hang"}]
compare = ["never", "count"]
expect = [{event = "link", before = "1h"}, {event = "mode", policy = "count"}, {event = "error", policy = "never"},
  {event = "brake", before = "500ms"}, {event = "error", count = 999}]
`

func TestASavedRunGivesTheSameLog(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 0))
		th := newPlayerRig(t, written(hasEnd))
		th.watch(1500 * ms)
		for range 80 {
			th.watch(time.Duration(rng.Int64N(int64(200 * ms))))
			th.Do(anyCommand(rng))
			if th.paused && rng.IntN(3) == 0 {
				th.Do(bench.TogglePause)
				th.settle(true)
			}
		}
		th.Do(bench.SaveScenario)
		verdict := th.Close()
		if len(th.Saved()) != 1 {
			t.Fatal(th.Snapshot().Notices)
		}
		again, verdictAgain := finish(t, scriptOf(must(Open(th.Saved()[0]))))
		if first, second := standing(th.text.String()), standing(again.text.String()); first != second || verdict.Error() != verdictAgain.Error() {
			t.Fatalf("seed %d: played\n%s%v\nreplayed\n%s%v", seed, first, verdict, second, verdictAgain)
		}
	}
}

func TestSavingOverwritesNothingAndSaysWhereItWent(t *testing.T) {
	t.Parallel()
	th := newPlayerRig(t, written("seed = 1"))
	taken := filepath.Join(th.stage.SaveDir, "run-1.toml")
	must(0, os.WriteFile(taken, []byte("mine"), 0o600))
	th.watch(100 * ms)
	th.Do(bench.SaveScenario)
	if notices := th.Snapshot().Notices; string(must(os.ReadFile(taken))) != "mine" || !strings.HasSuffix(notices[0], "run-2.toml") {
		t.Error(notices)
	}
}

func TestARunThatCannotBeSavedSaysWhy(t *testing.T) {
	t.Parallel()
	for want, spoil := range map[string]func(*playerRig){
		"a folder that you can write to": func(th *playerRig) { th.stage.SaveDir += "/gone" },
		"dmi demo --replay 3":            func(th *playerRig) { th.script.Replay = "dmi demo --replay 3" },
		"which is the limit": func(th *playerRig) {
			for range 2600 {
				th.Do(bench.SetDriver{})
			}
		},
	} {
		th := newPlayerRig(t, written("seed = 1"))
		th.watch(100 * ms)
		spoil(th)
		th.Do(bench.SaveScenario)
		if notices := th.Snapshot().Notices; len(th.Saved()) > 0 || !strings.Contains(notices[0], want) {
			t.Error(notices)
		}
	}
}
