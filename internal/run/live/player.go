package live

import (
	"context"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// Player plays a scenario on a live program.
type Player interface {
	// Play runs beside the program until ctx ends.
	Play(ctx context.Context, program Program)
	// Take is given each event of the program. Any goroutine may call it, and it must neither wait
	// nor call the program.
	Take(event.Event)
	// Describe gives what the scenario has to show.
	Describe() bench.Scenario
}

// Program is a live DMI or EVC as its Player sees it.
type Program interface {
	Now() time.Duration
	Do(bench.Command)
	Emit(event.Body)
}

// Train is a Program that runs the train.
type Train interface {
	// Finished reports whether the train has arrived, or will go no further unless a person steps in.
	Finished() bool
	// Arrived reports whether it has come to the end of its line.
	Arrived() bool
}

// play gives the work of the scenario's player, if there is one.
func (h *host) play(program Program) func(context.Context) error {
	return func(ctx context.Context) error {
		if h.options.Player != nil {
			h.options.Player.Play(ctx, program)
		}
		return nil
	}
}
