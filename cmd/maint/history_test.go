//go:build e2e && unix && long

package main

import (
	"math/rand/v2"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/protocol"
)

// The histories of internal/maint have no terminal. This one has, and the real programs.
//
// Verifies: SR-01, SR-35.
func TestDriverHasAPictureThroughARandomHistory(t *testing.T) {
	c := newCab(t)
	defer c.watch()()
	chance, version := rand.New(rand.NewPCG(1, 0)), 0
	upload := func(status int, contents ...string) {
		version++
		wantEnd(t, c.centre("upload", c.pack(strconv.Itoa(version), contents...)), status)
	}
	frail := c.frail(built(t, "dmi"))
	steps := []func(){
		func() { upload(0, "--config", c.file("sound", demoConfiguration)) },
		func() { upload(1, "--config", c.file("cut", "[link]\nnetwork = \"closed\"\n")) },
		func() { upload(1, "--executable", c.script("bad", "exit 1")) },
		func() { upload(0, "--executable", frail); c.killVersion() },
		func() { c.centre("rollback").Wait() },
		func() { wantEnd(t, c.centre("rekey"), 0) },
	}
	for range 2 {
		for _, step := range chance.Perm(len(steps)) {
			steps[step]()
			c.await(dial)
			c.awaitStatus(func(r report) bool { return r.Mode == "normal" })
		}
	}
}

// watch fails the test if the driver is left without either picture for longer than it takes to write one.
func (c *cab) watch() (stop func()) {
	const looksMax = 10
	var watching sync.WaitGroup
	stopped := make(chan struct{})
	watching.Go(func() {
		for blind := 0; protocol.Pause(c.Context(), 10*time.Millisecond) == nil; {
			select {
			case <-stopped:
				return
			default:
			}
			if seen, text := c.look(); seen == dial || seen == failure {
				blind = 0
			} else if blind++; blind == looksMax {
				c.Errorf("the driver sees %s:\n%s", seen, text)
			}
		}
	})
	return func() { close(stopped); watching.Wait() }
}
