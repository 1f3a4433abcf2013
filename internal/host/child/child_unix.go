//go:build unix

package child

import (
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"
)

// executable is the running program, on Linux even after its file has been replaced.
func executable() (string, error) {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); runtime.GOOS == "linux" && err == nil {
		return self, nil
	}
	return os.Executable()
}

func passFiles(cmd *exec.Cmd, files []*os.File) []uintptr {
	const firstExtra = 3
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	descriptors := make([]uintptr, len(files))
	for i, file := range files {
		if file != nil {
			descriptors[i] = uintptr(firstExtra + len(cmd.ExtraFiles))
			cmd.ExtraFiles = append(cmd.ExtraFiles, file)
		}
	}
	return descriptors
}

// detach lets a child outlive its parent's terminal session and pipes, and write from the background.
func detach() {
	signal.Ignore(syscall.SIGHUP, syscall.SIGTTOU, syscall.SIGPIPE)
	if runtime.GOOS == "linux" {
		_ = os.WriteFile("/proc/self/comm", []byte(os.Args[0]), 0) // Or process lists would say "exe".
	}
}
