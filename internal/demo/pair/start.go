package pair

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/ports"
	"github.com/cabwatch/cabwatch/internal/host/program"
)

// Find gives the paths of this program and of evcsim, which is looked for beside it and then on the PATH.
func Find() (dmi, evcsim string, err error) {
	if dmi, err = os.Executable(); err != nil {
		return "", "", fmt.Errorf("cannot find this program's own file: %w", err)
	}
	name := "evcsim"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	for _, candidate := range []string{filepath.Join(filepath.Dir(dmi), name), name} {
		if evcsim, err = exec.LookPath(candidate); err == nil {
			return dmi, evcsim, nil
		}
	}
	return "", "", fmt.Errorf("%s is neither in %s nor on the PATH; build both programs with: go build -o bin/ ./cmd/...  "+
		"and start bin/dmi pair", name, filepath.Dir(dmi))
}

// connect gives each program its log, the link's key and two free loopback ports.
func (r *run) connect() error {
	addresses, err := freeAddresses(2)
	if err != nil {
		return err
	}
	r.Programs = slices.Clone(r.Programs)
	for i, p := range r.Programs {
		addressFlag := "--evc"
		if p.Unit == event.EVC {
			addressFlag = "--listen"
		}
		log := LogPath(r.Dir, p.Unit)
		r.logs = append(r.logs, &program.Log{Path: log})
		r.Programs[i].Args = slices.Concat(p.Args,
			[]string{addressFlag + "=" + strings.Join(addresses, ","), "--log=" + log, "--state-dir=" + r.private})
	}
	return nil
}

func freeAddresses(count int) (addresses []string, err error) {
	const triesMax = 20
	for range triesMax {
		var address string
		if address, err = ports.Probe("127.0.0.1:0"); err == nil && !slices.Contains(addresses, address) {
			addresses = append(addresses, address)
		}
		if len(addresses) == count {
			return addresses, nil
		}
	}
	return nil, errors.Join(errors.New("cannot find free ports on the loopback interface"), err)
}

func (r *run) startWithoutTmux() error {
	for _, p := range r.Programs {
		start := r.startInBackground
		if p.Unit == event.DMI && !r.Headless {
			start = r.startOnTerminal
		}
		started, err := start(p)
		if err != nil {
			return fmt.Errorf("cannot start %s: %w", p.Path, err)
		}
		if !r.add(started) {
			break
		}
	}
	return nil
}

// add takes a program into the run. For the EVC it waits until that has logged its start, and so has opened its sockets. A DMI that called
// before the EVC listens would wait for a while before it called again.
// It reports whether the program still runs, so that the next one should be started.
func (r *run) add(started member) bool {
	log := r.logs[len(r.members)]
	r.members = append(r.members, started)
	deadline := time.Now().Add(stopWait)
	for len(r.members) == 1 && len(log.Events()) == 0 && !started.hasEnded() && time.Now().Before(deadline) {
		time.Sleep(5 * time.Millisecond)
	}
	return !started.hasEnded()
}

func command(p Program, place Place, more ...string) *exec.Cmd {
	return exec.Command(p.Path, slices.Concat(p.Args, []string{"--paired=" + string(place)}, more)...)
}

// child is a program that the pair has started itself.
type child struct {
	*program.Program
	input io.Closer // closing it ends the program; nil for a program on the terminal
	// ownEnd says that the program ends by itself when the run's time is up.
	ownEnd bool
}

// startInBackground ties the program to a pipe. So it ends in good order on any system, and even if
// the pair is killed.
func (r *run) startInBackground(p Program) (member, error) {
	cmd := command(p, InBackground, "--headless")
	cmd.Stderr = r.Messages
	if !r.Headless { // They would land on the cab, so they are held until the end.
		held, err := os.Create(r.file(p.Unit, "messages"))
		if err != nil {
			return nil, err
		}
		defer func() { _ = held.Close() }() // The program has its own copy.
		cmd.Stderr = held
	}
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	started, err := program.Start(cmd)
	return child{Program: started, input: input}, err
}

func (r *run) startOnTerminal(p Program) (member, error) {
	// Windows cannot ask a single process to end, so there the DMI keeps the time itself.
	ownEnd := runtime.GOOS == "windows" && r.Duration > 0
	cmd := command(p, OnTerminal)
	if ownEnd {
		cmd = command(p, OnTerminal, "--duration="+r.Duration.String())
	}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	started, err := program.Start(cmd)
	return child{Program: started, ownEnd: ownEnd}, err
}

func (c child) hasEnded() bool { return c.HasEnded() }

func (c child) stop() int {
	if c.input != nil {
		_ = c.input.Close() // If that fails, Stop still ends the program.
	}
	if c.input != nil || c.ownEnd {
		select {
		case <-c.Ended():
		case <-time.After(stopWait):
		}
	}
	return c.Stop()
}
