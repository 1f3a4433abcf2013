package live

import (
	"bufio"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/host/child"
	"github.com/cabwatch/cabwatch/internal/host/clock"
	"github.com/cabwatch/cabwatch/internal/host/code"
	"github.com/cabwatch/cabwatch/internal/host/shared"
)

// core is the guard's child. It runs the executive on the shared board, and watches the guard.
type core struct {
	setup
	clock         clock.Clock
	behind        time.Duration // the guard's clock
	signals       *signals
	terminal, log *os.File // either may be nil
	fallback      keptFallback
	crashReport   atomic.Pointer[string] // the first line that a guard wrote as it crashed

	dmi      *dmi.DMI
	injector *faultinject.Injector

	writing sync.Mutex // to the terminal
	sending sync.Mutex
	reports *gob.Encoder
}

// ServeIfCore does not return in a process that a live DMI has started as its core. Whatever
// program runs a live DMI must call it first.
func ServeIfCore() {
	files, isChild := child.Lent()
	if !isChild || len(files) != lentFiles {
		return
	}
	c := &core{clock: clock.Start(), terminal: files[lentTerminal], log: files[lentLog], reports: gob.NewEncoder(os.Stdout)}
	quit(c.serve(gob.NewDecoder(bufio.NewReader(os.Stdin)), files[lentMemory], files[lentCrashes]))
}

func quit(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// serve ends when the guard does. It never waits for the executive.
func (c *core) serve(requests *gob.Decoder, memoryFile, crashes *os.File) error {
	if err := requests.Decode(&c.setup); err != nil {
		return err
	}
	c.behind = time.Since(c.Began) - c.clock.Now()
	c.fallback.Store(c.Fallback)
	cycles := make(chan request, 1)
	if memory, err := shared.Join(c.MemoryBytes, c.MemoryKey, memoryFile); err == nil {
		c.signals = signalsIn(memory)
		go c.execute(boardIn(memory), cycles)
	} else {
		// The memory has gone if the guard died meanwhile. Its fallback picture must still be written.
		c.signals = new(signals)
		c.signals.logged.Store(c.Logged)
		time.AfterFunc(2*finalWriteWait, func() { quit(err) })
	}
	if c.terminal != nil {
		go c.watchGuard()
	}
	if crashes != nil {
		go c.hearCrash(crashes)
	}
	for {
		var r request
		switch err := requests.Decode(&r); {
		case endOfPipe(err):
			c.cleanUpAfterGuard()
			return nil
		case err != nil: // The guard may be the one that is damaged.
			c.coverAtOnce()
			return err
		case r.Fallback != nil:
			c.fallback.Store(r.Fallback)
		default:
			offer(cycles, r)
		}
	}
}

// execute is the executive's goroutine.
func (c *core) execute(memory []board.Word, cycles <-chan request) {
	c.dmi = dmi.New(c.Config, c.emit)
	b := c.dmi.Board()
	b.Share(memory, false)
	b.Suffer(c.Wear)
	b.Processor.Blocking = true
	c.injector = faultinject.NewInjector(c.dmi, c.Seed, c.emit)
	seal := code.New(cab.ConstantTables()...)
	c.send(report{Ready: true})
	var kickedAt time.Duration
	for r := range cycles {
		if err := checkSelf(seal, r.Input); err != nil {
			c.emit(r.Input.Now, event.Error{Mechanism: event.Integrity, Detail: "the core's " + err.Error()})
			c.send(report{Damaged: true})
			return
		}
		if r.Input.Resumed {
			kickedAt = r.Input.Now
		}
		if r.Rules != nil {
			c.dmi.SetRules(*r.Rules)
		}
		c.injector.Arm(r.Armed)
		out := c.step(r.Input, kickedAt+c.Config.Watchdog)
		kickedAt = r.Input.Now
		if b.Processor.Dead() {
			crash()
		}
		if out.Answer != nil {
			c.send(report{Output: &out})
		}
		c.deliver(&b.Stray)
	}
}

// checkSelf looks for damage to the core that the executive could not find. One block of the code in
// each cycle is enough, since the guard reads each picture.
//
// Implements: SR-40, SR-42.
func checkSelf(seal *code.Seal, in *dmi.Input) error {
	if in.Without != 0 {
		return errors.New("input switches mechanisms off, which a live DMI never does")
	}
	return seal.Check(1)
}

// step runs a cycle under the watchdog's timer.
//
// Implements: SR-10.
func (c *core) step(in *dmi.Input, deadline time.Duration) dmi.Output {
	if deadline > in.Now { // Otherwise the cycle itself begins by finding the timeout.
		defer time.AfterFunc(deadline-in.Now, func() {
			if c.dmi.Watch(deadline) {
				c.send(report{TimedOut: true})
			}
		}).Stop()
	}
	return c.dmi.Step(*in)
}

// crash ends the process as a fault in the runtime would: no handler runs, and nobody is told.
func crash() {
	if self, err := os.FindProcess(os.Getpid()); err == nil {
		_ = self.Kill()
	}
	os.Exit(2)
}

// deliver writes an injected stray text to the terminal, once the cycle's own picture is there.
func (c *core) deliver(stray *board.Stray) {
	const afterPicture = 20 * time.Millisecond
	if text := *stray; text.Text != "" && c.terminal != nil {
		time.AfterFunc(afterPicture, func() {
			fmt.Fprintf(c.terminal, "\x1b[%d;%dH%s", text.Cell/board.Columns+1, text.Cell%board.Columns+1, text.Text)
		})
	}
	*stray = board.Stray{}
}

func (c *core) emit(at time.Duration, body event.Body) {
	r := report{At: at, Event: sendable(body)}
	if _, landed := body.(event.Fault); landed {
		r.Wear = c.dmi.Board().Wear()
	}
	c.send(r)
}

func (c *core) send(r report) {
	c.sending.Lock()
	defer c.sending.Unlock()
	_ = c.reports.Encode(&r) // If the guard has gone, serve is about to learn of it.
}
