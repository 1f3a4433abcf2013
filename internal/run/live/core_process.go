package live

import (
	"bufio"
	"encoding/gob"
	"io"
	"os"
	"sync"
	"time"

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

	cycles   chan request
	wills    chan struct{}
	dismiss  chan struct{}
	carriers sync.WaitGroup
}

func startCore(s setup, files [lentFiles]*os.File, will func() *tty.Fallback) (*coreProcess, error) {
	process, err := child.Start(coreName, files[:]...)
	if err != nil {
		return nil, err
	}
	c := &coreProcess{
		Process: process, reports: make(chan report), cycles: make(chan request, 1), wills: make(chan struct{}, 1), dismiss: make(chan struct{}),
	}
	c.carriers.Go(func() { c.write(s, will) })
	c.carriers.Go(c.read)
	return c, nil
}

func (c *coreProcess) write(s setup, will func() *tty.Fallback) {
	requests := gob.NewEncoder(c.In)
	for err := requests.Encode(&s); err == nil; {
		select {
		case <-c.dismiss:
			return
		case r := <-c.cycles:
			err = requests.Encode(&r)
		case <-c.wills:
			if latest := will(); latest != nil {
				err = requests.Encode(&request{Will: latest})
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
			case <-c.dismiss:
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

// retire kills the core, and returns when it can no longer touch the board.
func (c *coreProcess) retire() {
	c.Kill()
	close(c.dismiss)
	done := make(chan struct{})
	go func() { c.carriers.Wait(); close(done) }()
	select {
	case <-done:
	case <-time.After(killWait):
	}
}
