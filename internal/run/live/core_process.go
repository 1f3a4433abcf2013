package live

import (
	"bufio"
	"encoding/gob"
	"io"
	"os"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/host/child"
	"github.com/cabwatch/cabwatch/internal/host/tty"
)

// coreName is the core's in a list of processes. It holds no "dmi", so that ending every process
// of that name leaves the core to clear the terminal.
const coreName = "cabwatch-core"

// killWait bounds the wait for a killed core, which only a debugger or the kernel can hold.
const killWait = time.Second

// coreProcess is a core as the guard holds it. Nothing here waits for the core to read or write.
type coreProcess struct {
	*child.Process
	// reports is closed when the core has ended, and end then says how.
	reports chan report
	end     string
	rules   modes.Rules // the latest that it was given

	cycles    chan request
	fallbacks chan struct{}
	stopped   chan struct{}
	pipes     sync.WaitGroup
}

func startCore(s setup, files [lentFiles]*os.File, fallback func() *tty.Fallback) (*coreProcess, error) {
	process, err := child.Start(coreName, files[:]...)
	if err != nil {
		return nil, err
	}
	c := &coreProcess{
		Process: process, rules: s.Config.Rules,
		reports: make(chan report), cycles: make(chan request, 1), fallbacks: make(chan struct{}, 1), stopped: make(chan struct{}),
	}
	c.pipes.Go(func() { c.write(s, fallback) })
	c.pipes.Go(c.read)
	return c, nil
}

func (c *coreProcess) write(s setup, fallback func() *tty.Fallback) {
	requests := gob.NewEncoder(c.In)
	for err := requests.Encode(&s); err == nil; {
		select {
		case <-c.stopped:
			return
		case r := <-c.cycles:
			err = requests.Encode(&r)
		case <-c.fallbacks:
			if latest := fallback(); latest != nil {
				err = requests.Encode(&request{Fallback: latest})
			}
		}
	}
}

// read ends a core whose reports make no sense, just as if it had died.
func (c *coreProcess) read() {
	defer close(c.reports)
	reports := gob.NewDecoder(bufio.NewReaderSize(c.Out, 16<<10))
	for {
		var r report
		err := reports.Decode(&r)
		if err == nil {
			select {
			case c.reports <- r:
			case <-c.stopped:
			}
			continue
		}
		c.Kill()
		_, _ = io.Copy(io.Discard, c.Out)
		if c.end = c.Wait(); !endOfPipe(err) {
			c.end = "its reports could not be read"
		}
		return
	}
}

// stop kills the core, and returns when it can no longer touch the board.
func (c *coreProcess) stop() {
	c.Kill()
	close(c.stopped)
	done := make(chan struct{})
	go func() { c.pipes.Wait(); close(done) }()
	select {
	case <-done:
	case <-time.After(killWait):
	}
}
