package tables

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/evidence/report/safetycase"
)

const (
	libraryFile    = "faultinject/library.go"
	mechanismsFile = "event/mechanism.go"
	caseFile       = "internal/evidence/report/safetycase/case.toml"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// read gives a file of the repository.
func read(path string) string {
	return string(must(os.ReadFile(filepath.Join("..", "..", "..", path))))
}

// lacks lists what an entry lacks.
type lacks []string

func (l *lacks) unless(present bool, file, remedy string, args ...any) {
	if !present {
		*l = append(*l, file+": "+fmt.Sprintf(remedy, args...))
	}
}

func TestEveryFaultAndMechanismIsComplete(t *testing.T) {
	if alarms := falseAlarms(); len(alarms) > 0 { // Every fault would otherwise seem to behave wrongly.
		t.Fatalf("%s reports an error although no fault was injected: %s\n"+
			"If it remembers a value in RAM, see \"Adding a mechanism\" in docs/architecture.md.", alarms[0].Mechanism, alarms[0].Detail)
	}
	check := func(name string, lacking func() lacks) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, lack := range lacking() {
				t.Error(lack)
			}
		})
	}
	for _, fault := range faultinject.Library() {
		check("fault/"+fault.Name, func() lacks { return lacksOfFault(fault) })
	}
	for _, mechanism := range event.Mechanisms() {
		check("mechanism/"+string(mechanism), func() lacks { return lacksOfMechanism(mechanism.Info()) })
	}
}

var plainName = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)

func lacksOfFault(f faultinject.Fault) (l lacks) {
	found, _ := faultinject.Lookup(f.Name)
	l.unless(plainName.MatchString(f.Name) && found.Does == f.Does, libraryFile, "give it a name of its own, like key-stuck")
	l.unless(f.Does != "" && f.CaughtBy != "", libraryFile, "say in Does and CaughtBy what it does and what catches it")
	l.unless(f.Target != "", libraryFile, "give it a Target")
	l.unless(f.Mechanisms != 0 || f.Symptoms != 0 || f.Target == faultinject.Terminal,
		libraryFile, "give the Mechanisms, or for the link the Symptoms, that should reveal it")
	l.unless(f.Toggles == (f.Ends != ""), libraryFile, "give Ends exactly if it Toggles")
	for _, m := range event.Mechanisms() {
		named := regexp.MustCompile(`(^|[;,] | or )` + string(m) + `\b`).MatchString(f.CaughtBy)
		l.unless(!named || f.Mechanisms.Has(m), libraryFile, "CaughtBy names %s; add it to Mechanisms", m)
	}
	injects := func(mode safetycase.Failure) bool { return slices.Contains(mode.Faults, f.Name) }
	l.unless(f.OnWire || slices.ContainsFunc(must(safetycase.Load()).Failures, injects),
		caseFile, "add it to the faults of a [[failure]]")
	l.unless(strings.Contains(read("docs/faults.md"), "| `"+f.Name+"` | "+f.Does+" |"),
		"docs/faults.md", "run go test ./faultinject -update")
	return append(l, contradictions(f)...)
}

func lacksOfMechanism(info event.MechanismInfo) (l lacks) {
	name, argued := string(info.Name), must(safetycase.Load())
	sameKey := func(other event.Mechanism) bool { return other != info.Name && other.Info().Key == info.Key }
	l.unless(info.Does != "", mechanismsFile, "say in Does what it does")
	l.unless(regexp.MustCompile(`^[1-9a-z]$`).MatchString(info.Key) && !slices.ContainsFunc(event.Mechanisms(), sameKey),
		mechanismsFile, "give it a Key of its own: a small letter, or a digit other than 0")
	l.unless(slices.ContainsFunc(faultinject.Library(), func(f faultinject.Fault) bool { return f.Mechanisms.Has(info.Name) }),
		libraryFile, "add it to the Mechanisms of a fault that it catches")
	l.unless(hasSelfTest(info.Name), "dmi/detectors.go", "add a self-test, so that Start-up notices when its alarm line is broken")
	l.unless(slices.ContainsFunc(argued.Hazards, func(h safetycase.Hazard) bool { return slices.Contains(h.Mechanisms, name) }),
		caseFile, "add it to the mechanisms of a [[hazard]]")
	l.unless(slices.ContainsFunc(argued.Failures, func(f safetycase.Failure) bool { return slices.Contains(f.Mechanisms, name) }),
		caseFile, "add it to the mechanisms of a [[failure]]")
	l.unless(strings.Contains(read("docs/safety.md"), "\n| `"+name+"` | "), "docs/safety.md", "add a row to the table of mechanisms")
	return append(l, lacksOfScenario(info)...)
}

func TestWhatANewEntryLacksIsNamed(t *testing.T) {
	t.Parallel()
	edited := func(name string, edit func(*faultinject.Fault)) lacks {
		fault := must(faultinject.Lookup(name))
		edit(&fault)
		return lacksOfFault(fault)
	}
	for _, c := range []struct {
		lacks lacks
		want  []string
	}{
		{lacksOfFault(faultinject.Fault{Name: "new"}), []string{"Does", "Target", "Mechanisms", caseFile, "docs/faults.md", "never lands"}},
		{edited("key-stuck", func(f *faultinject.Fault) { f.Lasting = false }), []string{"set Lasting"}},
		{edited("hang", func(f *faultinject.Fault) { f.Lasting = true }), []string{"a restart cures it"}},
		{edited("detector-silent", func(f *faultinject.Fault) { f.Latent = false }), []string{"set Latent"}},
		{edited("hang", func(f *faultinject.Fault) { f.Mechanisms = event.SetOf(event.Flow) }), []string{"CaughtBy names", "watchdog caught it"}},
		{lacksOfMechanism(event.MechanismInfo{Name: "new", Key: "1"}),
			[]string{"Does", "Key", libraryFile, "dmi/detectors.go", "[[hazard]]", "[[failure]]", "docs/safety.md", "scenarios/"}},
		{lacksOfScenario(event.MechanismInfo{Name: event.Flow, Scenario: "watchdog"}), []string{"catch a fault", "the hazard"}},
	} {
		for _, want := range c.want {
			if all := strings.Join(c.lacks, "\n"); !strings.Contains(all, want) {
				t.Errorf("%q is not among:\n%s", want, all)
			}
		}
	}
}
