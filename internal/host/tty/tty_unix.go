//go:build unix

package tty

import (
	"cmp"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

const keyboardPath = "/dev/tty"

func takesKeys(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// prepareInput has nothing to add to the raw mode.
func prepareInput(*os.File) {}

// OutputMode is how a terminal took its output before TakeEscapes. Here it says nothing.
type OutputMode uint32

// TakeEscapes makes a terminal obey escape sequences, which here it always does.
func TakeEscapes(*os.File) OutputMode { return 0 }

// Restore undoes TakeEscapes.
func (OutputMode) Restore(*os.File) {}

// Writable waits at most patience for room in the terminal.
func Writable(file *os.File, patience time.Duration) bool {
	var set unix.FdSet
	return await(file, patience, nil, &set)
}

// Read waits at most patience for input. It returns no bytes and no error if none has come.
func Read(keyboard *os.File, buffer []byte, patience time.Duration) (int, error) {
	var set unix.FdSet
	for deadline := time.Now().Add(patience); patience > 0; patience = time.Until(deadline) {
		if await(keyboard, patience, &set, nil) {
			return keyboard.Read(buffer)
		}
	}
	return 0, nil
}

// await waits until a file can be read or written, whichever set is given. It uses select, because poll
// does not work on the terminals of macOS. On any error the call that follows will report the cause.
func await(file *os.File, patience time.Duration, reading, writing *unix.FdSet) bool {
	fd := int(file.Fd())
	if fd < 0 || fd >= unix.FD_SETSIZE {
		return true
	}
	cmp.Or(reading, writing).Set(fd)
	timeout := unix.NsecToTimeval(patience.Nanoseconds())
	ready, err := unix.Select(fd+1, reading, writing, nil, &timeout)
	return ready != 0 && !errors.Is(err, unix.EINTR)
}

// InBackground reports whether the terminal belongs to another job than that of a process.
func InBackground(terminal *os.File, pid int) bool {
	foreground, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	job, jobErr := unix.Getpgid(pid)
	return err == nil && jobErr == nil && int32(foreground) > 0 && int32(foreground) != int32(job)
}

// Notify sends a value on stop when the job is told to stop, on resumed when it goes on after any
// stop, and on resized. A stop is then the caller's to carry out, with Stop.
func Notify(stop, resumed, resized chan<- os.Signal) (undo func()) {
	signal.Ignore(syscall.SIGTTOU) // The terminal must be given back even if the shell has taken it already.
	signal.Notify(stop, syscall.SIGTSTP)
	signal.Notify(resumed, syscall.SIGCONT)
	signal.Notify(resized, syscall.SIGWINCH)
	return func() {
		signal.Stop(stop)
		signal.Stop(resumed)
		signal.Stop(resized)
	}
}

// Stop stops this process, as SIGTSTP would have.
func Stop() { _ = syscall.Kill(os.Getpid(), syscall.SIGSTOP) } // A process may always signal itself.

// runtimeErrors holds the file of the runtime's descriptor, so that collecting it does not close that.
var runtimeErrors *os.File

// prepareDiversion gives os.Stderr a descriptor of its own.
func prepareDiversion() error {
	terminal, err := unix.FcntlInt(os.Stderr.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return err
	}
	runtimeErrors = os.Stderr
	os.Stderr = os.NewFile(uintptr(terminal), runtimeErrors.Name())
	return nil
}

func setRuntimeErrors(to *os.File) {
	if unix.Dup2(int(to.Fd()), unix.Stderr) == nil && to != os.Stderr {
		_ = unix.SetNonblock(unix.Stderr, true) // A crash must not wait for room in the pipe.
	}
}
