// Package maintain connects a live DMI to its maintenance port, and judges an update that is on trial.
package maintain

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/loader"
	"github.com/cabwatch/cabwatch/internal/maint/port"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/maint/slots"
	"github.com/cabwatch/cabwatch/internal/run/live"
)

// modePoll is how often maintenance looks at the mode while it waits for a change.
const modePoll = 20 * time.Millisecond

// Config describes how a live DMI is maintained.
type Config struct {
	Store *slots.Store
	// Keys and Listener are the maintenance port. Without keys there is none.
	Keys     *keys.Holder
	Listener net.Listener
	// PortTrouble is why a DMI that should have a port goes without.
	PortTrouble error
	// TrialMax is how long the loader lets a trial last.
	TrialMax time.Duration
	// Settings are those in effect, for the diagnosis.
	Settings protocol.Readings
	// Restarted says that the loader has run a DMI before this one.
	Restarted bool
	// Validate judges a configuration file.
	Validate func(path string) error
}

// DMI is a live DMI that runs from a slot, and may have a maintenance port.
type DMI struct {
	*live.DMI
	config Config
}

// New adds maintenance to a DMI that does not run yet.
func New(display *live.DMI, config Config) *DMI {
	return &DMI{display, config}
}

// Run also gives loader.ErrRestart after an update, and an error if a trial fails.
func (m *DMI) Run(ctx context.Context, terminalBlocked func() bool) error {
	running, stop := context.WithCancelCause(ctx)
	display := &servedDMI{DMI: m.DMI, Config: m.config, stop: stop}
	display.announce()
	display.keepSafe()
	var helpers sync.WaitGroup
	if display.Keys != nil {
		display.Log(port.Note{Step: "listening", Detail: display.Listener.Addr().String()})
		helpers.Go(func() { port.Serve(running, display.Listener, display, display.Keys, display.Store) })
	}
	if display.Store.Status().Trial {
		helpers.Go(func() { display.judgeTrial(running) })
	}
	err := m.DMI.Run(running, terminalBlocked)
	if err == nil && ctx.Err() == nil {
		err = context.Cause(running)
	}
	stop(nil)
	helpers.Wait()
	return err
}

// servedDMI is the DMI as its maintenance port sees it.
type servedDMI struct {
	*live.DMI
	Config
	stop context.CancelCauseFunc
}

func (s *servedDMI) announce() {
	status := s.Store.Status()
	if status.Setback != "" && !status.Trial {
		s.Log(port.Note{Step: "setback", Detail: status.Setback})
	}
	if s.PortTrouble != nil {
		s.Log(port.Note{Step: "no-port", Detail: s.PortTrouble.Error()})
	}
	step := "running"
	if status.Trial {
		step = "trial"
	}
	if status.Trial || status.Running.Name != "" {
		s.Log(port.Note{Step: step, Detail: "version " + status.Running.String()})
	}
}

// keepSafe makes Safe outlast a guard that the loader starts again. A version that goes to Safe on trial
// is given up instead, and the one before it starts afresh.
//
// Implements: SR-15.
func (s *servedDMI) keepSafe() {
	note := func(safe bool) {
		if err := s.Store.NoteSafe(safe && !s.Store.Status().Trial); err != nil {
			s.Log(port.Note{Step: "setback", Detail: "a restart of the program may not keep Safe as it is now: " + err.Error()})
		}
	}
	s.WatchSafe(note)
	if s.Restarted && s.Store.WasSafe() {
		s.StartInSafe()
	} else if s.Store.WasSafe() {
		note(false)
	}
}

func (s *servedDMI) diagnostics() dmi.Diagnostics { return s.Snapshot().DMIs[0].Diagnostics }

// Configure only asks. It is the executive that decides, in Start-up.
//
// Implements: SR-33.
func (s *servedDMI) Configure(ctx context.Context) error {
	config := s.Options().Config.DMI
	ctx, cancel := context.WithTimeout(ctx, config.Rules.RestartTimeMax+config.RestartTime()+time.Second)
	defer cancel()
	// A cycle that began before the wish was made may be ending the Configuration of an earlier job.
	for asked := time.Duration(math.MaxInt64); ; {
		heard := s.LatestCycle() > asked
		now := s.diagnostics()
		if err := obstacle(now); err != nil {
			return err
		}
		s.SetMaintenance(dmi.Maintenance{Wanted: true})
		if asked = min(asked, s.Now()); heard && now.Mode == etcs.DMIConfiguration {
			return nil
		}
		if protocol.Pause(ctx, modePoll) != nil {
			return fmt.Errorf("the DMI did not get from %s mode into Configuration: see maint logs", now.Mode)
		}
	}
}

func obstacle(now dmi.Diagnostics) error {
	switch {
	case now.Mode == etcs.DMISafe:
		return errors.New("the DMI is in Safe mode and takes no changes: replace the unit, or start it again")
	case now.Moving:
		return errors.New("the train is moving: Configuration needs a standstill, or no EVC connected")
	}
	return nil
}

func (s *servedDMI) Progress(percent int) error {
	now := s.diagnostics()
	if err := obstacle(now); err != nil {
		return err
	}
	if now.Mode != etcs.DMIConfiguration {
		return fmt.Errorf("the DMI has left Configuration for %s mode: see maint logs", now.Mode)
	}
	s.SetMaintenance(dmi.Maintenance{Wanted: true, Progress: uint8(percent)})
	return nil
}

func (s *servedDMI) Release() { s.SetMaintenance(dmi.Maintenance{}) }

func (s *servedDMI) Validate(path string) error { return s.Config.Validate(path) }

func (s *servedDMI) Restart() { s.stop(loader.ErrRestart) }

func (s *servedDMI) Log(note port.Note) { s.Emit(note) }
