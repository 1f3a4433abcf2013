// Package scenario reads and writes scenario files, and gives campaigns their settings.
//
// It is apart from package config so that a program that only reads settings does not link the simulator.
package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

const (
	scenarioFormat = 2
	// scenarioTimeMax bounds every time in a scenario, and with it how long a headless run can take.
	scenarioTimeMax = 100 * time.Hour
	proseMax        = 300 // characters of a title, a caption or an expectation's text
)

// Scenario is a run, simulated or on the real programs: its settings, what is done when, and what should come of it.
type Scenario struct {
	config.Settings
	Title    string
	Seed     uint64
	Duration time.Duration // zero: until the train arrives or can go no further
	Spare    bool
	Without  event.MechanismSet
	// Compare lists policies under each of which the same cues are played as well.
	Compare      []modes.Policy
	Lanes        []Lane
	Cues         []sim.Cue // by time
	Expectations []Expectation
}

// Default is a free run, in which nothing is arranged.
func Default() Scenario { return Scenario{Settings: config.DefaultSettings(), Seed: 1} }

// Read reads a scenario file. Its error lists every problem of the file.
func Read(path string) (Scenario, error) {
	text, err := textfile.Read(path, tomlfile.BytesMax)
	if err != nil {
		return Scenario{}, err
	}
	return Parse(path, text)
}

// Parse reads the text of the scenario file at path.
func Parse(path, text string) (Scenario, error) {
	if len(text) > tomlfile.BytesMax {
		return Scenario{}, fmt.Errorf("%s: the text is larger than the limit of %d MiB", path, tomlfile.BytesMax>>20)
	}
	top, err := tomlfile.Parse(path, text, scenarioFormat)
	if err != nil {
		return Scenario{}, err
	}
	s := Default()
	for _, setting := range s.heading() {
		setting.Read(top)
	}
	s.ReadTables(top, filepath.Dir(path))
	for _, lane := range top.Array("lane") {
		s.readLane(lane)
	}
	sets := map[sim.Cue]*tomlfile.Table{}
	for _, step := range top.Array("step") {
		before := len(s.Cues)
		s.readStep(step)
		for _, cue := range s.Cues[before:] {
			sets[cue] = step
		}
	}
	slices.SortStableFunc(s.Cues, func(a, b sim.Cue) int { return cmp.Compare(a.At, b.At) })
	s.checkSets(sets)
	if format, _ := top.Values["format"].(int64); format < 2 {
		s.predateGuard()
	}
	for _, expect := range top.Array("expect") {
		s.readExpectation(expect)
	}
	if len(top.Values) == 0 {
		return Scenario{}, fmt.Errorf("%s: the file is empty; 'dmi scenarios spare' prints one to start from", path)
	}
	return s, top.Finish()
}

// predateGuard gives a file of format 1 its meaning. It switches mechanisms off to show a harm that
// the guard would now prevent, so the guard goes off with them.
func (s *Scenario) predateGuard() {
	withGuard := func(off event.MechanismSet) event.MechanismSet {
		if off != 0 {
			off |= event.SetOf(event.Guard)
		}
		return off
	}
	s.Without = withGuard(s.Without)
	for i, cue := range s.Cues {
		if c, switches := cue.Command.(bench.SetWithout); switches {
			s.Cues[i].Command = bench.SetWithout{Mechanisms: withGuard(c.Mechanisms)}
		}
	}
}

// heading binds the keys that a scenario has above its first table.
func (s *Scenario) heading() []config.Setting {
	spellPolicy := func(policy modes.Policy) string { return tomlfile.SpellText(policy.String()) }
	return []config.Setting{
		config.Bind("title", &s.Title, asProse, tomlfile.SpellText, ""),
		config.Bind("seed", &s.Seed, asSeed, spellSeed, ""),
		config.Bind("duration", &s.Duration, asMoment, tomlfile.SpellDuration, ""),
		config.Bind("spare", &s.Spare, tomlfile.AsBool, strconv.FormatBool, ""),
		config.Bind("without", &s.Without, asMechanisms, spellMechanisms, ""),
		config.Bind("compare", &s.Compare, asPolicies, tomlfile.SpellList(spellPolicy), ""),
	}
}

