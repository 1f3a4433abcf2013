package linefile

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

// Every sample under testdata describes this line.
var sample = []evc.Section{
	{From: 0, To: 1250.5, Limit: 80}, {From: 1250.5, To: 2000, Limit: 120, Gradient: -2.5},
	{From: 2000, To: 3500, Limit: 120, Gradient: 4}, {From: 3500, To: 4200, Limit: 62.5, Gradient: 4},
}

func TestEveryFormatAndVersion(t *testing.T) {
	const unnamed = "[{0 } {2000 } {4200 }]"
	for file, stops := range map[string]string{
		"line.csv":          "[{0 Köhlbrück} {2000 Mill, Upper} {4200 Pré-Fleuri}]",
		"ttobench-1.0.json": unnamed, "ttobench-1.1.json": unnamed, "ttobench-1.2.json": unnamed,
		"path-2022.04.yaml": "[]", "path-2022.05.json": "[]", "path-2024.07.yaml": "[]",
	} {
		line, err := readLine(filepath.Join("testdata", file))
		if err != nil {
			t.Error(err)
		} else if !slices.Equal(line.Sections(), sample) || fmt.Sprint(line.Stops()) != stops {
			t.Errorf("%s: %v with stops %v", file, line.Sections(), line.Stops())
		}
	}
}

