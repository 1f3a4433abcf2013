//go:build !linux && !windows

package loader

import (
	"os"
	"os/exec"
)

// attach passes the leash to the child, and gives its descriptor there.
func attach(child *exec.Cmd, leash *os.File) uintptr {
	child.ExtraFiles = []*os.File{leash}
	return 3
}
