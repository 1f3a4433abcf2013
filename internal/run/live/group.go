package live

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"golang.org/x/sync/errgroup"
)

// runAll runs each piece of work in a goroutine, until all have returned. An error or a panic in one
// ends the others and is returned, so that the caller can still take the last speed off the terminal.
func runAll(ctx context.Context, work ...func(context.Context) error) error {
	group, ctx := errgroup.WithContext(ctx)
	for _, run := range work {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
				}
			}()
			return run(ctx)
		})
	}
	return group.Wait()
}

// every does work once a period until ctx ends. Periods that were missed are not made up for.
func every(ctx context.Context, period time.Duration, work func()) {
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			work()
		}
	}
}

// offer sends without waiting. What finds no room is dropped.
func offer[T any](to chan<- T, value T) {
	select {
	case to <- value:
	default:
	}
}
