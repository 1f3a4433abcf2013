//go:build !linux && !windows

package loader

import (
	"os"
	"os/exec"
)

// attach passes the stop pipe to the child, and gives its descriptor there.
func attach(child *exec.Cmd, stopPipe *os.File) uintptr {
	child.ExtraFiles = []*os.File{stopPipe}
	return 3
}
