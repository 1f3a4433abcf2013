//go:build !unix

package terminal

import (
	"os"
	"time"
)

// writable cannot ask here, so one chunk of a frame may wait in a blocked write.
func writable(*os.File, time.Duration) bool { return true }
