package demo

import (
	"context"
	"time"

	"github.com/cabwatch/cabwatch/internal/run/bench"
)

const (
	frameTime = 100 * time.Millisecond
	// pauseTime is how long a pause lasts in a recording, and how long its last picture is shown.
	pauseTime = 3 * time.Second
)

// Unattended plays a run at a player's pace on a clock of its own, for a recording without a terminal.
// It takes no commands, so the log is that of Finish.
type Unattended struct {
	player     *Player
	now, since time.Duration // since is when the run last moved
}

// NewUnattended takes over a run that has just been started.
func NewUnattended(run *Run) *Unattended {
	u := &Unattended{}
	u.player = &Player{run: run, stage: Stage{Clock: func() time.Duration { return u.now }, Quit: func() {}}, heldAfter: -1, unattended: true}
	return u
}

// Snapshot implements bench.Bench.
func (u *Unattended) Snapshot() bench.Snapshot {
	u.player.catchUp()
	u.player.run.Settle()
	return u.player.Snapshot()
}

// Do implements bench.Bench.
func (*Unattended) Do(bench.Command) {}

// Tick moves the clock on by a frame, and says whether there will be another.
func (u *Unattended) Tick(ctx context.Context) (now time.Duration, more bool) {
	r := u.player.run
	if u.now += frameTime; !r.paused && !r.finished() {
		u.since = u.now
	}
	waited := u.now-u.since >= pauseTime
	if waited && !r.finished() {
		r.paused = false
	}
	return u.now, ctx.Err() == nil && (!waited || !r.finished())
}
