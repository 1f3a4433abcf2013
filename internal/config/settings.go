// Package config reads the files that users write: settings, scenarios and lines.
//
// It may import internal/run, and the rows below it in docs/architecture.md.
package config

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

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
	text, err := textfile.Read(path, tomlBytesMax)
	if err != nil {
		return base, err
	}
	top, err := parseTOML(path, text, settingsFormat)
	if err != nil {
		return base, err
	}
	base.read(top, filepath.Dir(path))
	return base, top.doc.finish()
}

// given is a setting that a file has set.
type given struct {
	in   *table
	key  string
	swap func() // exchanges the file's value and the one before it
}

// read takes the settings from the tables below top. A line's or a train's file is looked for in dir.
func (s *Settings) read(top *table, dir string) {
	var all []given
	line, tables := s.Line, map[string]*table{"": top}
	for _, section := range s.sections()[1:] {
		tables[section.name] = top.table(section.name)
	}
	s.readTrainFile(tables["train"], dir)
	if name, _ := tables["evc"].values["line"].(string); name != "" {
		s.Choices = linefile.Choices{} // They were for another file.
	}
	for _, section := range s.sections() {
		in := tables[section.name]
		for _, setting := range section.settings {
			if swap := setting.read(in); swap != nil {
				all = append(all, given{in, setting.key, swap})
			}
		}
	}
	if s.Line != line && s.Line != "" && !filepath.IsAbs(s.Line) {
		s.Line = filepath.Join(dir, s.Line)
	}
	s.blame(top.doc, all)
}

// blame gives a line to each objection of the units, which know nothing of files: that of the first
// key without which the objection would not be made.
func (s *Settings) blame(doc *document, all []given) {
	objections := s.objections()
	for _, g := range all {
		g.swap()
		remaining := s.objections()
		g.swap()
		objections = slices.DeleteFunc(objections, func(objection string) bool {
			if slices.Contains(remaining, objection) {
				return false
			}
			g.in.refuse(g.key, "%s", objection)
			return true
		})
	}
	for _, objection := range objections {
		doc.problems = append(doc.problems, problem{text: objection})
	}
}

func (s *Settings) objections() []string {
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
	for _, section := range s.sections() {
		if section.name != "" {
			fmt.Fprintf(&file, "\n[%s]\n", section.name)
		}
		for _, setting := range section.settings {
			fmt.Fprintf(&file, "\n# %s\n%s = %s\n", setting.meaning, setting.key, setting.spell())
		}
	}
	return file.String()
}

// Changed spells the settings that are not at their defaults, under names such as "dmi.cycle".
func (s Settings) Changed() map[string]string {
	changed, defaults := map[string]string{}, new(DefaultSettings()).sections()
	for i, section := range s.sections() {
		for j, setting := range section.settings {
			if value := setting.spell(); value != defaults[i].settings[j].spell() {
				changed[keyPath(section.name, setting.key)] = value
			}
		}
	}
	return changed
}
