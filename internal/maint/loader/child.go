package loader

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/cabwatch/cabwatch/internal/maint/slots"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// Loader and child may be of different releases, so the variable, its fields and the statuses must not
// change.
const (
	handoverVariable = "CABWATCH_LOADER"
	statusRestart    = 75
	statusBadInput   = 2
)

// stopWait is how long a child has for an orderly end.
const stopWait = 5 * time.Second

// handover is what the loader tells its child.
type handover struct {
	slots.Brief
	Earlier time.Duration `json:"earlier_ns"`
	// StopPipe is an inherited pipe. It closes when the child is to end, or when the loader dies.
	StopPipe uintptr `json:"leash"`
}

// IsChild reports whether a loader has started this process. It can tell only until Start is called.
func IsChild() bool { return os.Getenv(handoverVariable) != "" }

func (l Loader) runChild(ctx context.Context, life Life) error {
	stopPipe, stopWriter, err := os.Pipe()
	if err != nil {
		return err
	}
	defer func() { _, _ = stopPipe.Close(), stopWriter.Close() }()
	child := exec.CommandContext(ctx, life.Store.Executable(), l.Args()...)
	text, err := json.Marshal(handover{life.Store.Brief(), life.Earlier, attach(child, stopPipe)})
	if err != nil {
		return err
	}
	child.Env = append(os.Environ(), handoverVariable+"="+string(text))
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	child.WaitDelay = stopWait
	child.Cancel = func() error {
		if errors.Is(context.Cause(ctx), errOverdue) {
			return child.Process.Kill()
		}
		return stopWriter.Close()
	}
	defer keepTerminal()()
	// Linux ties the child's life to the thread that started it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := child.Start(); err != nil {
		return fmt.Errorf("the slot's executable does not start: %w", err)
	}
	waking, stop := context.WithCancel(ctx)
	defer stop()
	go wake(waking, child.Process)
	return outcome(child, child.Wait())
}

func outcome(child *exec.Cmd, err error) error {
	switch state := child.ProcessState; {
	case state == nil:
		return err
	case state.Success():
		return nil
	case askedToEnd(state):
		return errInterrupted
	case state.ExitCode() == statusRestart:
		return ErrRestart
	case state.ExitCode() == statusBadInput:
		return cli.BadInputf("the slot's executable ended with %s", state)
	default:
		return fmt.Errorf("the slot's executable ended with %s", state)
	}
}

// errInterrupted is the end of a child that a signal reached before it could catch one.
var errInterrupted = errors.New("the slot's executable was interrupted")

func askedToEnd(state *os.ProcessState) bool {
	status, _ := state.Sys().(syscall.WaitStatus)
	return status.Signaled() && slices.Contains([]syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP}, status.Signal())
}

// keepTerminal undoes the raw mode that a killed child leaves behind. It touches the terminal only
// if that has changed, since doing so would stop a DMI that runs in the background.
func keepTerminal() (restore func()) {
	input := int(os.Stdin.Fd())
	before, err := term.GetState(input)
	return func() {
		if err != nil {
			return
		}
		if after, err := term.GetState(input); err == nil && *after != *before {
			_ = term.Restore(input, before)
		}
	}
}

// runAsChild runs one life. It ends the process if that asks for a restart.
func (l Loader) runAsChild(ctx context.Context, text string) error {
	var told handover
	if err := errors.Join(json.Unmarshal([]byte(text), &told), os.Unsetenv(handoverVariable)); err != nil {
		return fmt.Errorf("%s is for the DMI's own use: unset it", handoverVariable)
	}
	store, err := slots.Join(l.Dir, told.Brief)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, os.NewFile(told.StopPipe, "stop pipe"))
		cancel()
	}()
	if err := l.runHere(ctx, Life{store, told.Earlier}); !errors.Is(err, ErrRestart) {
		return err
	}
	cancel()
	os.Exit(statusRestart) //nolint:gocritic // The one deferred call has just been made.
	return nil
}
