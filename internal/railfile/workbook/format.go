package workbook

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
)

// format is what a number format adds to the meaning of a number.
type format struct {
	before, after string // words, such as a unit
	percent, date bool
	calendar      bool // The date has a day or a year, and is not only a time.
	post          bool // 12345 shows as 12+345
}

func (b *book) readStyles(part string) error {
	if part == "" {
		return nil
	}
	custom := map[int]format{}
	return b.walk(part, func(start xml.StartElement, open []string) error {
		id, _ := strconv.Atoi(markup.Attribute(start.Attr, "numFmtId"))
		switch strings.Join(open[1:], "/") {
		case "numFmts/numFmt":
			custom[id] = parseFormat(markup.Attribute(start.Attr, "formatCode"))
		case "cellXfs/xf":
			f, ok := custom[id]
			if !ok {
				f = format{percent: id == 9 || id == 10, date: id >= 14 && id <= 22 || id >= 45 && id <= 47}
				f.calendar = id >= 14 && id <= 17 || id == 22
			}
			b.formats = append(b.formats, f)
		}
		return within(len(custom)+len(b.formats), maxEntries, "formats")
	}, nil)
}

// formatPiece matches a quoted text, an escaped character, a colour or locale, padding, or one character.
var formatPiece = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"[^"]*"|\\.|\[[^\]]*\]|[_*].|(?i:general)|[eE][-+]|.`)
})

// parseFormat reads the first section of a format, which is that of positive numbers. If there are
// others, a word such as "rise" only repeats the sign.
func parseFormat(code string) (f format) {
	digits := false
	for _, piece := range formatPiece().FindAllString(code[:min(len(code), maxTextBytes)], -1) {
		switch {
		case piece == ";":
			drop := strings.NewReplacer("rising", "", "rise", "", "R", "", "↗", "")
			f.before, f.after = drop.Replace(f.before), drop.Replace(f.after)
			return f
		case strings.ContainsAny(piece[:1], "0#?") || strings.EqualFold(piece, "general"):
			f.post = f.post || digits && strings.TrimSpace(f.after) == "+"
			digits, f.after = true, ""
		case piece == "%":
			f.percent = true
		case strings.ContainsAny(piece[:1], "dmyhsDMYHS"):
			f.date = true
			f.calendar = f.calendar || strings.ContainsAny(piece, "dyDY")
		case strings.ContainsAny(piece[:1], "[_*.,@") || piece[0]|' ' == 'e':
		case digits:
			f.after += strings.Trim(piece, `"\`)
		default:
			f.before += strings.Trim(piece, `"\`)
		}
	}
	return f
}

// show gives a number with its unit, and with all the digits that a spreadsheet works with.
func (f format) show(value float64) table.Cell {
	if f.percent {
		value, f.after = value*100, "%"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 13, 64), 64)
	number := strconv.FormatFloat(rounded, 'f', -1, 64)
	switch {
	case len(number) > 40:
		number = strconv.FormatFloat(rounded, 'g', -1, 64)
	case f.date:
		return table.Cell{Text: "a date or a time of day"}
	case f.post && value >= 0:
		whole, fraction, _ := strings.Cut(number, ".")
		whole = strings.Repeat("0", max(4-len(whole), 0)) + whole
		return table.Cell{Text: strings.TrimSuffix(whole[:len(whole)-3]+"+"+whole[len(whole)-3:]+"."+fraction, "."), Exact: true}
	}
	return table.Cell{Text: table.Trim(strings.Trim(f.before, "+ ") + " " + number + " " + strings.TrimSpace(f.after)), Exact: true}
}
