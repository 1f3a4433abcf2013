package linefile

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/evc"
)

func parseText(file, text string) (*evc.Line, error) {
	reading, err := Parse(file, []byte(text), Choices{})
	return reading.Line, err
}

func readLine(path string) (*evc.Line, error) {
	reading, err := Read(path, Choices{})
	return reading.Line, err
}

// outline spells a line as "FROM:KMH/PERMILLE ... END", then its stops and features.
func outline(line *evc.Line) string {
	var text strings.Builder
	for _, s := range line.Sections() {
		fmt.Fprintf(&text, "%.6g:%.4g/%.4g ", s.From, s.Limit, s.Gradient)
	}
	fmt.Fprintf(&text, "%.6g", line.Length())
	for _, stop := range line.Stops() {
		fmt.Fprintf(&text, ", %s@%.6g", stop.Name, stop.At)
	}
	for _, f := range line.Features() {
		fmt.Fprintf(&text, ", %v %.6g-%.6g", f.Kind, f.From, f.To)
		if f.Limit > 0 || f.Manual {
			fmt.Fprintf(&text, " %v %t", f.Limit, f.Manual)
		}
	}
	return text.String()
}

// fileCase is a file, and what must come of it.
type fileCase struct {
	name, text string
	flags      string // as on a command line; a leading #PART goes with the file's name
	refusal    string // a piece of the error
	// follow is the words before the commands of the advice that are then run, parted by "|".
	follow  string
	want    string // the outline, in the end
	warning string // a piece of the warnings, which must be none if this is empty
}

var shellWords = regexp.MustCompile(`'[^']*'|\S+`)

func run(command string) (Reading, error) {
	choices, path := choicesOf(command)
	return Read(path, choices)
}

// choicesOf reads a command line as a shell and evcsim would.
func choicesOf(command string) (c Choices, path string) {
	words := shellWords.FindAllString(command, -1)
	for i := 1; i+1 < len(words); i += 2 {
		switch value := strings.Trim(words[i+1], "'"); words[i] {
		case "--column":
			c.Columns = append(c.Columns, value)
		case "--from":
			c.From = value
		case "--to":
			c.To = value
		case "--default-speed":
			c.DefaultSpeed, _ = strconv.ParseFloat(value, 64)
		case "--via":
			c.Via = append(c.Via, value)
		}
	}
	return c, strings.Trim(words[0], "'")
}

func (c fileCase) check(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("line", []byte(c.text), 0o600); err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(c.flags, "#") {
		c.flags = " " + c.flags
	}
	reading, err := run("line" + c.flags)
	if c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)) {
		t.Fatalf("got %v, want the refusal %q", said(reading, err), c.refusal)
	}
	for when := range strings.FieldsFuncSeq(c.follow, func(c rune) bool { return c == '|' }) {
		advice := regexp.MustCompile(regexp.QuoteMeta(when) + `.*: evcsim check (.*)`).FindStringSubmatch(fmt.Sprint(err))
		if advice == nil {
			t.Fatalf("no advice %q in: %v", when, said(reading, err))
		}
		reading, err = run(advice[1])
	}
	if c.want == "" {
		return
	}
	if got := said(reading, err); got != c.want {
		t.Fatalf("got  %s\nwant %s", got, c.want)
	}
	if all := strings.Join(reading.Warnings, "\n"); !strings.Contains(all, c.warning) || c.warning == "" && all != "" {
		t.Errorf("the warnings are %q, want %q", all, c.warning)
	}
}

func said(r Reading, err error) string {
	if err != nil {
		return err.Error()
	}
	return outline(r.Line)
}

func checkAll(t *testing.T, trials []fileCase) {
	for _, c := range trials {
		t.Run(c.name, c.check)
	}
}

