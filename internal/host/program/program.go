// Package program starts another program, on a pseudo-terminal or not, and follows what it prints
// and logs. The live campaign, maint demo and the end-to-end tests all start programs with it.
package program

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync"
	"time"
)

const (
	// awaitMax bounds the wait for a text in the output.
	awaitMax = 30 * time.Second
	// stopWait is how long a program may take to end when it is asked to.
	stopWait = 5 * time.Second
)

// Program is a program that has been started.
type Program struct {
	cmd     *exec.Cmd
	ended   chan struct{}
	printed chan struct{} // signals new output

	mutex  sync.Mutex
	output bytes.Buffer
	cursor int // the end of the text that Await found last
}

// Start starts a command. Standard output and standard error are collected for Output and Await,
// unless the command sends them elsewhere, as Terminal.Attach does.
func Start(cmd *exec.Cmd) (*Program, error) {
	p := &Program{cmd: cmd, ended: make(chan struct{}), printed: make(chan struct{}, 1)}
	if cmd.Stdout == nil {
		cmd.Stdout = collector{p}
	}
	if cmd.Stderr == nil {
		cmd.Stderr = collector{p}
	}
	cmd.WaitDelay = stopWait // A child of the program may keep the output open.
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = cmd.Wait() // Program.Wait gives the status.
		close(p.ended)
	}()
	return p, nil
}

// collector adds to a program's output.
type collector struct{ *Program }

func (c collector) Write(data []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	select {
	case c.printed <- struct{}{}:
	default:
	}
	return c.output.Write(data)
}

// Output is all that the program has printed.
func (p *Program) Output() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.output.String()
}

// Await waits until the program prints a match of a regular expression, after the match that was
// awaited last. It returns the last group of the match, or the whole match if there is no group.
func (p *Program) Await(ctx context.Context, pattern string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, awaitMax)
	defer cancel()
	wanted := regexp.MustCompile(pattern)
	for over := false; ; {
		if group, ok := p.find(wanted); ok {
			return group, nil
		}
		if over {
			return "", fmt.Errorf("%s did not print %s, but:\n%s", filepath.Base(p.cmd.Path), pattern, p.Output())
		}
		select {
		case <-p.printed:
		case <-p.ended:
			over = true
		case <-ctx.Done():
			over = true
		}
	}
}

func (p *Program) find(wanted *regexp.Regexp) (string, bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	unread := p.output.Bytes()[p.cursor:]
	at := wanted.FindSubmatchIndex(unread)
	if at == nil {
		return "", false
	}
	p.cursor += at[1]
	return string(unread[at[len(at)-2]:at[len(at)-1]]), true
}

// OS is the operating system's process, which has an id and takes signals.
func (p *Program) OS() *os.Process { return p.cmd.Process }

// Ended is closed when the program has ended.
func (p *Program) Ended() <-chan struct{} { return p.ended }

// HasEnded reports whether the program has ended.
func (p *Program) HasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// Wait waits for the program's end and returns its exit status, which is -1 if a signal ended it.
func (p *Program) Wait() int {
	<-p.ended
	return p.cmd.ProcessState.ExitCode()
}

// Stop interrupts the program, kills it if it does not end in time, and returns its exit status.
func (p *Program) Stop() int {
	if p.OS().Signal(os.Interrupt) == nil { // Windows has no interrupt for a single process.
		select {
		case <-p.ended:
		case <-time.After(stopWait):
		}
	}
	p.Kill()
	return p.Wait()
}

// Kill ends the program at once, if it still runs, and waits for its end.
func (p *Program) Kill() {
	_ = p.OS().Kill() // It may have ended already.
	<-p.ended
}
