//go:build e2e && unix

package e2e

import (
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/host/program"
)

// patience bounds every wait. No passing test comes near it.
const patience = 30 * time.Second

// process is a program under test. Change cmd, if need be, before start or startInTerminal.
type process struct {
	*program.Program // nil until it is started

	t       testing.TB
	cmd     *exec.Cmd
	logPath string
	log     program.Log
	next    int // the event after the one last awaited
}

// start starts the program, and kills it when the test ends. Output has its standard error.
func (p *process) start() *process {
	p.t.Helper()
	if p.cmd.Stdout == nil {
		p.cmd.Stdout = io.Discard
	}
	p.log = program.Log{Path: p.logPath, Check: func(line []byte, err error) {
		if err != nil {
			p.t.Fatalf("%s: %v", line, err)
		}
		checkDocumented(p.t, line)
	}}
	var err error
	if p.Program, err = program.Start(p.cmd); err != nil {
		p.t.Fatal(err)
	}
	p.t.Cleanup(func() {
		p.Kill()
		if p.t.Failed() {
			log, _ := os.ReadFile(p.logPath)
			p.t.Logf("%v\n%s%s", p.cmd.Args, log[max(0, len(log)-16<<10):], p.Output())
		}
	})
	return p
}

func (p *process) signal(sig syscall.Signal) {
	p.t.Helper()
	if err := p.cmd.Process.Signal(sig); err != nil {
		p.t.Fatal(err)
	}
}

func (p *process) kill() { p.Kill() }

// wait waits for the program to end by itself, with the status given.
func (p *process) wait(status int) {
	p.t.Helper()
	select {
	case <-p.Ended():
	case <-time.After(patience):
		p.t.Fatalf("%s does not end", p.cmd.Path)
	}
	if p.cmd.ProcessState.ExitCode() != status {
		p.t.Fatalf("%s ended with %v, want status %d", p.cmd.Path, p.cmd.ProcessState, status)
	}
}

// stop ends the program in good order, and gives its summary.
func (p *process) stop() eventlog.Record {
	p.t.Helper()
	p.signal(syscall.SIGTERM)
	p.wait(0)
	return p.await("summary")
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

// events is the log so far.
func (p *process) events() []eventlog.Record { return p.log.Events() }

// matching tests for a pattern such as "mode to=safe": the kind, then text fields.
func matching(pattern string) func(eventlog.Record) bool {
	words := strings.Fields(pattern)
	return func(record eventlog.Record) bool {
		return record.Kind == words[0] && !slices.ContainsFunc(words[1:], func(word string) bool {
			field, value, _ := strings.Cut(word, "=")
			return record.Text(field) != value
		})
	}
}

// await waits for events in the order given, after the one last awaited, and gives the last.
func (p *process) await(patterns ...string) eventlog.Record {
	p.t.Helper()
	for _, pattern := range patterns {
		eventually(p.t, pattern, func() bool {
			found := slices.IndexFunc(p.events()[p.next:], matching(pattern))
			p.next += found + 1
			return found >= 0
		})
	}
	return p.events()[p.next-1]
}

// expect checks how often an event is in the log so far.
func (p *process) expect(times int, pattern string) {
	p.t.Helper()
	if found := p.all(pattern); len(found) != times {
		p.t.Errorf("%q is in the log %d times, want %d", pattern, len(found), times)
	}
}

func (p *process) all(pattern string) []eventlog.Record {
	matches := matching(pattern)
	return slices.DeleteFunc(slices.Clone(p.events()), func(r eventlog.Record) bool { return !matches(r) })
}

// warns waits for words on standard error.
func (p *process) warns(words ...string) {
	p.t.Helper()
	for _, word := range words {
		eventually(p.t, "the warning "+word, func() bool { return strings.Contains(p.Output(), word) })
	}
}
