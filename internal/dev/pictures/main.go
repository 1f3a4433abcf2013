//go:build unix

// Command pictures makes the README's animation and the manual's pictures. It runs the real dmi and
// evcsim on two pseudo-terminals, presses their keys, and draws what the terminals show.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/ports"
)

const (
	// The sizes are those of dmi pair in a terminal of 130×35.
	dmiColumns, evcColumns, rows = 80, 49, 35
	frameTime                    = 200 * time.Millisecond
)

// step is a key for the DMI, and what is made of the time after it.
type step struct {
	key     string
	length  time.Duration
	filmed  bool   // it is a part of the animation
	picture string // the name of a still picture of its end, if any
}

var steps = []step{
	{"", 2 * time.Second, false, ""},
	{"", 2 * time.Second, true, "start"},
	{"1", 4 * time.Second, true, "restart"},
	{"=", time.Second, false, "workbench"},
	{"\x1b", 400 * time.Millisecond, false, ""},
	{"7", 8 * time.Second, true, "safe"},
}

const settings = "[evc]\nstart_position_m = 2750\nstart_speed_kmh = 90\nack_interval = '0s'\n"

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: pictures PROGRAMS FOLDER")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(programs, folder string) error {
	state, err := os.MkdirTemp("", "cabwatch")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(state) }()
	config := filepath.Join(state, "settings.toml")
	a, errA := ports.Probe("127.0.0.1:0")
	b, errB := ports.Probe("127.0.0.1:0")
	if err := errors.Join(errA, errB, os.WriteFile(config, []byte(settings), 0o600), os.MkdirAll(folder, 0o777)); err != nil {
		return err
	}
	evc, err := start(evcColumns, filepath.Join(programs, "evcsim"), "--state-dir", state, "--config", config, "--listen", a+","+b)
	if err != nil {
		return err
	}
	defer evc.close()
	dmi, err := start(dmiColumns, filepath.Join(programs, "dmi"), "--state-dir", state, "--evc", a+","+b)
	if err != nil {
		return err
	}
	defer dmi.close()
	frames, stills := play(dmi, evc)
	if !strings.Contains(evc.text(), "EMERGENCY BRAKE") {
		return fmt.Errorf("the run did not end with the brake:\n%s\n%s", dmi.text(), evc.text())
	}
	return save(folder, frames, stills)
}

// play only notes the cells, so that drawing them cannot hold the programs up.
func play(dmi, evc *terminal) (frames []screen, stills map[string]screen) {
	stills = map[string]screen{}
	ticks := time.Tick(frameTime)
	for _, s := range steps {
		dmi.press(s.key)
		var latest screen
		for range s.length / frameTime {
			<-ticks
			latest = sideBySide(dmi, evc)
			if s.filmed {
				frames = append(frames, latest)
			}
		}
		if s.picture != "" {
			stills[s.picture] = latest
		}
	}
	return frames, stills
}
