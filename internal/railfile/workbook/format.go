package workbook

import (
	"encoding/xml"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
)

// format is what the style of a cell adds to the meaning of its content.
type format struct {
	before, after string // words, such as a unit
	percent, date bool
	calendar      bool // The date has a day or a year, and is not only a time.
	struck        bool
	// thousands counts the commas after the digits, each of which divides by 1000: 0.000, shows 4200 as 4.200.
	thousands int
	// inner is a text between the digits, and innerDigits the number of digits after it: 0\+000 shows 12+345.
	inner       string
	innerDigits int
}

func (b *book) readStyles(part string) error {
	if part == "" {
		return nil
	}
	custom := map[int]format{}
	var struck []bool // by font
	return b.walk(part, func(start xml.StartElement, open []string) error {
		id, _ := strconv.Atoi(markup.Attribute(start.Attr, "numFmtId"))
		switch strings.Join(open[1:], "/") {
		case "numFmts/numFmt":
			custom[id] = parseFormat(markup.Attribute(start.Attr, "formatCode"))
		case "fonts/font":
			struck = append(struck, false)
		case "fonts/font/strike":
			struck[len(struck)-1] = isSet(start)
		case "cellXfs/xf":
			f, ok := custom[id]
			if !ok {
				f = format{percent: id == 9 || id == 10, date: id >= 14 && id <= 22 || id >= 45 && id <= 47}
				f.calendar = id >= 14 && id <= 17 || id == 22
			}
			font, _ := strconv.Atoi(markup.Attribute(start.Attr, "fontId"))
			f.struck = font >= 0 && font < len(struck) && struck[font]
			b.formats = append(b.formats, f)
		}
		return within(len(custom)+len(struck)+len(b.formats), maxEntries, "formats")
	}, nil)
}

// isSet reads a property such as <strike/>, which holds unless its value says otherwise.
func isSet(property xml.StartElement) bool {
	value := markup.Attribute(property.Attr, "val")
	return value == "" || isOn(value)
}

// formatPiece matches a quoted text, an escaped character, a colour or locale, padding, or one character.
var formatPiece = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"[^"]*"|\\.|\[[^\]]*\]|[_*].|(?i:general)|[eE][-+]|.`)
})

// parseFormat reads the first section of a format, which is that of positive numbers. If there are
// others, a word such as "rise" only repeats the sign.
func parseFormat(code string) (f format) {
	digits, inners, decimals := false, 0, false
	for _, piece := range formatPiece().FindAllString(code[:min(len(code), maxTextBytes)], -1) {
		if piece == ";" {
			drop := strings.NewReplacer("rising", "", "rise", "", "R", "", "↗", "")
			f.before, f.after = drop.Replace(f.before), drop.Replace(f.after)
			break
		}
		switch {
		case strings.ContainsAny(piece[:1], "0#?") || strings.EqualFold(piece, "general"):
			if strings.TrimSpace(f.after) != "" {
				f.inner, f.innerDigits, inners = f.after, 0, inners+1
			}
			if !decimals {
				f.innerDigits++
				f.thousands = 0 // A comma between digits only groups them.
			}
			digits, f.after = true, ""
		case piece == "," && digits && f.after == "":
			f.thousands++
		case piece == ".":
			decimals = true
		case piece == "%":
			f.percent = true
		case strings.ContainsAny(piece[:1], "dmyhsDMYHS"):
			f.date = true
			f.calendar = f.calendar || strings.ContainsAny(piece, "dyDY")
		case strings.ContainsAny(piece[:1], "[_*,@") || piece[0]|' ' == 'e':
		case digits:
			f.after += strings.Trim(piece, `"\`)
		default:
			f.before += strings.Trim(piece, `"\`)
		}
	}
	// These do not change the number: marks that group thousands, a fraction, and "km" before the metres.
	if mark := strings.TrimSpace(f.inner); inners > 1 || slices.Contains([]string{"'", "’", "/", "km"}, mark) {
		f.inner = ""
	}
	return f
}

// show gives a number as the sheet shows it, with its unit, but with all the digits that are stored.
func (f format) show(value float64) table.Cell {
	if f.date {
		return table.Cell{Text: "a date or a time of day"}
	}
	if f.percent {
		value, f.after = value*100, "%"
	}
	cell, shift := table.Cell{Exact: true}, 3*f.thousands
	if mark := strings.TrimSpace(f.inner); mark == "." || mark == "," {
		shift, cell.LiteralMark, f.inner = shift+f.innerDigits, true, ""
	}
	cell.Shift = uint8(min(shift, 30))
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value/math.Pow10(int(cell.Shift)), 'e', 13, 64), 64)
	number := strconv.FormatFloat(rounded, 'f', -1, 64)
	switch {
	case len(number) > 40:
		number = strconv.FormatFloat(rounded, 'g', -1, 64)
	case strings.TrimSpace(f.inner) == "+" && value >= 0:
		cell.Text = f.insertInner(number)
		return cell
	case f.inner != "" && value >= 0:
		number = f.insertInner(number)
	}
	cell.Text = table.Trim(strings.Trim(f.before, "+ ") + " " + number + " " + strings.TrimSpace(f.after))
	return cell
}

// insertInner writes the format's inner text between the digits of a number that is not negative.
func (f format) insertInner(number string) string {
	whole, fraction, _ := strings.Cut(number, ".")
	whole = strings.Repeat("0", max(f.innerDigits+1-len(whole), 0)) + whole
	at := len(whole) - f.innerDigits
	return strings.TrimSuffix(whole[:at]+f.inner+whole[at:]+"."+fraction, ".")
}
