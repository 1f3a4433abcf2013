// Package pair runs the real evcsim and dmi together: side by side in tmux, with the DMI alone on this
// terminal, or without any screen. It only starts and ends them. Each is the same program that a user
// would start by hand, and they talk over real sockets.
package pair

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/host/program"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const (
	pollEvery = 50 * time.Millisecond
	// stopWait is how long a program may take to end when it is asked to.
	stopWait = 5 * time.Second
)

// Place is where a program of the pair runs. The program is told by the flag --paired.
type Place string

// The places. A program in any of them leaves it to the pair to judge the scenario and to end the run.
const (
	InPane       Place = "pane"       // of tmux
	OnTerminal   Place = "terminal"   // the DMI, on the pair's own terminal, where there is no tmux
	InBackground Place = "background" // without a screen, until its standard input ends
)

// ChangeKey moves the keyboard, and in a narrow terminal the view, to the next program in tmux.
const ChangeKey = "ctrl+o"

// Program is one of the programs of a pair.
type Program struct {
	Unit event.Unit
	Path string
	Args []string // the user's flags
}

// Plan describes a run.
type Plan struct {
	// Programs are the EVC, the main DMI and perhaps the spare. They start and stop in this order.
	Programs []Program
	Dir      string // for the logs; it must exist
	Headless bool
	Duration time.Duration      // zero if the run has no end
	Scenario *scenario.Scenario // nil if none is played
	// Messages gets what the programs write to standard error.
	Messages io.Writer
}

// LogPath is where a unit's log goes within the folder of a run.
func LogPath(dir string, unit event.Unit) string { return filepath.Join(dir, string(unit)+".jsonl") }

// member is a program that has been started.
type member interface {
	// hasEnded reports whether the program has ended in a way that ends the run.
	hasEnded() bool
	// stop ends the program if it still runs, and gives its exit status, which is -1 after a signal.
	stop() (status int)
}

// run is a pair at work.
type run struct {
	Plan
	private string // a folder for the link's key and for tmux, which goes with the run
	logs    []*program.Log
	members []member
	screens *screens // nil without tmux
}

// Run works the programs until one of them quits, the time is up or ctx ends. A headless run also ends
// with its scenario. No process is left when it returns. The error tells of a program that failed and
// of each missed expectation, and the warnings of what the run did not come to.
func Run(ctx context.Context, plan Plan) (warnings []string, err error) {
	r := &run{Plan: plan}
	if r.private, err = os.MkdirTemp("", "cabwatch"); err != nil {
		return nil, fmt.Errorf("cannot make a temporary folder: %w", err)
	}
	defer func() { _ = os.RemoveAll(r.private) }()
	if err = r.start(); err == nil {
		r.await(ctx)
	}
	if err = errors.Join(err, r.stop()); err != nil || r.Scenario == nil {
		return nil, err
	}
	return r.judge(ctx)
}

func (r *run) start() error {
	if err := r.connect(); err != nil {
		return err
	}
	if !r.Headless && HasTmux() {
		return r.startInTmux()
	}
	return r.startWithoutTmux()
}

func (r *run) await(ctx context.Context) {
	if r.Duration > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.Duration)
		defer cancel()
	}
	for !r.isOver() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pollEvery):
		}
		if r.screens != nil {
			r.screens.follow(inCharge(r.logs[0].Events()))
		}
	}
}

func (r *run) isOver() bool {
	switch {
	case slices.ContainsFunc(r.members, member.hasEnded):
		return true
	case r.screens != nil:
		return r.screens.client.HasEnded()
	case !r.Headless || r.Scenario == nil || r.Duration > 0:
		return false
	case r.Scenario.Duration == 0: // Only the EVC knows when the train has arrived.
		return demo.HasEnded(r.logs[0].Events())
	default:
		return !slices.ContainsFunc(r.logs, func(log *program.Log) bool { return !demo.HasEnded(log.Events()) })
	}
}

// inCharge reads from the EVC's log which DMI the driver uses.
func inCharge(log []eventlog.Record) event.Unit {
	for _, r := range slices.Backward(log) {
		if r.Kind == "switchover" && r.Text("state") == "done" {
			return event.Unit(r.Text("to"))
		}
	}
	return event.DMI
}

// stop ends the EVC first, so that its log does not take the end of the run for an outage.
func (r *run) stop() error {
	var failures []error
	for i, m := range r.members {
		name := filepath.Base(r.Programs[i].Path)
		switch status := m.stop(); {
		case status < 0:
			failures = append(failures, fmt.Errorf("%s was killed", name))
		case status == 2 && len(r.logs[i].Events()) == 0:
			failures = append(failures, cli.BadInputf("%s could not start", name))
		case status > 0:
			failures = append(failures, fmt.Errorf("%s ended with status %d", name, status))
		}
	}
	if r.screens != nil {
		failures = append(failures, r.screens.close())
	}
	for _, p := range r.Programs {
		held, _ := os.ReadFile(r.file(p.Unit, "messages")) // A program that wrote to Messages itself has none.
		_, _ = r.Messages.Write(held)
	}
	return errors.Join(failures...)
}

// file names one of a program's files in the private folder.
func (r *run) file(unit event.Unit, kind string) string {
	return filepath.Join(r.private, string(unit)+"."+kind)
}

func (r *run) judge(ctx context.Context) (warnings []string, err error) {
	var logs [][]eventlog.Record
	for _, log := range r.logs {
		logs = append(logs, log.Events())
	}
	warnings, err = demo.JudgeLogs(r.Scenario, logs...)
	if r.Headless && ctx.Err() != nil && !slices.ContainsFunc(logs, demo.HasEnded) {
		err = errors.Join(err, errors.New("interrupted before the end of the scenario"))
	}
	return warnings, err
}
