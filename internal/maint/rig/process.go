// Package rig runs a DMI and its bridge as real processes on free loopback ports, for maint demo
// and for the tests of the finished programs.
package rig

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
	awaitMax = 30 * time.Second
	stopWait = 5 * time.Second
)

// Process is a running program and what it has printed.
type Process struct {
	cmd   *exec.Cmd
	stop  context.CancelFunc
	ended chan struct{}
	news  chan struct{}

	mutex  sync.Mutex
	output bytes.Buffer
	cursor int // Await has looked up to here
}

// Start starts a program.
func Start(path string, args ...string) (*Process, error) {
	ctx, stop := context.WithCancel(context.Background())
	p := &Process{cmd: exec.CommandContext(ctx, path, args...), stop: stop, ended: make(chan struct{}), news: make(chan struct{}, 1)}
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = p, p, stopWait
	p.cmd.Cancel = func() error {
		if p.cmd.Process.Signal(os.Interrupt) != nil {
			return p.cmd.Process.Kill() // Windows has no interrupt for a single process.
		}
		return nil
	}
	if err := p.cmd.Start(); err != nil {
		stop()
		return nil, err
	}
	go func() {
		_ = p.cmd.Wait() // Wait gives the status.
		close(p.ended)
	}()
	return p, nil
}

func (p *Process) Write(data []byte) (int, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	select {
	case p.news <- struct{}{}:
	default:
	}
	return p.output.Write(data)
}

// Output is all that the program has printed.
func (p *Process) Output() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.output.String()
}

// Await waits for the pattern to be printed after the last one awaited, and gives its last group.
func (p *Process) Await(ctx context.Context, pattern string) (string, error) {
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
		case <-p.news:
		case <-p.ended:
			over = true
		case <-ctx.Done():
			over = true
		}
	}
}

func (p *Process) find(wanted *regexp.Regexp) (string, bool) {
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

// OS is the process as the system knows it.
func (p *Process) OS() *os.Process { return p.cmd.Process }

// Wait waits for the program's end and gives its exit status.
func (p *Process) Wait() int {
	<-p.ended
	return p.cmd.ProcessState.ExitCode()
}

// Stop asks the program to end, and gives its exit status.
func (p *Process) Stop() int {
	p.stop()
	return p.Wait()
}
