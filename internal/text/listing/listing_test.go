package listing

import (
	"strings"
	"testing"
)

func TestColumnsLineUpByTheirWidthOnTheScreen(t *testing.T) {
	got := Indent(Table([]string{"stop", "km"}, [][]string{{"新大阪", "1"}, {"Olten", "22\nand more"}}))
	want := `  stop    km
  ────    ──
  新大阪  1
  Olten   22
          and more
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestACellCannotSteerTheTerminal(t *testing.T) {
	for _, got := range []string{Table(nil, [][]string{{"a\x1b[2J", "b"}}), List("a\x1b[2J", "b")} {
		if strings.Contains(got, "\x1b") || !strings.Contains(got, " b\n") {
			t.Errorf("%q", got)
		}
	}
}