// TOML writes a file for the folder dir, which reads back as s. It leaves out the defaults.
func (s Scenario) TOML(dir string) string {
	var file strings.Builder
	plain := Default()
	s.Line = seenFrom(dir, s.Line)
	fmt.Fprintf(&file, "format = %d\n%s", scenarioFormat, differences(s.heading(), plain.heading()))
	for i, section := range s.Sections() {
		keys := differences(section.Settings, plain.Sections()[i].Settings)
		if keys != "" && section.Name != "" {
			fmt.Fprintf(&file, "\n[%s]\n", section.Name)
		}
		file.WriteString(keys)
	}
	for _, lane := range s.Lanes {
		file.WriteString("\n[[lane]]\n" + s.spellLane(lane))
	}
	for _, cue := range s.Cues {
		file.WriteString("\n[[step]]\n" + spellStep(cue))
	}
	for _, expectation := range s.Expectations {
		file.WriteString("\n[[expect]]\n" + expectation.spell())
	}
	return file.String()
}

func differences(settings, defaults []config.Setting) (lines string) {
	for i, setting := range settings {
		if value := setting.Spell(); value != defaults[i].Spell() {
			lines += assignment(setting.Key, value)
		}
	}
	return lines
}

func assignment(key, value string) string { return key + " = " + value + "\n" }

// seenFrom names a file so that the folder can be moved, if the file is in it.
func seenFrom(dir, path string) string {
	absolute, err := filepath.Abs(path)
	base, baseErr := filepath.Abs(dir)
	if path == "" || err != nil || baseErr != nil {
		return path
	}
	if relative, err := filepath.Rel(base, absolute); err == nil && filepath.IsLocal(relative) {
		return filepath.ToSlash(relative)
	}
	return absolute
}

var asMoment = tomlfile.AsDuration(0, scenarioTimeMax)

// asProse takes a text on one line or several.
//
// Implements: SR-19.
func asProse(value any) (string, error) {
	text, err := tomlfile.AsText(value)
	text = strings.Join(strings.Fields(text), " ")
	if length := utf8.RuneCountInString(text); length > proseMax {
		return "", fmt.Errorf("the text has %d characters; the limit is %d", length, proseMax)
	}
	if strings.ContainsFunc(text, unicode.IsControl) {
		return "", errors.New("the text holds a control character; take it out")
	}
	return text, err
}

// asSeed also takes digits in quotes, since TOML's numbers end at 2^63.
func asSeed(value any) (uint64, error) {
	seed, err := strconv.ParseUint(fmt.Sprint(value), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%s is not a whole number from 0 up", tomlfile.Show(value))
	}
	return seed, nil
}

func spellSeed(seed uint64) string {
	if digits := strconv.FormatUint(seed, 10); seed <= math.MaxInt64 {
		return digits
	}
	return fmt.Sprintf(`"%d"`, seed)
}

// asMechanisms takes a list, or one text with commas as the flag has it.
func asMechanisms(value any) (event.MechanismSet, error) {
	if text, ok := value.(string); ok {
		return unit.ParseMechanisms(text)
	}
	names, err := tomlfile.AsList(`["duplicate", "readback"]`, tomlfile.AsText)(value)
	if err != nil {
		return 0, err
	}
	return unit.ParseMechanisms(strings.Join(names, ","))
}

func spellMechanisms(set event.MechanismSet) string {
	return tomlfile.SpellList(tomlfile.SpellText)(strings.FieldsFunc(set.String(), func(r rune) bool { return r == ',' }))
}

func asPolicies(value any) ([]modes.Policy, error) {
	policies, err := tomlfile.AsList(`["count", "alpha-count"]`, config.Policies.Convert)(value)
	if err == nil && len(slices.Compact(slices.Sorted(slices.Values(policies)))) < len(policies) {
		err = errors.New("a policy is named twice; to compare it with itself under other parameters, add a [[lane]]")
	}
	return policies, err
}
