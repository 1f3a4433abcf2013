package demo

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/cabwatch/cabwatch/internal/config/scenario"
)

// Recording is the run so far, as a scenario that gives the same log.
func (r *Run) Recording() scenario.Scenario {
	s := r.script.Scenario
	s.Duration, s.Cues, s.Expectations = r.now, nil, r.expectations.decided()
	for _, d := range r.commands {
		if d.by != byHistory {
			s.Cues = append(s.Cues, d.Cue)
		}
	}
	var lanes []scenario.Lane
	for _, l := range r.lanes {
		lanes = append(lanes, l.Lane)
	}
	changed := !slices.Equal(lanes, s.AllLanes())
	if changed {
		s.Compare, s.Lanes = nil, lanes
	}
	for i := range s.Expectations {
		e := &s.Expectations[i]
		if e.Before = min(e.Before, s.Duration); changed && e.Policy != nil {
			e.Policy, e.Lane = nil, e.Policy.String()
		}
	}
	return s
}

// Saved lists the files that the presenter has saved.
func (p *Player) Saved() []string { return p.saved }

func (p *Player) save() {
	path, err := p.run.saveIn(p.stage.SaveDir)
	if err != nil {
		p.notify("Not saved: " + err.Error())
		return
	}
	p.saved = append(p.saved, path)
	p.notify("Saved. To play it: dmi demo --scenario " + path)
}

func (r *Run) saveIn(dir string) (path string, err error) {
	switch {
	case r.script.Replay != "":
		return "", fmt.Errorf("a campaign's test track has no file. This plays the run again: %s", r.script.Replay)
	case r.now == 0:
		return "", errors.New("the run has not begun")
	}
	text := "# A run of dmi demo. Pass this file to --scenario to play it again.\n" + r.Recording().TOML(dir)
	if _, err := scenario.Parse("the run is beyond what a scenario can hold", text); err != nil {
		return "", err
	}
	for n := 1; ; n++ {
		path = filepath.Join(dir, fmt.Sprintf("run-%d.toml", n))
		if err = writeNew(path, text); !errors.Is(err, fs.ErrExist) {
			return path, err
		}
	}
}

// writeNew never overwrites a file, and leaves no half of one.
func writeNew(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("%w; start the demo in a folder that you can write to", err)
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path) // The first error is the one to report.
	}
	return err
}
