package loader

import (
	"os"
	"os/exec"
	"syscall"
)

// attach passes the stop pipe to the child, and gives its handle there.
func attach(child *exec.Cmd, stopPipe *os.File) uintptr {
	handle := syscall.Handle(stopPipe.Fd())
	// If this fails, so does starting the child.
	_ = syscall.SetHandleInformation(handle, syscall.HANDLE_FLAG_INHERIT, syscall.HANDLE_FLAG_INHERIT)
	child.SysProcAttr = &syscall.SysProcAttr{AdditionalInheritedHandles: []syscall.Handle{handle}}
	return uintptr(handle)
}
