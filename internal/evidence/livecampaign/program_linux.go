package livecampaign

import (
	"bytes"
	"errors"
	"io"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"time"

	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/internal/host/program"
)

// recorded is a program on a pseudo-terminal whose output is kept, with the time of each piece.
type recorded struct {
	*program.Program
	terminal *program.Terminal
	log      program.Log
	// answering follows the output only to answer the queries for the cursor, by which the DMI paces itself.
	answering *vt.Emulator

	mu      sync.Mutex
	output  []burst
	stopped bool
}

func (s *site) launch(path string, rows int, args ...string) (*recorded, error) {
	terminal, err := program.OpenTerminal(columns, rows)
	if err != nil {
		return nil, err
	}
	p := &recorded{terminal: terminal, log: program.Log{Path: filepath.Join(s.dir, filepath.Base(path)+".jsonl")}}
	cmd := exec.Command(path, append(args, "--config", "settings.toml", "--state-dir", "state", "--log", p.log.Path)...)
	cmd.Dir = s.dir
	cmd.Env = []string{"TERM=xterm-256color", "LANG=C.UTF-8", "GOTRACEBACK=none"}
	if !s.indexedColours {
		cmd.Env = append(cmd.Env, "COLORTERM=truecolor")
	}
	terminal.Attach(cmd)
	cmd.Stderr, cmd.SysProcAttr.Pdeathsig = terminal.Device(), syscall.SIGKILL
	if p.Program, err = program.Start(cmd); err != nil {
		return nil, errors.Join(err, terminal.Close())
	}
	p.answering = vt.NewEmulator(columns, rows)
	go func() {
		_, _ = io.Copy(terminal, p.answering)
		_, _ = io.Copy(io.Discard, p.answering) // The terminal has been closed.
	}()
	terminal.Show(p)
	return p, nil
}

// Write records what reaches the terminal, and answers queries for the cursor as a terminal does.
func (p *recorded) Write(output []byte) (int, error) {
	p.mu.Lock()
	if !p.stopped {
		p.output = append(p.output, burst{time.Now(), bytes.Clone(output)})
	}
	p.mu.Unlock()
	_, _ = p.answering.Write(output) // It takes any bytes.
	return len(output), nil
}

func (p *recorded) wroteLately() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.output) > 0 && time.Since(p.output[len(p.output)-1].at) < 300*time.Millisecond
}

func (p *recorded) stopRecording() {
	if p != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.stopped = true
	}
}

func (p *recorded) end() {
	if p != nil {
		p.Kill()
		_ = p.terminal.Close()
		if answers, is := p.answering.InputPipe().(io.Closer); is {
			_ = answers.Close()
		}
	}
}
