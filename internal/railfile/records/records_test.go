package records

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

var wanted = []Column{{Name: "time_s", Also: []string{"time"}}, {Name: "unit", Optional: true}}

// readAll gives each row as NUMBER:TIME:UNIT.
func readAll(text string) (string, error) {
	t, err := Parse("t.csv", []byte(text), wanted...)
	if err != nil {
		return "", err
	}
	var rows []string
	for _, row := range t.Rows {
		seconds, _ := row.Float("time_s")
		rows = append(rows, fmt.Sprintf("%d:%v:%s", row.Number, seconds, row.Text("unit")))
	}
	return strings.Join(rows, " "), t.Err()
}

func TestATableReadsTheSameHoweverItIsSaved(t *testing.T) {
	for text, want := range map[string]string{
		"time_s,unit\n0.5,a\n1200,b":                                  "2:0.5:a 3:1200:b",
		"\uFEFFUnit;Time (s);\r\na;0,5;\r\nb;1.200;\r\n;;\r\n":        "2:0.5:a 3:1200:b",
		"sep=;\nErrors in May\n\ntime;note;unit\n0,5;x;a\n# end\n":    "5:0.5:a",
		"time_s\tunit\n 1 200.5 \t K\xF6ln\ntime_s\tunit\n1.250\tb\n": "2:1200.5:Köln 4:1.25:b",
		"time_s\n0,5\n7\n":                   "2:0.5: 3:7:",
		"time_s,note\n1.250,\"a, b\"\n":      "2:1.25:",
		"\"time_s\",\"unit\"\n\"0,5\",\"a\"": "2:0.5:a",
	} {
		if got, err := readAll(text); got != want || err != nil {
			t.Errorf("%q gave %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestAProblemIsReportedWithItsRow(t *testing.T) {
	for text, want := range map[string]string{
		"":                         "t.csv: there is no header; begin the table with the row time_s",
		"when,unit\n1,a":           `row 1: the column time_s is missing; add it, or give that heading to one of "when"`,
		"time,time_s\n1,2":         `row 1: there are two columns for time_s, "time" and "time_s"`,
		"time_s,unit\n0,5,a":       "row 2: the row has 3 cells and the header 2",
		"time_s,unit\n1,a\nNaN,b":  `row 3: time_s is "NaN"; it must be a number`,
		"time_s,unit\n,a":          "row 2: time_s is empty",
		"time_s;unit\n1.200;a":     `row 2: time_s is "1.200", where the mark could be decimal`,
		"time_s,unit\n1,a\"b\n2,c": "row 2: a quotation mark is out of place",
	} {
		if _, err := readAll(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %s", text, err, want)
		}
	}
}

func TestAWorkbookGivesItsNumbersDatesAndTimes(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"xl/workbook.xml": `<workbook><sheets><sheet name="Cover" id="a"/><sheet name="Log" id="b"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<R><r Id="a" Target="a.xml"/><r Id="b" Target="b.xml"/>` +
			`<r Id="s" Type="x/styles" Target="s.xml"/></R>`,
		"xl/s.xml": `<s><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="46"/></cellXfs></s>`,
		"xl/a.xml": `<w><sheetData/></w>`,
		"xl/b.xml": `<w><sheetData><row><c t="str"><v>time_s</v></c><c t="str"><v>unit</v></c></row>` +
			`<row><c><v>1.234</v></c><c s="1"><v>45352.34375</v></c></row>` +
			`<row><c><v>2</v></c><c s="2"><v>1.25</v></c></row></sheetData></w>`,
	} {
		part, _ := archive.Create(name)
		_, _ = part.Write([]byte(content))
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	if got, err := readAll(data.String()); got != "2:1.234:2024-03-01 08:15:00 3:2:30:00:00" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}
