package loader

import (
	"os"
	"os/exec"
	"syscall"
)

// attach passes the stop pipe to the child, and gives its descriptor there. Killing the loader kills
// the child, even one that hangs.
func attach(child *exec.Cmd, stopPipe *os.File) uintptr {
	child.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	child.ExtraFiles = []*os.File{stopPipe}
	return 3
}
