package centre

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
)

// Rollback returns the DMI to its previous version, and gives its status once that has passed
// Start-up.
func (c *Centre) Rollback(ctx context.Context) (protocol.Status, error) {
	var switched protocol.Switched
	err := c.do(ctx, plain(protocol.JobRollback), func(session *protocol.Session) (err error) {
		switched, err = afterDiskWork[protocol.Switched](session)
		return err
	})
	if err != nil {
		return protocol.Status{}, err
	}
	c.Say("the DMI restarts to try version %s", switched.Version)
	return c.awaitVersion(ctx, switched.Version)
}

// awaitVersion waits for the outcome of a trial.
func (c *Centre) awaitVersion(ctx context.Context, version bundle.Version) (protocol.Status, error) {
	status, err := c.awaitSettled(ctx)
	if running := status.Slots.Running.Version; err == nil && running != version {
		setback := cmp.Or(status.Slots.Setback, fmt.Sprintf("version %s did not pass its trial", version))
		err = fmt.Errorf("%s; the DMI runs version %s again", setback, running)
	}
	return status, err
}

// awaitSettled waits until the DMI answers, and has no version on trial or pending.
func (c *Centre) awaitSettled(ctx context.Context) (protocol.Status, error) {
	for deadline := time.Now().Add(c.Patience); ; {
		status, _, err := c.Status(ctx)
		if err == nil && !status.Slots.Pending && !status.Slots.Trial {
			return status, nil
		}
		if err == nil {
			err = errors.New("its trial goes on")
		} else if !temporary(err) {
			return status, err
		}
		if time.Now().After(deadline) {
			return status, fmt.Errorf("the DMI is not back after %s (%w); maint status will show what it runs", c.Patience, err)
		}
		if protocol.Pause(ctx, retryPause) != nil {
			return status, cancelled
		}
	}
}

// temporary reports whether trying again may help.
func temporary(err error) bool {
	cause := protocol.EndOf(err).Cause
	return cause == protocol.Broken || cause == protocol.Busy
}
