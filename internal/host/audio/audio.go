// Package audio makes the cab's sounds audible: through the system's player if one works, and
// otherwise with the terminal's bell.
package audio

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// repeatTime is the least time from one playing of the warning to the next.
const repeatTime = 460 * time.Millisecond

// clickTime is the longest that a click may hold up the next sound.
const clickTime = 150 * time.Millisecond

// Player plays one sound at a time, on a goroutine of its own.
type Player struct {
	wanted  atomic.Uint32
	volume  *atomic.Int32
	changed chan struct{}
	stop    context.CancelFunc
	done    chan struct{}
}

// Start starts a player. It calls bell, from its own goroutine, for each sound but the click that no
// program of the system can play.
func Start(bell func()) *Player {
	system := &system{programs: installedPrograms()}
	p := start(func(ctx context.Context, sound board.Sound) {
		if sound == board.Click { // It is over in the cab before a program has begun to play it.
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), clickTime)
			defer cancel()
		}
		if !system.play(ctx, sound) && sound != board.Click {
			bell()
		}
	})
	p.volume = &system.volume
	return p
}

// SetVolume sets the volume of later sounds, from -2 to 2. Even the lowest can be heard.
func (p *Player) SetVolume(volume int8) { p.volume.Store(int32(min(max(volume, -2), 2))) }

// output plays a sound once, and returns early when its context ends.
type output func(context.Context, board.Sound)

func start(out output) *Player {
	ctx, stop := context.WithCancel(context.Background())
	p := &Player{changed: make(chan struct{}, 1), stop: stop, done: make(chan struct{})}
	go p.run(ctx, out)
	return p
}

// Play says what the sounder is commanded to play now, and never blocks. A change cuts off the sound
// before it. The warning repeats until the next change, and the other sounds play once.
func (p *Player) Play(sound board.Sound) {
	if p.wanted.Swap(uint32(sound)) == uint32(sound) {
		return
	}
	select {
	case p.changed <- struct{}{}:
	default: // The goroutine has yet to see an earlier change, and will see this one with it.
	}
}

// Close stops the sound, and waits until the system's player has gone.
func (p *Player) Close() {
	p.stop()
	<-p.done
}

func (p *Player) run(ctx context.Context, out output) {
	defer close(p.done)
	for ctx.Err() == nil {
		playing, cutOff := context.WithCancel(ctx)
		sound := board.Sound(p.wanted.Load())
		go func() {
			defer cutOff()
			p.awaitChange(playing, sound)
		}()
		playSound(playing, out, sound)
		<-playing.Done()
	}
}

func (p *Player) awaitChange(ctx context.Context, from board.Sound) {
	for ctx.Err() == nil && board.Sound(p.wanted.Load()) == from {
		select {
		case <-p.changed:
		case <-ctx.Done():
		}
	}
}

func playSound(ctx context.Context, out output, sound board.Sound) {
	for tunes[sound] != nil && ctx.Err() == nil {
		again := time.After(repeatTime)
		out(ctx, sound)
		if sound != board.Warning {
			return
		}
		select {
		case <-again:
		case <-ctx.Done():
		}
	}
}
