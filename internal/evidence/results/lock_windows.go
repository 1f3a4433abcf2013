package results

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// heldByAnother locks a byte far beyond the end, since Windows lets nobody read what is locked.
func heldByAnother(file *os.File) bool {
	const how = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), how, 0, 1, 0, &windows.Overlapped{OffsetHigh: 1 << 30})
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
