//go:build unix

package terminal

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// writable waits at most patience for room in the terminal. It uses select, because poll does not
// work on the terminals of macOS. On any error the write that follows will report the cause.
func writable(file *os.File, patience time.Duration) bool {
	fd := int(file.Fd())
	if fd < 0 || fd >= unix.FD_SETSIZE {
		return true
	}
	var set unix.FdSet
	set.Set(fd)
	timeout := unix.NsecToTimeval(patience.Nanoseconds())
	ready, err := unix.Select(fd+1, nil, &set, nil, &timeout)
	return ready != 0 && !errors.Is(err, unix.EINTR)
}
