package demo

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

const ms = time.Millisecond

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func scriptOf(s scenario.Scenario) Script {
	return Script{Scenario: s, Track: must(config.ReadLine(s.Line))}
}

func written(text string) Script { return scriptOf(must(scenario.Parse("test.toml", text))) }

// logged is a run that keeps its log.
type logged struct {
	*Run
	text tape
}

// tape is a log's file, in memory.
type tape struct{ bytes.Buffer }

func (t *tape) Truncate(size int64) error { t.Buffer.Truncate(int(size)); return nil }

func (t *tape) Seek(offset int64, _ int) (int64, error) { return offset, nil }

func start(script Script) *logged {
	l := new(logged)
	l.Run = must(Start(script, &l.text))
	return l
}

// finish plays a script headless, and gives the verdict.
func finish(t *testing.T, script Script) (*logged, error) {
	l := start(script)
	l.Finish(t.Context())
	return l, l.Close()
}

// entry is a line of the log, with the fields that these tests look at.
type entry struct {
	T                                                                float64
	Event, State, Text, Checkpoint, Detail, Mode, Name, To, Settings string
	Errors                                                           int
}

func (l *logged) entries(kind string) (all []entry) {
	for line := range strings.Lines(l.text.String()) {
		var e entry
		if must(0, json.Unmarshal([]byte(line), &e)); e.Event == kind {
			all = append(all, e)
		}
	}
	return all
}

// playerRig is a player on a clock that the test moves.
type playerRig struct {
	*Player
	*logged
	clock time.Duration
	quit  bool
}

func newPlayerRig(t *testing.T, script Script) *playerRig {
	th := &playerRig{logged: start(script)}
	th.Player = NewPlayer(th.Run, Stage{Clock: func() time.Duration { return th.clock }, SaveDir: t.TempDir(), Quit: func() { th.quit = true }})
	return th
}

// watch looks at the run for a time, as often as a screen does.
func (th *playerRig) watch(length time.Duration) (last bench.Snapshot) {
	for until := th.clock + length; th.clock < until; {
		th.clock = min(th.clock+50*ms, until)
		last = th.Snapshot()
	}
	return last
}
