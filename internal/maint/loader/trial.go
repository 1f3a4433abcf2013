package loader

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/slots"
)

// errOverdue cancels a trial that has taken too long.
var errOverdue = errors.New("it did not pass Start-up in time")

// failedTrial is the error of a life whose version the loader has rejected.
type failedTrial struct{ error }

// runLife runs one life. A version on trial is stopped and rejected if it does not pass Start-up in time.
func (l Loader) runLife(ctx context.Context, life Life) error {
	run := l.runHere
	if life.Store.Executable() != "" {
		run = l.runChild
	}
	if !life.Store.Status().Trial {
		return run(ctx, life)
	}
	trial, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer time.AfterFunc(l.TrialMax, func() {
		if life.Store.Undecided() {
			cancel(errOverdue)
		}
	}).Stop()
	err := run(trial, life)
	switch overdue := errors.Is(context.Cause(trial), errOverdue); {
	case ctx.Err() != nil || errors.Is(err, errInterrupted) || !overdue && !life.Store.Undecided():
		return err
	case !life.Store.Undecided(): // It passed at the last moment, and is simply started again.
		return ErrRestart
	case overdue && life.Store.Linked():
		err = fmt.Errorf("it did not pass Start-up within %s, or its link did not come back", l.TrialMax)
	case overdue:
		err = fmt.Errorf("it did not pass Start-up within %s", l.TrialMax)
	case err == nil:
		err = errors.New("it ended before it had passed Start-up")
	}
	life.Store.Reject(err)
	return failedTrial{err}
}

// runHere runs a life in this process. If the user ends it during a trial, runHere closes the trial. That
// tells a loader of any release that the end was in order. A program that merely exits with status 0
// leaves the trial open, and so fails it.
func (l Loader) runHere(ctx context.Context, life Life) error {
	err := l.Run(ctx, life)
	if err == nil && life.Store.Undecided() && !errors.Is(context.Cause(ctx), errOverdue) {
		life.Store.Reject(slots.ErrStopped)
	}
	return err
}
