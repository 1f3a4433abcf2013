package catalog

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/evidence/chart"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
)

// Race detector: this test gives the work of every study to the pool of workers.
func TestEverySectionIsWhole(t *testing.T) {
	sections, err := Sections(studytest.Run(t))
	if err != nil || len(sections) != len(Studies()) {
		t.Fatalf("%d sections, error %v", len(sections), err)
	}
	for i, section := range sections {
		compared := Studies()[i].Name == "policy" || strings.Contains(strings.Join(section.Tables[0].Columns, ""), "Published")
		if len(section.Text) == 0 || len(section.Charts) == 0 || !compared {
			t.Errorf("%s lacks text, a chart or the published figures", section.Title)
		}
		for _, table := range section.Tables {
			for _, row := range table.Rows {
				if len(row) != len(table.Columns) {
					t.Errorf("%s: the row %q does not fit %q", section.Title, row, table.Columns)
				}
			}
		}
		if svg, err := chart.SVG(section.Charts[0]); err != nil || strings.Contains(svg+section.Terminal(), "NaN") {
			t.Errorf("%s: error %v, or NaN in the output", section.Title, err)
		}
	}
}

var update = flag.Bool("update", false, "rewrite the lists of parameters in the manual")

// parameterList gives each flag with its default. The meanings are left to --help.
func parameterList(s study.Study) string {
	var flags []string
	for _, p := range s.New().Params() {
		if !p.Setting {
			flags = append(flags, "`--"+strings.TrimSpace(p.Name+" "+p.Default())+"`")
		}
	}
	return fmt.Sprintf("<!-- %s -->\nFlags: %s.\n", s.Name, strings.Join(flags, ", "))
}

func TestTheManualListsEveryParameter(t *testing.T) {
	const path = "../../../../docs/studies.md"
	manual, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(manual), "\r\n", "\n")
	for _, s := range Studies() {
		if *update {
			text = regexp.MustCompile(`<!-- `+s.Name+` -->\n(.+\n)*`).ReplaceAllLiteralString(text, parameterList(s))
		}
		if !strings.Contains(text, parameterList(s)+"\n") {
			t.Errorf("the list of %s is out of date; run go test ./internal/evidence/study/catalog -update", s.Name)
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func BenchmarkSections(b *testing.B) {
	for b.Loop() {
		if _, err := Sections(study.Run{Context: b.Context(), Seed: 1}); err != nil {
			b.Fatal(err)
		}
	}
}
