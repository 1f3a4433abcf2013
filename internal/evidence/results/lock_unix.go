//go:build unix

package results

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func heldByAnother(file *os.File) bool {
	return errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}