func TestOneFileOfEachKind(t *testing.T) {
	for _, c := range []fileCase{
		{name: "units-row.csv", refusal: "in km/h and in mph", follow: "in mph|in %", want: "0:64.37/0 900:120.7/12 3400:80.47/-8 5000"},
		{name: "steigung.csv", refusal: `"Steigung" has no unit`, follow: "in ‰", want: "0:60/0 700:100/12.5 2900:80/-18 4600"},
		{name: "end-column.csv", want: "0:80/0 1200:120/5 3800:40/-10 6000"},
		{name: "other-units.csv", want: "0:80/0 35200:140/6 96400:110/-11 142500"},
		{name: "posts-fr.csv", want: "0:60/0 755:110/8.5 3525:110/-4 4675:90/-12.5 7255, Valbrune@0, Pont-Sauvel@3525, Roche-Aubert@7255"},
		{name: "posts-de.csv", want: "0:80/0 755:120/6.5 3905:100/-3 7300, Ahlgrund@0, Mühlwinkel@3905, Tiefenrode@7300"},
		{name: "from-to-it.csv", want: "0:60/0 1450:135/7.5 4200:105/-11 6980:30/0 7500"},
		{name: "everyday.csv", want: "0:48.28/0 804.672:112.7/5 3621.02:80.47/-10 6437.38, Harrowfen@0, Cold Tarn@3621.02, Wexcombe Bay@6437.38"},
		{name: "two-tables.csv", want: "0:60/0 800:140/0 1500:140/9 3100:140/-6.5 4300:80/-6.5 5500"},
		{name: "workbook.xlsx", want: "0:50/0 800:120/0 1700:120/12 3900:120/-4.5 5150:70/-4.5 6400"},
		{name: "railml2.xml", want: "0:60/0 650:120/0 1100:120/7.5 3000:120/-4 4400:80/-4 5200, Eschweide@0, Moorkrug@5200"},
		{name: "railml2.xml", flags: "--from moorkrug --to Eschweide", want: "0:140/4 2200:140/-7.5 4100:140/0 4550:40/0 5200, Moorkrug@0, Eschweide@5200"},
		{name: "railml3.xml", want: "0:70/5 600:130/5 2000:130/-9.5 4500, Birkholt@2500"},
		{name: "railml3.xml", flags: "--from n2 --to n1", want: "0:130/9.5 1100:50/9.5 1500:130/9.5 2500:130/-5 3900:70/-5 4500, Birkholt@2000"},
		{name: "railjson.json", want: "0:120/0 500:120/6 2500:120/0 3300:120/-11 3900:60/-11 4300, Les Aulnais@2000", warning: `only for "freight"`},
		{name: "railjson.json", flags: "--from east", want: "0:60/11 400:120/11 1000:120/0 1800:120/-6 3600:40/-6 3800:40/0 4300, Les Aulnais@2300", warning: "freight"},

		{name: "switch2.xml", flags: "--from main@begin --to loop@end", want: "0:120/0 2000:40/0 2040:100/0 3000, Alder@100, Birch@2300"},
		{name: "switch2.xml", flags: "--from main@begin --to main@end", want: "0:120/0 3000, Alder@100, Birch@2300"},
		{name: "switch2.xml", flags: "--from Alder --to Birch", want: "0:120/0 2200, Alder@0, Birch@2200", warning: `by "loop"`},
		{name: "switch2.xml", flags: "--from Alder --to Birch --via loop", want: "0:120/0 1900:40/0 1940:100/0 2200, Alder@0, Birch@2200"},
		{name: "switch3.xml", flags: "--from in@begin --to loop@end", want: "0:120/0 2000:50/0 2040:120/0 2900"},
		{name: "switch3.xml", flags: "--from loop@end --to in@begin", want: "0:120/0 860:50/0 900:120/0 2900"},
		{name: "switch3.xml", flags: "--from in@begin --to main@end", want: "0:120/0 3000"},
		{name: "late-limit.xml", refusal: "--from in@400 --to main@end", follow: "for 2600 m", want: "0:120/0 2600"},
		{name: "tilting.xml", flags: "#tilting", want: "0:90/0 1000:115/0 4000:90/0 6000"},
		{name: "tilting.xml", want: "0:90/0 6000", warning: `only for "tilting"`},
		{name: "profile-each.xml", refusal: "choose one", follow: "in turn", want: "0:140/0 2500:60/0 6000"},
		{name: "profile-each.xml", flags: "#all --from t@end", want: "0:60/0 3500:140/0 6000"},
		{name: "vmax31.xml", flags: "--from in@begin --to main@end", want: "0:120/0 3000"},
		{name: "sketch.csv", want: "0:60/0 400:70/5 1000:60/0 1500", warning: "row 11: this row stands 6 rows below the table"},
		{name: "two-lines.csv", refusal: `row 4: the column "Line" changes`, follow: `"Upland"`, want: "0:70/0 800:50/0 2000"},
		{name: "destination.csv", want: "0:80/0 4200:100/0 7300:60/0 12800, Birch@4200, Cedar@7300, Damson@12800"},
		{name: "side.csv", want: "0:50/0 500:70/0 1400:50/0 1800", warning: `"Station side" does not seem to hold the names of stops`},
		{name: "ratio.csv", refusal: "has no unit", follow: "in m/m", want: "0:80/5 1200:120/12 2400:100/-4 5000"},
		{name: "nodes.csv", refusal: "if it is something else", follow: `"X" holds it|in km`, want: "0:120/0 400:120/2 1500:80/0 2100", warning: "Node"},
		{name: "limit-from.csv", refusal: `"limit_from" has no unit`, follow: "in m", want: "0:80/0 1800:120/0 5200"},
		{name: "open-data.csv", want: "0:90/0 12400:160/0 20000:110/0 31250", warning: `"X_A" has numbers`},
		{name: "thousands.xlsx", want: "0:80/0 1200:120/0 2400:30/0 2600:120/0 5000", warning: "divides by 1000"},
		{name: "metres-shown-as-km.xlsx", want: "0:80/0 1250:120/-2.5 3000:100/4 4200, Alder@0, Birch@4200", warning: "divides by 1000"},
		{name: "metres-with-literal-point.xlsx", want: "0:80/0 1250:120/-2.5 3000:100/4 4200, Alder@0, Birch@4200", warning: "divides by 1000"},
		{name: "struck.xlsx", want: "0:80/0 1200:120/0 2400:30/0 2600:120/0 5000", warning: "rows 4 and 5 are struck through"},
	} {
		text, err := os.ReadFile(filepath.Join("testdata", "kinds", c.name))
		if err != nil {
			t.Fatal(err)
		}
		c.text = string(text)
		t.Run(c.name, c.check)
	}
}
