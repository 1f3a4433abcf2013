package table

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// Whole files are tested in package linefile. These tests are for the parts.

func TestAHeadingGivesARoleAndHowSureItIs(t *testing.T) {
	for text, want := range map[string]struct {
		role role
		rank rank
	}{
		"Speed (km/h)": {speed, canonical}, "zul. Geschw.": {speed, plain}, "V_MAX": {speed, plain},
		"Average speed": {speed, doubtful}, "Speed rango A": {speed, partlyKnown}, "Arrival speed": {speed, partlyKnown},
		"von km": {position, plain}, "PKF": {end, plain}, "Distance": {position, weak}, "Longueur (m)": {length, plain},
		"Gefälle ‰": {fall, plain}, "gradeint": {gradient, doubtful}, "Zielbahnhof": {arrival, plain},
		"Station": {stop, plain}, "Radius (m)": {unused, noRank}, "X_WGS84": {unused, noRank}, "": {unused, noRank},
	} {
		if role, rank := readHeading(text).meaning(); role != want.role || rank != want.rank {
			t.Errorf("%q is %s with rank %d, want %s with rank %d", text, role, rank, want.role, want.rank)
		}
	}
}

func TestOnlySomeHeadingsNameALine(t *testing.T) {
	for title, want := range map[string]bool{
		"Line": true, "CODE_LIGNE": true, "Strecken-Nr.": true, "Streckennummer": true, "Track no.": true, "lineName": true,
		"Line type": false, "Name": false, "Block": false, "": false,
	} {
		if got := namesALine(title); got != want {
			t.Errorf("%q: got %t", title, got)
		}
	}
}

func TestANumberIsReadOnlyIfItHasOneMeaning(t *testing.T) {
	for _, c := range []struct {
		text, mark string
		want       float64 // NaN if it is not read
	}{
		{"12.5", "", 12.5}, {"12,5", ".", 12.5}, {"1 250,5", "", 1250.5}, {"1'250", "", 1250}, {"−3", "", -3}, {"0.125", "", 0.125},
		{"1,234,567", "", 1234567}, {"1.250", ".", 1.25}, {"1.250", ",", 1250}, {"1.250", "", math.NaN()},
		{"1,25,0", "", math.NaN()}, {"NaN", "", math.NaN()}, {"", "", math.NaN()},
	} {
		if got, ok := ParseNumber(c.text, c.mark); ok == math.IsNaN(c.want) || ok && got != c.want {
			t.Errorf("%q with the mark %q: got %v, %t", c.text, c.mark, got, ok)
		}
	}
}

func TestACellIsSplitIntoNumberUnitAndSign(t *testing.T) {
	for text, want := range map[string]quantity{
		"80 km/h": {"80", kmh, 0}, "-2,5‰": {"-2,5", permille, 0}, "1 in 200 F": {"200", oneIn, -1},
		"rising 0.5 %": {"0.5", percent, 1}, "level": {"0", noUnit, 0},
	} {
		if got, ok := splitCell(text); got != want || !ok {
			t.Errorf("%q: got %+v, %t", text, got, ok)
		}
	}
	if got, ok := splitCell("80 knots"); ok {
		t.Errorf("an unknown unit gave %+v", got)
	}
}

func TestEveryMeaningCanBeChosenAsItIsSpelled(t *testing.T) {
	for r := range lineName {
		for u := range unitCount {
			c, err := parseChoice("a=b=" + spell(r, u))
			if err != nil || c.column != "a=b" || spell(c.role, c.unit) != spell(r, u) {
				t.Errorf("%s: got %+v, %v", spell(r, u), c, err)
			}
		}
	}
	if c, err := parseChoice("Line=only:a=b"); err != nil || c.role != lineName || c.only != "a=b" {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestRowsKeepTheNumbersOfTheirLines(t *testing.T) {
	var got []string
	for _, row := range SplitCSV("a \"title\n\na;\"b\nc\"\n---;---\n 1 ;2\n", ';') {
		got = append(got, fmt.Sprintf("%d %t %q", row.Number, row.Broken, row.texts()))
	}
	if want := `1 true []|3 false ["a" "b\nc"]|6 false ["1" "2"]`; strings.Join(got, "|") != want {
		t.Errorf("got %s", got)
	}
}

func TestRowsAreListedInShort(t *testing.T) {
	for want, numbers := range map[string][]int{
		"row 4": {4}, "rows 4 and 5": {4, 5}, "rows 2 to 6": {2, 3, 4, 5, 6}, "rows 1, 3 to 6 and 9": {1, 3, 4, 5, 6, 9},
	} {
		if got := listRows(numbers); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestEveryColumnIsDescribed(t *testing.T) {
	line := &draft.Line{List: remarks.New("a.csv")}
	ReadCSV(line, "Line;Länge (m);Vmax;Ziel;Radius\nA;500;80;Au;300\nB;900;60;Berg;0\n", remarks.Choices{Columns: []string{"Line=only:B"}})
	var got []string
	for _, c := range line.Columns {
		got = append(got, c.Meaning)
	}
	if strings.Join(got, " ") != "only:B length_m speed_kmh arrival ignore" || line.Length != 900 || line.Err() != nil {
		t.Errorf("got %s for %v m, %v", got, line.Length, line.Err())
	}
}
