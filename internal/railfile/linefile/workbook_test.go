package linefile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// The styles of the workbooks that book makes, by their number.
const styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0&quot; mph&quot;"/><numFmt numFmtId="165" formatCode="0\+000"/>
<numFmt numFmtId="166" formatCode="&quot;1 in &quot;0;&quot;1 in &quot;\-0"/><numFmt numFmtId="167" formatCode="[$-407]#,##0.0\ &quot;‰&quot;;[Red]\-#,##0.0\ &quot;‰&quot;"/>
<numFmt numFmtId="168" formatCode="&quot;km &quot;0.000_ "/><numFmt numFmtId="169" formatCode="#,##0.0,"/>
<numFmt numFmtId="170" formatCode="#&quot;.&quot;##0"/><numFmt numFmtId="171" formatCode="0&quot;m &quot;00&quot;ch&quot;"/></numFmts>
<fonts><font><strike val="0"/></font><font><strike/></font></fonts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="168"/><xf numFmtId="20"/>
<xf numFmtId="169"/><xf numFmtId="170"/><xf numFmtId="171"/><xf numFmtId="0" fontId="1"/></cellXfs></styleSheet>`

// book makes a workbook of names and sheets. A sheet is XML, or rows of cells parted by commas, in
// which 0.5~1 is a number with style 1.
func book(namesAndSheets ...string) string {
	parts := map[string]string{"xl/styles.xml": styles}
	var sheets, relations, texts strings.Builder
	count := 0
	for i := 0; i < len(namesAndSheets); i += 2 {
		name, hidden := strings.CutPrefix(namesAndSheets[i], ".")
		fmt.Fprintf(&sheets, `<sheet name="%s" r:id="r%d" state="%s"/>`, name, i, map[bool]string{true: "hidden"}[hidden])
		fmt.Fprintf(&relations, `<Relationship Id="r%d" Type="x/worksheet" Target="worksheets/%[1]d.xml"/>`, i)
		rows, more, _ := strings.Cut(namesAndSheets[i+1], "<")
		content := ""
		for r, row := range strings.Split(rows, "\n") {
			content += fmt.Sprintf(`<row r="%d">`, r+1)
			for c, cell := range strings.Split(row, ",") {
				switch value, style, _ := strings.Cut(cell, "~"); {
				case cell == "":
				case cell == "=":
					content += fmt.Sprintf(`<c r="%c%d"><f>A1</f><v/></c>`, 'A'+c, r+1)
				case strings.Trim(value, "0123456789.-") == "":
					content += fmt.Sprintf(`<c r="%c%d" s="%s"><v>%s</v></c>`, 'A'+c, r+1, style, value)
				default:
					content += fmt.Sprintf(`<c r="%c%d" t="s"><v>%d</v></c>`, 'A'+c, r+1, count)
					fmt.Fprintf(&texts, "<si><r><t>%s</t></r><r><t>%s</t></r><rPh><t>no</t></rPh></si>", cell[:len(cell)/8], cell[len(cell)/8:])
					count++
				}
			}
			content += "</row>"
		}
		if more != "" {
			more = "<" + more
		}
		parts[fmt.Sprintf("xl/worksheets/%d.xml", i)] = "<worksheet><sheetData>" + content + "</sheetData>" + more + "</worksheet>"
	}
	parts["xl/workbook.xml"], parts["xl/sharedStrings.xml"] = "<workbook><sheets>"+sheets.String()+"</sheets></workbook>", "<sst>"+texts.String()+"</sst>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations.String() +
		`<Relationship Id="s" Type="x/styles" Target="/xl/styles.xml"/><Relationship Id="t" Type="x/sharedStrings" Target="sharedStrings.xml"/></Relationships>`
	return archive(parts)
}

func archive(parts map[string]string) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for name, content := range parts {
		part, _ := w.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = part.Write([]byte(content))
	}
	_ = w.Close()
	return data.String()
}

func TestWorkbooks(t *testing.T) {
	const limits, slopes = "km,km/h\n0,80\n1.2,120\n3.8,40\n6", "km,Gradient (%)\n0,0\n1.2,0.005~1\n3.8,-0.01~1"
	checkAll(t, []fileCase{
		{name: "units in the formats", text: book("a", "Position,Speed,Gradient\n0~6,30~2,0~4\n1.609344~6,60~2,100~4\n4.02336~6,40~2,-200~4\n6.437376~6"), want: downs},
		{name: "posts in the format", text: book("a", "\n,Title\n\n,PK,Vitesse,Pente\n,900~3,80,0~5\n,2100~3,120,5~5\n,4700~3,40,-10~5\n,6900~3"), want: hill},
		{name: "thousands shown", text: book("a", "km,km/h\n0,80\n1200~8,120\n3800~8,40\n6000~8"), want: flat, warning: "divides by 1000"},
		{name: "thousands shown in all but the last row", text: book("a", "km,km/h\n0,80\n1200~8,120\n6000"), refusal: "one format"},
		{name: "a point that groups metres", text: book("a", "Position (m),km/h\n0,80\n1200~9,120\n3800~9,40\n6000"), want: flat},
		{name: "miles and chains in the format", text: book("a", "Mileage,mph\n0~10,30\n240~10"), want: "0:48.28/0 4023.36"},
		{name: "one struck cell", text: book("a", "km,km/h\n0,80\n1.2,120~11\n3.8,40\n6"), want: flat, warning: "row 3 are struck through"},
		{name: "a hidden row", text: book("a", "km,km/h\n0,80"+`<sheetData><row r="3" hidden="1"><c><v>1</v></c><c><v>30</v></c></row>`+
			`<row><c><v>2</v></c></row></sheetData>`), want: "0:80/0 1000:30/0 2000", warning: "row 3 are hidden"},
		{name: "escapes in a text", text: book("a", "km,km/h,Station\n0,80,Cold_x0020_Tarn_x005F_x0041_\n2"), want: "0:80/0 2000, Cold Tarn_x0041_@0"},
		{name: "three decimals", text: book("a", "position_m,speed_kmh\n0,80\n150.125"), want: "0:80/0 150.125"},
		{name: "a summary on the cover", text: book("Cover", "Length (km),Top speed (km/h)\n6,120", "v", limits, "g", slopes), want: hill, warning: "Top speed"},
		{name: "merged limits", text: book("a", "km,km/h,‰\n0,80,1\n1,,2\n2,60,3\n3"+`<mergeCells><mergeCell ref="B2:B3"/></mergeCells>`), want: "0:80/1 1000:80/2 2000:60/3 3000"},
		{name: "a sheet for each direction", text: book("Up", limits, "Down line", "km,km/h\n6,50\n0", "Slopes", slopes), refusal: "in two tables", follow: `sheet "Up"`, want: hill},
		{name: "a hidden sheet", text: book(".Old", "km,km/h\n0,50\n6", "New", limits), want: flat, warning: `"Old" is hidden`},
		{name: "a sheet without a header", text: book("v", limits, "g", "0,1\n2,3"), want: flat, warning: `"g" has numbers but no header`},
		{name: "one heading on two sheets", text: book("v", "km,Value\n0,80\n2", "g", "km,Value\n0,3"), flags: "--column v!B1=speed_kmh --column g!B1=gradient_permille", want: "0:80/3 2000"},
		{name: "no such sheet", text: book("v", limits), flags: "#v,w", refusal: `its sheets, which are "v"`},
		{name: "a format against its heading", text: book("a", "km,km/h,Gradient (‰)\n0,80,0.012~1\n2"), refusal: `sheet "a": row 2: Gradient (‰) is "1.2 %", but the column is in ‰`},
		{name: "1:30 taken for a time", text: book("a", "km,km/h,Gradient (1 in N)\n0,80,0.0625~7\n2"), refusal: "a date or a time of day"},
		{name: "a formula without its value", text: book("a", "km,km/h,‰\n0,80,=\n1,80,=\n2"), refusal: "never worked out"},
		{name: "deep", text: book("a", limits+strings.Repeat("<a>", 40)), refusal: "nested deeper than the limit of 32"},
		{name: "wide", text: book("a", "<sheetData>"+strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 200)+"</sheetData>"), refusal: "limit of 2000000 cells"},
		{name: "cut short", text: book("a", limits)[:600], refusal: "the workbook is damaged"},
		{name: "another archive", text: archive(map[string]string{"content.xml": ""}), refusal: "no .xlsx workbook"},
		{name: "an old workbook", text: "\xD0\xCF\x11\xE0", refusal: "save it as .xlsx"},
	})
}

func TestAWorkbookIsRefusedBeforeItUnpacksTooFar(t *testing.T) {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range []string{"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} {
		if _, err := w.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: 5 << 30}); err != nil {
			t.Fatal(err)
		}
	}
	_ = w.Close()
	if _, err := Parse("a.xlsx", data.Bytes(), Choices{}); err == nil || !strings.Contains(err.Error(), "unpacks to more than the limit of 128 MiB") {
		t.Errorf("got %v", err)
	}
}

// FuzzSheet changes the XML of a sheet, which a change to the archive would hardly reach.
func FuzzSheet(f *testing.F) {
	f.Add("km,km/h,Gradient\n0,80,0.01~1\n1~6,,100~4\n2000~3" + `<mergeCells><mergeCell ref="B2:B3"/></mergeCells>`)
	f.Add(`<sheetData><row><c t="inlineStr"><is><t>km</t></is></c><c r="B1" t="b"><v>1</v></c></row></sheetData>`)
	f.Fuzz(func(t *testing.T, sheet string) {
		if line, err := parseText("a", book("a", sheet)); (line == nil) == (err == nil) {
			t.Errorf("got %v, %v", line, err)
		}
	})
}
