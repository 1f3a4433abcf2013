// Package child starts this very program again, as a helper process that talks over its standard
// input and output. The child has a process group of its own, so that a signal to its parent's job
// does not reach it.
package child

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
)

// variable names the environment variable that lists the descriptors of the files that a child inherits.
const variable = "CABWATCH_CHILD"

// Process is a child that has been started.
type Process struct {
	// In is its standard input, which it finds closed if its parent dies. Out is its standard output.
	In  io.WriteCloser
	Out io.Reader

	cmd         *exec.Cmd
	crashReport firstLine
}

// Start starts the child under a name for process lists, and lends it files. Any of them may be nil.
func Start(name string, files ...*os.File) (*Process, error) {
	path, err := executable()
	if err != nil {
		return nil, err
	}
	p := &Process{cmd: &exec.Cmd{Path: path, Args: []string{name}}}
	descriptors, err := json.Marshal(passFiles(p.cmd, files))
	if err != nil {
		return nil, err
	}
	p.cmd.Env, p.cmd.Stderr = append(os.Environ(), variable+"="+string(descriptors)), &p.crashReport
	var outErr error
	p.In, err = p.cmd.StdinPipe()
	p.Out, outErr = p.cmd.StdoutPipe()
	if err = errors.Join(err, outErr); err == nil {
		err = p.cmd.Start()
	}
	return p, err
}

// PID is the child's process id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Kill ends the child, even one that is stopped.
func (p *Process) Kill() { _ = p.cmd.Process.Kill() } // It may have ended already.

// Wait waits for the child's end and says how it came. Call it once Out has been read to its end.
func (p *Process) Wait() string {
	_ = p.cmd.Wait() // The state says more.
	if line := strings.TrimSpace(string(p.crashReport.text)); line != "" {
		return fmt.Sprintf("%s: %s", p.cmd.ProcessState, line)
	}
	return p.cmd.ProcessState.String()
}

// firstLine keeps the beginning of what a child writes to standard error: the cause of a crash.
type firstLine struct {
	text  []byte
	ended bool
}

func (f *firstLine) Write(p []byte) (int, error) {
	const most = 160
	if !f.ended {
		line, _, found := bytes.Cut(p, []byte("\n"))
		f.text = append(f.text, line[:min(len(line), most-len(f.text))]...)
		f.ended = found && len(f.text) > 0
	}
	return len(p), nil
}

// Lent returns, in a child, the files that its parent gave to Start, in that order. It reports false in
// any other process.
func Lent() (files []*os.File, isChild bool) {
	var descriptors []uintptr
	if json.Unmarshal([]byte(os.Getenv(variable)), &descriptors) != nil {
		return nil, false
	}
	detach()
	files = make([]*os.File, len(descriptors))
	for i, descriptor := range descriptors {
		if descriptor != 0 {
			files[i] = os.NewFile(descriptor, "lent")
		}
	}
	return files, true
}
