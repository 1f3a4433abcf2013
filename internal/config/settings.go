// Package config holds the settings that all programs share, and reads and writes their file.
//
// It may import internal/run, and the rows below it in docs/architecture.md.
package config

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/host/transport"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

// settingsFormat is the version of the settings file.
const settingsFormat = 1

// Settings is all that a settings file can set. One file serves every program.
type Settings struct {
	unit.Config
	Line string // the file of the line; empty for the built-in one
	// Choices are the columns or the route in that file.
	Choices     linefile.Choices
	TrainSource TrainSource
	Transport   transport.Kind
	// Call is where the DMI calls the EVC, and Listen where the EVC listens: network A, then B.
	Call, Listen []string
}

// DefaultSettings gives every default.
func DefaultSettings() Settings {
	loopback := []string{"127.0.0.1:17101", "127.0.0.1:17102"}
	return Settings{Config: unit.DefaultConfig(), Transport: transport.UDP, Call: loopback, Listen: slices.Clone(loopback)}
}

// ReadSettings lays a settings file over base. Its error lists every problem of the file.
func ReadSettings(path string, base Settings) (Settings, error) {
	text, err := textfile.Read(path, tomlfile.BytesMax)
	if err != nil {
		return base, err
	}
	if key := scenarioKey(text); key != "" {
		return base, fmt.Errorf("%s: this is a scenario, since it has the key %s; use --scenario", path, key)
	}
	top, err := tomlfile.Parse(path, text, settingsFormat)
	if err != nil {
		return base, err
	}
	base.ReadTables(top, filepath.Dir(path))
	return base, top.Finish()
}

// scenarioKey names a key at the top of a file that only a scenario has, or is empty.
func scenarioKey(text string) string {
	if top, err := tomlfile.Parse("", text, math.MaxInt32); err == nil {
		for _, key := range []string{"step", "expect", "lane", "compare", "title", "duration", "seed"} {
			if _, present := top.Values[key]; present {
				return key
			}
		}
	}
	return ""
}

// given is a setting that a file has set.
type given struct {
	in   *tomlfile.Table
	key  string
	swap func() // exchanges the file's value and the one before it
}

// ReadTables takes the settings from the tables below top. A line's or a train's file is looked for in dir.
func (s *Settings) ReadTables(top *tomlfile.Table, dir string) {
	var all []given
	line, tables := s.Line, map[string]*tomlfile.Table{"": top}
	for _, section := range s.Sections()[1:] {
		tables[section.Name] = top.Table(section.Name)
	}
	s.readTrainFile(tables["train"], dir)
	if name, _ := tables["evc"].Values["line"].(string); name != "" {
		s.Choices = linefile.Choices{} // They were for another file.
	}
	for _, section := range s.Sections() {
		in := tables[section.Name]
		for _, setting := range section.Settings {
			if swap := setting.Read(in); swap != nil {
				all = append(all, given{in, setting.Key, swap})
			}
		}
	}
	if s.Line != line && s.Line != "" && !filepath.IsAbs(s.Line) {
		s.Line = filepath.Join(dir, s.Line)
	}
	s.locateObjections(top, all)
}

// locateObjections gives a line to each objection of the units, which know nothing of files: that of the first
// key without which the objection would not be made.
func (s *Settings) locateObjections(top *tomlfile.Table, all []given) {
	objections := s.Objections()
	for _, g := range all {
		g.swap()
		remaining := s.Objections()
		g.swap()
		objections = slices.DeleteFunc(objections, func(objection string) bool {
			if slices.Contains(remaining, objection) {
				return false
			}
			g.in.Refuse(g.key, "%s", objection)
			return true
		})
	}
	for _, objection := range objections {
		top.RefuseFile(objection)
	}
}

// Objections lists what Validate finds, one problem each.
func (s *Settings) Objections() []string {
	if err := s.Validate(); err != nil {
		return strings.Split(err.Error(), "\n")
	}
	return nil
}

// Validate names every setting that cannot work, alone or with the others.
func (s Settings) Validate() error {
	var delay error
	if s.Link.MinDelay > s.Link.MaxAge {
		delay = fmt.Errorf("the least delay is %v, more than the oldest usable message; lower it, or leave it at 0s", s.Link.MinDelay)
	}
	return errors.Join(s.Config.Validate(), delay)
}

// TOML writes the settings as a commented file that ReadSettings reads back.
func (s Settings) TOML() string {
	var file strings.Builder
	fmt.Fprintf(&file, "# Settings for dmi, evcsim and dmi demo: pass this file to --config.\n"+
		"# Every key may be left out. A flag overrides the file.\n\nformat = %d\n", settingsFormat)
	for _, section := range s.Sections() {
		if section.Name != "" {
			fmt.Fprintf(&file, "\n[%s]\n", section.Name)
		}
		for _, setting := range section.Settings {
			comment := strings.ReplaceAll(setting.Meaning, ". ", ".\n# ") // One sentence a line.
			fmt.Fprintf(&file, "\n# %s\n%s = %s\n", comment, setting.Key, setting.Spell())
		}
	}
	return file.String()
}

// Changed spells the settings that are not at their defaults, under names such as "dmi.cycle".
func (s Settings) Changed() map[string]string {
	changed, defaults := map[string]string{}, new(DefaultSettings()).Sections()
	for i, section := range s.Sections() {
		for j, setting := range section.Settings {
			if value := setting.Spell(); value != defaults[i].Settings[j].Spell() {
				changed[tomlfile.KeyPath(section.Name, setting.Key)] = value
			}
		}
	}
	return changed
}
