package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/cmd/internal/launch"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/host/state"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/loader"
	"github.com/cabwatch/cabwatch/internal/maint/port"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/run/live/maintain"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const shortestTrial = 2 * time.Second

// maintained is a display that may have a maintenance port, and updates in its state folder.
type maintained struct {
	*display
	keys, listen string
	trial        time.Duration
	duration     time.Duration // of all lives together
}

// addMaintenance gives cmd the flags of maintenance, and running d as its work.
func addMaintenance(cmd *cobra.Command, d *display) {
	m := &maintained{display: d}
	flags := cmd.Flags()
	flags.StringVar(&m.keys, "maint-keys", "", "open the maintenance port with the keys that 'maint init' made in `DIR`")
	flags.StringVar(&m.listen, "maint-listen", protocol.PortAddress, "the maintenance port's `ADDR`")
	flags.DurationVar(&m.trial, "maint-trial", loader.TrialDefault, "the `TIME` that an update has to pass Start-up")
	cobra.CheckErr(cmd.MarkFlagDirname("maint-keys"))
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := m.checkFlags(flags.Changed("maint-listen")); err != nil {
			return cli.BadInput(err)
		}
		return m.start(cmd.Context())
	}
}

func (m *maintained) checkFlags(listenGiven bool) error {
	addresses, err := protocol.Addresses(m.listen, 1)
	switch {
	case err != nil:
		return fmt.Errorf("--maint-listen: %w", err)
	case listenGiven && m.keys == "":
		return errors.New("--maint-listen needs --maint-keys: a DMI without keys opens no maintenance port")
	case strings.HasSuffix(addresses[0], ":0"):
		return errors.New("--maint-listen needs a port other than 0, so that the bridge finds it again after a restart")
	case m.trial < shortestTrial:
		return fmt.Errorf("--maint-trial %v is too short for Start-up; give at least %v", m.trial, shortestTrial)
	}
	m.listen = addresses[0]
	return nil
}

func (m *maintained) start(ctx context.Context) error {
	dir, err := m.slotDir()
	if err != nil {
		return cli.BadInput(err)
	}
	if dir == "" {
		return m.run(ctx, func(unit *live.DMI, _ config.Settings) launch.Runner { return unit })
	}
	m.duration = m.flags.Duration
	if m.keys != "" {
		m.flags.Inputs = keys.Files(m.keys)
	}
	if !loader.IsChild() {
		if err := m.flags.Pin(); err != nil {
			return err
		}
	}
	return loader.Loader{
		Dir: dir, TrialMax: m.trial, Run: m.live, Cover: m.flags.Cover, Uncover: m.flags.Uncover, Report: m.report,
		Args: func() []string { return append(os.Args[1:], m.flags.PinnedArgs(filepath.Join(dir, "start.toml"))...) },
	}.Start(ctx)
}

func (m *maintained) report(death error) {
	name := event.DMI
	if m.spare {
		name = event.Spare
	}
	m.flags.Report(name, event.Picture{State: event.Failure, Reason: "The program has ended"}, port.Note{Step: "died", Detail: death.Error()})
}

// slotDir is empty for a DMI that has no keys and has never had any.
func (m *maintained) slotDir() (string, error) {
	name := "slots"
	if m.spare {
		name = "spare-slots"
	}
	if m.keys != "" {
		dir, err := state.Dir(m.flags.StateDir)
		if err != nil {
			return "", err
		}
		return state.Dir(filepath.Join(dir, name))
	}
	if dir, err := state.Place(m.flags.StateDir); err == nil {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return filepath.Join(dir, name), nil
		}
	}
	return "", nil
}

// live runs the DMI from one restart to the next.
func (m *maintained) live(ctx context.Context, life loader.Life) error {
	m.flags.Installed = life.Store.Configuration()
	if life.Earlier > 0 {
		m.flags.Restarted, m.flags.Faults = true, nil
		if m.duration > 0 {
			m.flags.Duration = max(m.duration-life.Earlier, time.Millisecond)
		}
	}
	maintenance := maintain.Config{Store: life.Store, Validate: m.validate, TrialMax: m.trial, Restarted: life.Earlier > 0}
	if m.keys != "" {
		switch err := m.openPort(&maintenance); {
		case err == nil:
			defer func() { _ = maintenance.Listener.Close() }()
		case life.Earlier == 0 || life.Store.Status().Trial:
			return cli.BadInput(err)
		default: // Nobody is there to mend it, and the driver needs a picture.
			maintenance.Keys, maintenance.PortTrouble = nil, err
		}
	}
	return m.run(ctx, func(unit *live.DMI, settings config.Settings) launch.Runner {
		maintenance.Settings = settings.Changed()
		return maintain.New(unit, maintenance)
	})
}

func (m *maintained) openPort(maintenance *maintain.Config) (err error) {
	if maintenance.Keys, err = keys.Hold(m.keys, keys.DMI); err != nil {
		return fmt.Errorf("--maint-keys: %w", err)
	}
	if maintenance.Listener, err = net.Listen("tcp", m.listen); err != nil {
		return fmt.Errorf("cannot open the maintenance port (%w); choose another with --maint-listen", err)
	}
	return nil
}

// validate reads a configuration as the next start would, between --config and the flags.
func (m *maintained) validate(path string) error {
	flags := *m.flags.Flags
	flags.Installed = path
	if _, err := flags.Settings(config.DefaultSettings()); err != nil {
		return errors.New(strings.ReplaceAll(err.Error(), path, filepath.Base(path)))
	}
	return nil
}
