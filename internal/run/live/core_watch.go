package live

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const (
	// lookEvery is how often the core looks for the guard's sign of life. Twice this is what it adds
	// to the watchdog's time.
	lookEvery = 35 * time.Millisecond
	// finalWriteWait is how long a core without a guard waits for a terminal or a log that is blocked.
	finalWriteWait = time.Second
)

func endOfPipe(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// watchGuard writes the failure picture over a live one that the guard has left standing too long.
//
// Implements: SR-38.
func (c *core) watchGuard() {
	var heartbeat uint32
	var since time.Duration
	covered := false
	for range time.Tick(lookEvery) {
		switch latest := c.signals.heartbeat.Load(); {
		case latest != heartbeat:
			heartbeat, since, covered = latest, c.clock.Now(), false
		case heartbeat != 0 && !covered && c.clock.Now()-since >= c.Config.Watchdog:
			fallback := c.fallback.Load()
			if fallback == nil {
				continue
			}
			picture := fallback.Cover
			if tty.InBackground(c.terminal, c.Guard) {
				picture = fallback.ExitScreen // The shell has taken the terminal from a stopped job.
			}
			c.cover(picture)
			covered = true
		}
	}
}

// hearCrash takes the picture away as soon as the guard begins to crash, which may take it a while
// or never end.
//
// Implements: SR-38.
func (c *core) hearCrash(crashes *os.File) {
	lines := bufio.NewReader(crashes)
	if _, err := lines.Peek(1); err != nil {
		return
	}
	c.coverAtOnce()
	line, _, _ := lines.ReadLine()
	c.crashReport.Store(new(cli.Printable(string(line))))
	_, _ = io.Copy(io.Discard, lines)
}

func (c *core) coverAtOnce() {
	if fallback := c.fallback.Load(); fallback != nil && c.terminal != nil {
		c.cover(fallback.Cover)
	}
}

// cover writes the failure picture, and tells a guard that is still there to paint everything anew.
func (c *core) cover(picture []byte) {
	c.writing.Lock()
	defer c.writing.Unlock()
	_, _ = c.terminal.Write(picture) // A terminal that has gone shows no speed.
	c.signals.coveredAt.Store(time.Now().UnixNano())
	c.signals.covered.Add(1)
}

// cause says why the guard has gone.
func (c *core) cause() string {
	if words := c.crashReport.Load(); words != nil {
		return "it has crashed: " + *words
	}
	return "it has died"
}

// cleanUpAfterGuard does what a guard that has died no longer can.
//
// Implements: SR-38.
func (c *core) cleanUpAfterGuard() {
	var tasks sync.WaitGroup
	if fallback := c.fallback.Load(); fallback != nil && c.terminal != nil {
		tasks.Go(func() {
			c.writing.Lock() // It is kept, so that nothing follows.
			_, _ = fmt.Fprintf(c.terminal, "%sThe DMI's guard has gone: %s\r\n", fallback.ExitScreen, c.cause())
			fallback.Output.Restore(c.terminal)
		})
		if keyboard, err := tty.Keyboard(c.terminal); err == nil {
			tasks.Go(func() { fallback.Modes.Restore(keyboard) })
		}
	}
	if c.log != nil {
		tasks.Go(c.logGuardsEnd)
	}
	done := make(chan struct{})
	go func() { tasks.Wait(); close(done) }()
	select {
	case <-done:
	case <-time.After(finalWriteWait):
	}
}

func (c *core) logGuardsEnd() {
	log := eventlog.Resume(c.log, int(c.signals.logged.Load()))
	for _, body := range []event.Body{
		event.Process{Role: event.GuardRole, State: event.Ended, PID: c.Guard, Reason: c.cause()},
		event.Error{Mechanism: event.Guard, Detail: "the core found the guard dead"},
		event.Picture{State: event.Failure, Reason: cab.CauseGuard.String()},
		event.Process{Role: event.CoreRole, State: event.Ended, PID: os.Getpid(), Reason: "it does not run without a guard"},
	} {
		log.Write(event.Event{At: c.behind + c.clock.Now(), Unit: c.Unit, Body: body})
	}
	_ = log.Close() // Nobody is left to tell.
}