func TestCSVAsPeopleSaveIt(t *testing.T) {
	for name, text := range map[string]string{
		"semicolons, a title, blank rows, another order": "My line;;\n;;\nSTOP;Gradient (‰);Speed km/h;Position_M\n" +
			";0;80;0\n;;;\n;-2,5;120;1250,5\n\nx;4;120;2000\n;4;62,5;3500\n;;;4200\n;;;\n",
		"grouped thousands": "sep=;\nposition_m;speed_kmh;gradient_permille;stop\n" +
			"0;80;0;\n1.250,5;120;−2,5;\n2.000;120;4;ja\n3 500;62,5;4;nein\n4'200;62,5;0;\n",
		"quoted, with units and notes": "position_m, speed_kmh, gradient_permille, stop, note\n" +
			"0 m, 80 km/h,,,\n\"1,250.5\", 120, -2.5 ‰,,\"two\nlines\"\n# a comment\n\"2,000\",120,+4,TRUE,\n3.5E+03,62.5,4,0,\n4200,,,,end\n",
		"tabs, and a row for the stop alone": "position_m\tspeed_kmh\tgradient_permille\tstop\n" +
			"[m]\t[km/h]\t-\t\n100\t80\t0\t\n1350.5\t120\t-2.5\t\n2100\t120\t4\t\n2100.001\t\t\t1\n3600\t62.5\t4\t\n4300\t0\t\t\n",
	} {
		line, err := parseText("a.csv", text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if stops := line.Stops(); !slices.Equal(line.Sections(), sample) || len(stops) != 1 || int(stops[0].At) != 2000 || stops[0].Name != "" {
			t.Errorf("%s: %v with stops %v", name, line.Sections(), stops)
		}
	}
}

// Verifies: SR-19.
func TestNamesAreMadeHarmless(t *testing.T) {
	line, err := parseText("a\x1b.csv", "position_m,speed_kmh,stop\n0,80,\"Zu\u0308rich\n\x1b[2J\u202e\u009b\"\n500,80,\n")
	if err != nil || line.Name() != "a?" || line.Stops()[0].Name != "Zürich ?[2J??" {
		t.Errorf("got %+v, %v", line, err)
	}
	if _, err = parseText("a.csv", "position_m,speed_kmh\n0,\x1b[2J\n500,80\n"); err == nil || strings.Contains(err.Error(), "\x1b") {
		t.Errorf("got %q", err)
	}
}

const (
	header = "position_m,speed_kmh,gradient_permille,stop\n"
	track  = `{"stops": [0, 900], "speed limits": [[0, 80]]`
	path   = "paths:\n- id: a\n  characteristic_sections:\n"
)

func TestWhatIsWrongOrAmbiguousIsRefusedWithItsPlace(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{"a.csv", " \n", "a.csv: the file is empty"},
		{"a.csv", "0,80\n900,80\n", "is a header above rows of numbers; add one such as position_m,speed_kmh"},
		{"a.csv", "position_m,note\n0,fast\n", "row 1: the column speed_kmh is missing"},
		{"a.csv", "position_m,speed_kmh,Speed_kmh\n", "row 1: there are two columns for the speed limit"},
		{"a.csv", header + "0,80\n", "row 1: a line needs at least two rows"},
		{"a.csv", "position_m;speed_kmh\n0;80\n1.500;80\n", `row 3: position_m is "1.500", which could be 1500 or a little over 1`},
		{"a.csv", "position_m,speed_kmh\n0,80\n\"1,500\",80\n", `row 3: position_m is "1,500", which could be 1500`},
		{"a.csv", "position_m,speed_kmh\n0,80\n900,5,80\n", "row 3: the row has 3 cells and the header 2"},
		{"a.csv", header + "0,80,2,5,\n900,80,0,\n", `row 2: stop is "5"`},
		{"a.csv", header + "0,80,2,1,\n900,80,0,\n", `row 2: stop is "1"`},
		{"a.csv", header + "0,80,5,\n400,80,,\n900,80,0,\n", "row 3: gradient_permille is empty, which could mean level or still 5"},
		{"a.csv", header + "0,80,0,\n400,,0,\n900,80,0,\n", "row 3: speed_kmh is empty"},
		{"a.csv", header + "0,80,0,\n,60,0,\n900,80,0,\n", "row 3: position_m is empty"},
		{"a.csv", header + "0,80,0,\n\n900,80,0,\n900,60,0,\n", "row 5: position 900 m follows 900 m; each must rise"},
		{"a.csv", header + "0,NaN,0,\n900,80,0,\n", `row 2: speed_kmh is "NaN"; it must be a number`},
		{"a.csv", header + "0,80,1%,\n900,80,0,\n", `row 2: gradient_permille is "1%"`},
		{"a.csv", header + "0,80,0,\"Mill\n900,80,0,\n", "row 2: a quotation mark is out of place"},
		{"a.csv", header + "0,80,0,\n4.2,80,0,\n", "row 3: the line is 4.2 m long"},
		{"a.json", "{\n\"stops\": [0, 900],\n}", "line 3: this is not valid JSON"},
		{"a.json", track + "\n", "line 1: this is not valid JSON"},
		{"a.json", track + "}\n{}", "line 2: there is more after"},
		{"a.json", "[1]", "neither a TTOBench track"},
		{"a.json", track + ",\n\"gradient\": []}", `line 2: unknown key "gradient"; did you mean "gradients"?`},
		{"a.json", track + ",\n\"stops\": [0, 500]}", `line 2: "stops" is given twice`},
		{"a.json", track + `, "gradients": [[10, 1]]}`, "the first position is 10; it must be 0"},
		{"a.json", track + `, "gradients": [[0, 1], [950, 2]]}`, "position 950 m is beyond the last stop"},
		{"a.json", track + `, "gradients": [[0, 1, 5]]}`, "an entry must be [position, slope]"},
		{"a.json", track + `, "gradients": [[0, null]]}`, "the slope is empty"},
		{"a.json", track + `, "gradients": {"values": []}}`, `"units" is missing`},
		{"a.json", `{"stops": {"unit": "mi", "values": [0, 9]}}`, `the unit of position is "mi"; it must be km or m`},
		{"a.json", track + `, "metadata": {"library version": "TTOBench v2.0"}}`, "this release reads TTOBench v1.0 to v1.2"},
		{"a.json", strings.Repeat("[", 1e6), "nested deeper than the limit of 32"},
		{"a.yaml", "a: " + strings.Repeat("[", 1e4), "nested deeper than the limit of 32"},
		{"a.yaml", strings.Repeat("- ", 1e4), "nested deeper than the limit of 32"},
		{"a.yaml", strings.Repeat("#", tree.MaxYAMLBytes+1), "larger than the limit"},
		{"a.yaml", "a: " + strings.Repeat("!t ", 50), "line 1: a value has more than"},
		{"a.yaml", strings.Repeat("k", 300) + ": 1", "a key is longer than the limit"},
		{"a.yaml", strings.Repeat("k: 1\n", 300), "line 201: a mapping has more than the limit of 200 keys"},
		{"a.yaml", strings.Repeat("-\n", 2000), "empty values"},
		{"a.yaml", strings.Repeat("- {a}\n", 2000), "empty values"},
		{"a.csv", header + strings.Repeat(",", tree.MaxLineBytes+1), "row 2: it is longer than the limit of 64 KiB"},
		{"a.yaml", "# nothing\n", "holds no values"},
		{"a.yaml", "paths: [\n", "line 1: this is not valid YAML"},
		{"a.yaml", "paths: []\n---\npaths: []\n", "line 3: a second document"},
		{"a.yaml", "schema_version: '2031.01'\npaths: []\n", "line 1: the schema version is"},
		{"a.yaml", path + "  - [0, 80, 0]\n  - [500, 80, 0]\n  - [400, 80, 0]\n  - [900, 80, 0]\n", "line 6: position 400 follows 500"},
		{"a.yaml", path + "  - {position: 0, resistance: 1}\n  - {position: 900}\n", "line 4: the first row has no speed"},
		{"a.yaml", path + "  - {position: 0, speed: 80, resistence: 1}\n  - {position: 900}\n", `did you mean "resistance"?`},
		{"a.yaml", path + "  - {position: 0, speed: *v}\n  - {position: 900}\n", `line 4: the alias "v" has no anchor`},
		{"a.yaml", path + "  - &a {position: 0, speed: 80}\n  - {<<: *a, position: 900}\n", "line 5: merge keys"},
	} {
		if _, err := parseText(c.file, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80q:\n got %v\nwant %s", c.text, err, c.want)
		}
	}
}

