package launch

import (
	"bytes"
	"os"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/maint/durable"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/tui"
)

// pinnedConfig is the file of --config as it was when the program started.
type pinnedConfig struct {
	settings config.Settings
	text     []byte
}

// Pin reads --config and checks the outputs once, for all the lives of a DMI. Its errors are bad input.
func (f *LiveFlags) Pin() (err error) {
	script, err := f.readScenario()
	if err != nil {
		return err
	}
	pinned := pinnedConfig{settings: script.Settings}
	if f.configPath != "" {
		if pinned.settings, err = config.ReadSettings(f.configPath, pinned.settings); err != nil {
			return cli.BadInput(err)
		}
		if pinned.text = plainFile(f.configPath); pinned.text == nil || pinned.settings.TrainSource.Name != "" {
			pinned.text = []byte(pinned.settings.TOML()) // A pipe can be read only once, and a train's file may change too.
		}
		f.pinned = &pinned
	}
	return f.CheckOutputs(pinned.settings, f.Inputs...)
}

// PinnedArgs gives the further arguments with which another program reads what Pin has read. If the
// file has changed since, they name a copy at path.
func (f *LiveFlags) PinnedArgs(path string) []string {
	if f.pinned == nil || bytes.Equal(plainFile(f.configPath), f.pinned.text) {
		return nil
	}
	if !bytes.Equal(plainFile(path), f.pinned.text) && (durable.Disk{}).Replace(path, 0o600, bytes.NewReader(f.pinned.text)) != nil {
		return nil
	}
	return []string{"--config", path}
}

// plainFile is nil for anything that is not a readable plain file.
func plainFile(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	text, _ := os.ReadFile(path)
	return text
}

// Cover puts the failure picture on the terminal between two lives.
func (f *LiveFlags) Cover(crashed bool) {
	cause := cab.CauseStarting
	if crashed {
		cause = cab.CauseGuard
	}
	if f.hasTerminal() {
		tui.New(f.Screen).Hold(cause)
	}
}

// Uncover gives the terminal back after the last life.
func (f *LiveFlags) Uncover() {
	if f.hasTerminal() {
		tui.New(f.Screen).Leave()
	}
}

func (f *LiveFlags) hasTerminal() bool {
	return !f.Headless() && !tty.InBackground(os.Stdout, os.Getpid())
}

// Report adds events to the log between two lives, as a run of its own. A log that takes none is left
// for the next life to warn of.
func (f *LiveFlags) Report(name event.Unit, bodies ...event.Body) {
	out := &lateLog{flags: f.Flags}
	log := eventlog.NewQueue(out)
	for _, body := range append([]event.Body{event.Start{Version: cli.Version()}}, bodies...) {
		log.Write(event.Event{Unit: name, Body: body})
	}
	_ = log.Close()
}

// lateLog opens the log for each line, so that it goes on as soon as its folder is back.
type lateLog struct{ flags *Flags }

func (l *lateLog) Write(line []byte) (int, error) {
	out, err := l.flags.OpenLog(true)
	if err != nil {
		return 0, err
	}
	defer func() { _ = out.Close() }()
	return out.Write(line)
}

func (*lateLog) Close() error { return nil }
