// Package loader is the DMI's boot loader. The installed dmi runs the active slot: in its own process if
// the slot has no executable, and otherwise as a child process that it watches. So whatever a new
// executable does, the code that returns to the old version is code that is known to work.
//
// A run of one version, from its start to the next restart, is called a life. The process that runs a life
// is the DMI's guard during it, and starts a core of its own.
package loader

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/cabwatch/cabwatch/internal/maint/durable"
	"github.com/cabwatch/cabwatch/internal/maint/slots"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// ErrRestart is what a run returns to have the DMI started anew from the slots.
var ErrRestart = errors.New("restart")

// TrialDefault is the usual time for a new version to pass Start-up.
const TrialDefault = 10 * time.Second

// lockWait covers the end of a DMI that has just been killed.
const lockWait = time.Second

// Life is one run of the DMI between two restarts.
type Life struct {
	// Store is the slots. On trial, the run calls Confirm once it has passed Start-up.
	Store *slots.Store
	// Earlier is how long the program ran before this life. It is zero for the first.
	Earlier time.Duration
}

// Loader runs the DMI from its slots.
type Loader struct {
	Dir      string // of the slots
	Disk     durable.Disk
	TrialMax time.Duration
	// Args gives the arguments for a slot's executable.
	Args func() []string
	// Run runs the DMI in this process until ctx is done.
	Run func(ctx context.Context, life Life) error
	// Cover puts up the failure picture, for the time in which no version draws. Uncover gives the
	// terminal back at the end, if a picture may have been left on it.
	Cover   func(crashed bool)
	Uncover func()
	// Report logs that a version has died.
	Report func(death error)
}

// Start runs the DMI from the slots, again after each update or crash, until it ends in order or no
// version is left to try.
//
// Implements: SR-35.
func (l Loader) Start(ctx context.Context) error {
	if IsChild() {
		return l.runAsChild(ctx, os.Getenv(handoverVariable))
	}
	unlock, err := l.lock(ctx)
	if err != nil {
		return cli.BadInput(err)
	}
	defer unlock()
	store, err := slots.Boot(l.Dir, l.Disk)
	if err != nil {
		return cli.BadInput(err)
	}
	return (&selector{Loader: l, life: Life{Store: store}, began: time.Now()}).run(ctx)
}

func (l Loader) lock(ctx context.Context) (unlock func(), err error) {
	lock := flock.New(filepath.Join(l.Dir, "lock"))
	ctx, cancel := context.WithTimeout(ctx, lockWait)
	defer cancel()
	if _, err := lock.TryLockContext(ctx, lockWait/50); err != nil {
		if ctx.Err() != nil {
			err = fmt.Errorf("another DMI runs from %s: stop it, or give this one its own --state-dir", l.Dir)
		}
		return nil, err
	}
	return func() { _ = lock.Close() }, nil
}
