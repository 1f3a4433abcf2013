package scenario

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

const scenarioSample = "testdata/scenario-format1.toml"

func textOf(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// inFormat2 says in so many words what format 1 implies: the guard goes off with any other mechanism.
var inFormat2 = strings.NewReplacer("format = 1", "format = 2", `"flow"]`, `"flow", "guard"]`)

func TestTheFirstScenarioFormatIsReadAndWrittenAlike(t *testing.T) {
	s, err := Read(scenarioSample)
	if err != nil {
		t.Fatal(err)
	}
	if s.Seed != 7 || s.Policy != modes.AlphaCount || s.Line != filepath.Join("testdata", "lines", "hill.csv") ||
		s.Cues[3] != (sim.Cue{At: 2 * time.Second, Command: bench.Replace{Unit: event.Spare}}) ||
		s.Cues[11].Command != (bench.Press{Unit: event.DMI, Key: board.Touch(79, 29)}) {
		t.Errorf("%+v", s)
	}
	if again := s.TOML("testdata"); again != inFormat2.Replace(textOf(t, scenarioSample)) {
		t.Error(again)
	}
	if elsewhere, _ := Parse("x", s.TOML(t.TempDir())); !filepath.IsAbs(elsewhere.Line) {
		t.Errorf("from another folder the line is %q", elsewhere.Line)
	}
}

func TestAScenarioFromAWindowsEditorReadsTheSame(t *testing.T) {
	path := filepath.Join(t.TempDir(), "windows.toml")
	clean := textOf(t, scenarioSample)
	var data []byte
	for _, code := range utf16.Encode([]rune("\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"))) {
		data = append(data, byte(code), byte(code>>8))
	}
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	want, _ := Parse(path, clean)
	if got, err := Read(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestStepsMayStandInAnyOrder(t *testing.T) {
	s, err := Parse("x", `step = [{at = "2s", inject = "hang", replace = true}, {at = "1s", caption = """two
	  lines"""}]`)
	want := []sim.Cue{
		{At: time.Second, Command: bench.Narrate{Text: "two lines"}},
		{At: 2 * time.Second, Command: bench.Replace{Unit: event.DMI}},
		{At: 2 * time.Second, Command: bench.Inject{Unit: event.DMI, Fault: "hang"}},
	}
	if err != nil || !reflect.DeepEqual(s.Cues, want) {
		t.Error(s.Cues, err)
	}
}

// Verifies: SR-19.
func TestEveryProblemOfAScenarioIsReportedAtItsLine(t *testing.T) {
	lines := [][2]string{
		{`titel = "x"`, `"title"`},
		{`seed = -1`, "from 0 up"},
		{`duration = "10s"`, ""},
		{`without = ["read-back"]`, `"readback"`},
		{`compare = ["never", "never"]`, "named twice"},
		{`line = "a.csv"`, "belongs under [evc]"},
		{`policy = "never"`, "belongs under [restart]"},
		{`[[step]]`, "step[1].at: missing"},
		{`inject = "speed-flop"`, `"speed-flip"`},
		{`caption = "\u001b[2J"`, "control character"},
		{`speed = 0`, "out of range"},
		{`press = [81, 1]`, "[column, row]"},
		{`replace = false`, "write true"},
		{`unit = "spare"`, "spare = true"},
		{`[[step]]`, ""},
		{`at = "11s"`, "after the end of the run"},
		{`caption = "` + strings.Repeat("x", proseMax+1) + `"`, "the limit is 300"},
		{`[[step]]`, ""},
		{`at = "1s"`, "nothing is done"},
		{`[[step]]`, ""},
		{`at = "1s"`, ""},
		{`every = "2s"`, "nothing is there to repeat"},
		{`[[step]]`, ""},
		{`at = "1s"`, ""},
		{`inject = "hang"`, ""},
		{`every = "~0s"`, "out of range"},
		{`[[lane]]`, "might never reach Safe"},
		{`reward_after = "1s"`, ""},
		{`alpha_treshold = 5`, `"alpha_threshold"`},
		{`[[expect]]`, ""},
		{`lane = "cont"`, `"count"`},
		{`event = "eror"`, `"error"`},
		{`mechanism = "march"`, ""},
		{`after = "10s"`, "leaves no time"},
		{`[[expect]]`, ""},
		{`event = "mode"`, ""},
		{`to = "save"`, `"safe"`},
		{`mechanism = "march"`, "no such field; use from, to"},
		{`policy = "count"`, "not among the policies compared"},
		{`before = "0s"`, "leaves no time"},
		{`count = -1`, "out of range"},
	}
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(line[0] + "\n")
	}
	_, err := Parse("bad.toml", text.String())
	for i, line := range lines {
		told := regexp.MustCompile("bad.toml: line " + tomlfile.SpellPlain(i+1) + ": .*").FindString(err.Error())
		if !strings.Contains(told, line[1]) || (told == "") != (line[1] == "") {
			t.Errorf("%.40s: want %q, got %q", line[0], line[1], told)
		}
	}
}

func TestWhatIsNoScenarioIsRefusedWhole(t *testing.T) {
	for text, want := range map[string]string{
		"# Nothing\n":           "the file is empty",
		"format = 3\nnew = 1":   "newer release",
		"[step]\nat = \"1s\"":   "two brackets",
		"step = [1]":            "two brackets",
		`duration = "100h1s"`:   "out of range",
		"[[expect]]\ncount = 0": "event: missing",
	} {
		if _, err := Parse("x", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: want %q, got %v", text, want, err)
		}
	}
}

func TestTheManualHasEveryKeyOfAScenario(t *testing.T) {
	page := textOf(t, "../../../docs/scenarios.md") + textOf(t, "../../../docs/evc.md") // which lists the commands
	var wanted []string
	for _, setting := range new(Scenario).heading() {
		wanted = append(wanted, "| `"+setting.Key+"` |")
	}
	for _, action := range actions {
		wanted = append(wanted, "| `"+action.key+"` |")
	}
	for _, word := range trainCommands.Words() {
		wanted = append(wanted, "`"+word+"`")
	}
	for kind := range expectable() {
		wanted = append(wanted, "| `"+kind+"` |")
	}
	for _, text := range wanted {
		if !strings.Contains(page, text) {
			t.Errorf("docs/scenarios.md lacks %s", text)
		}
	}
}

func FuzzAScenarioThatIsReadCanBeWrittenBack(f *testing.F) {
	f.Add(textOf(f, scenarioSample))
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse("x", text)
		if err != nil {
			return
		}
		again, err := Parse("x", s.TOML("."))
		if err != nil || !reflect.DeepEqual(again.Cues, s.Cues) || !reflect.DeepEqual(again.Expectations, s.Expectations) {
			t.Errorf("%v\n%s", err, s.TOML("."))
		}
	})
}
