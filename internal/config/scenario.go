package config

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

// Scenario is a simulated run: its settings, what is done when, and what should come of it.
type Scenario struct {
	Settings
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

// DefaultScenario is a free run, in which nothing is arranged.
func DefaultScenario() Scenario { return Scenario{Settings: DefaultSettings(), Seed: 1} }

// ReadScenario reads a scenario file. Its error lists every problem of the file.
func ReadScenario(path string) (Scenario, error) {
	text, err := textfile.Read(path, tomlBytesMax)
	if err != nil {
		return Scenario{}, err
	}
	return ParseScenario(path, text)
}

// ParseScenario reads the text of the scenario file at path.
func ParseScenario(path, text string) (Scenario, error) {
	if len(text) > tomlBytesMax {
		return Scenario{}, fmt.Errorf("%s: the text is larger than the limit of %d MiB", path, tomlBytesMax>>20)
	}
	top, err := parseTOML(path, text, scenarioFormat)
	if err != nil {
		return Scenario{}, err
	}
	s := DefaultScenario()
	for _, setting := range s.heading() {
		setting.read(top)
	}
	s.read(top, filepath.Dir(path))
	for _, lane := range top.array("lane") {
		s.readLane(lane)
	}
	for _, step := range top.array("step") {
		s.readStep(step)
	}
	slices.SortStableFunc(s.Cues, func(a, b sim.Cue) int { return cmp.Compare(a.At, b.At) })
	if format, _ := top.values["format"].(int64); format < 2 {
		s.predateGuard()
	}
	for _, expect := range top.array("expect") {
		s.readExpectation(expect)
	}
	if len(top.values) == 0 {
		return Scenario{}, fmt.Errorf("%s: the file is empty; 'dmi scenarios spare' prints one to start from", path)
	}
	return s, top.doc.finish()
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
func (s *Scenario) heading() []setting {
	spellPolicy := func(policy modes.Policy) string { return spellText(policy.String()) }
	return []setting{
		bind("title", &s.Title, asProse, spellText, ""),
		bind("seed", &s.Seed, asSeed, spellSeed, ""),
		bind("duration", &s.Duration, asMoment, spellDuration, ""),
		boolean("spare", &s.Spare, ""),
		bind("without", &s.Without, asMechanisms, spellMechanisms, ""),
		bind("compare", &s.Compare, asPolicies, spellList(spellPolicy), ""),
	}
}

// TOML writes a file for the folder dir, which reads back as s. It leaves out the defaults.
func (s Scenario) TOML(dir string) string {
	var file strings.Builder
	plain := DefaultScenario()
	s.Line = seenFrom(dir, s.Line)
	fmt.Fprintf(&file, "format = %d\n%s", scenarioFormat, differences(s.heading(), plain.heading()))
	for i, section := range s.sections() {
		keys := differences(section.settings, plain.sections()[i].settings)
		if keys != "" && section.name != "" {
			fmt.Fprintf(&file, "\n[%s]\n", section.name)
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

func differences(settings, defaults []setting) (lines string) {
	for i, setting := range settings {
		if value := setting.spell(); value != defaults[i].spell() {
			lines += assignment(setting.key, value)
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

var asMoment = asDuration(0, scenarioTimeMax)

// asProse takes a text on one line or several.
//
// Implements: SR-19.
func asProse(value any) (string, error) {
	text, err := asText(value)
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
		return 0, fmt.Errorf("%s is not a whole number from 0 up", show(value))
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
	names, err := asList(`["duplicate", "readback"]`, asText)(value)
	if err != nil {
		return 0, err
	}
	return unit.ParseMechanisms(strings.Join(names, ","))
}

func spellMechanisms(set event.MechanismSet) string {
	return spellList(spellText)(strings.FieldsFunc(set.String(), func(r rune) bool { return r == ',' }))
}

func asPolicies(value any) ([]modes.Policy, error) {
	policies, err := asList(`["count", "alpha-count"]`, Policies.convert)(value)
	if err == nil && len(slices.Compact(slices.Sorted(slices.Values(policies)))) < len(policies) {
		err = errors.New("a policy is named twice; to compare it with itself under other parameters, add a [[lane]]")
	}
	return policies, err
}