func TestProblemsAreReportedTogetherAndInOrder(t *testing.T) {
	_, err := parseText("a.csv", header+"0,0,0,\n100,80,300,\n200,80,0,,x\nend,80,0,\n")
	want := `a.csv: row 2: the speed limit is 0 km/h; it must be from 5 to 600
a.csv: row 3: the gradient is 300 ‰; it must be from -254 to 254
a.csv: row 4: the row has 5 cells and the header 4; put a cell that holds ',' in quotation marks
a.csv: row 5: position_m is "end"; it must be a number`
	if fmt.Sprint(err) != want {
		t.Errorf("got:\n%v", err)
	}
	_, err = parseText("a.csv", header+strings.Repeat("a,b\n", 1000))
	if lines := strings.Split(fmt.Sprint(err), "\n"); len(lines) != remarks.Max+1 {
		t.Errorf("%d lines of problems", len(lines))
	}
}

func TestAliasesAreNotExpanded(t *testing.T) {
	text := "a0: &a0 [x, x]\n"
	for i := 1; i <= 60; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	if _, err := parseText("a.yaml", text+path+"  - [0, 80, 0]\n  - [900, 80, 0]\n"); err != nil {
		t.Error(err)
	}
}

func TestOneOfSeveralPathsIsChosenByItsID(t *testing.T) {
	file := filepath.Join(t.TempDir(), "two.yaml")
	text := path + "  - [0, 80, 0]\n  - [900, 80, 0]\n- id: b\n  characteristic_sections: [[0, 60, 0], [700, 60, 0]]\n"
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if line, err := readLine(file + "#b"); err != nil || line.Length() != 700 {
		t.Errorf("got %v, %v", line, err)
	}
	for _, name := range []string{file, file + "#c"} {
		if _, err := readLine(name); err == nil || !strings.Contains(err.Error(), `the IDs include "a", "b"`) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	files, _ := filepath.Glob("testdata/*.*")
	kinds, _ := filepath.Glob("testdata/kinds/*.*")
	for _, c := range tables {
		f.Add(c.text)
	}
	for _, c := range networks {
		f.Add(c.text)
	}
	for _, file := range append(files, kinds...) {
		text, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		line, err := parseText("a", text)
		if (line == nil) == (err == nil) || err != nil && (!strings.HasPrefix(err.Error(), "a: ") || strings.Contains(err.Error(), "\x1b")) {
			t.Errorf("got %v, %q", line, err)
		}
	})
}
