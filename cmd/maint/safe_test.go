//go:build e2e && unix

package main

import (
	"io"
	"strings"
	"testing"
)

// Verifies: SR-15.
func TestSafeOutlastsAGuardThatTheLoaderStartsAgain(t *testing.T) {
	t.Parallel()
	c := newCab(t)
	wantEnd(t, c.centre("upload", c.pack("1", "--executable", c.frail(built(t, "dmi")))), 0)
	c.await(dial)
	_, err := io.WriteString(c.pty, "2") // It injects a lasting fault.
	must(t, err)
	c.awaitStatus(func(r report) bool { return r.Mode == "safe" })
	c.killVersion()
	c.awaitLog("the unit was in Safe when its guard died", 1)
	c.awaitStatus(func(r report) bool { return r.Mode == "safe" })
	if _, afterwards, _ := strings.Cut(c.log(), `"died"`); strings.Contains(afterwards, `"to":"normal"`) {
		t.Errorf("it has left Safe:\n%s", afterwards)
	}
	c.quit()
	c.switchOn() // Starting the program again ends Safe, as ever.
	c.killVersion()
	c.await(dial)
}
