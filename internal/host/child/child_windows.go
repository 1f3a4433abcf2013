package child

import (
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

func executable() (string, error) { return os.Executable() }

func passFiles(cmd *exec.Cmd, files []*os.File) []uintptr {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	handles := make([]uintptr, len(files))
	for i, file := range files {
		if file == nil {
			continue
		}
		handle := syscall.Handle(file.Fd())
		if syscall.SetHandleInformation(handle, syscall.HANDLE_FLAG_INHERIT, syscall.HANDLE_FLAG_INHERIT) == nil {
			handles[i] = uintptr(handle)
			cmd.SysProcAttr.AdditionalInheritedHandles = append(cmd.SysProcAttr.AdditionalInheritedHandles, handle)
		}
	}
	return handles
}

// detach lets a child outlive Ctrl+Break, which reaches every process group of a console.
func detach() { signal.Notify(make(chan os.Signal, 1), os.Interrupt) }
