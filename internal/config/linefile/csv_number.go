package linefile

import (
	"regexp"
	"strings"
)

var (
	spelling = strings.NewReplacer("−", "-", "–", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "'", " ", "’", " ")
	// eitherWay is a number such as 1.234, whose mark may be decimal or may group thousands.
	eitherWay = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped gives, for each decimal mark, the numbers that have their thousands grouped.
	grouped = map[string]*regexp.Regexp{
		".": regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([ ,]\d{3})+(\.\d*)?$`),
		",": regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([ .]\d{3})+(,\d*)?$`),
	}
	otherMark = map[string]string{".": ",", ",": "."}
)

func bare(cell string, c column) string {
	return strings.TrimSpace(spelling.Replace(strings.TrimSuffix(strings.ToLower(cell), columns[c].unit)))
}

func parseWith(mark, text string) (float64, bool) {
	if strings.ContainsAny(text, " "+otherMark[mark]) {
		if !grouped[mark].MatchString(text) {
			return 0, false
		}
		text = strings.ReplaceAll(strings.ReplaceAll(text, " ", ""), otherMark[mark], "")
	}
	return parseDecimal(strings.Replace(text, mark, ".", 1))
}

// parseAlone reads a number that has only one meaning, and gives the decimal mark that it proves, if
// any. No speed or gradient reaches a thousand, so only a position can have two meanings.
func parseAlone(text string, c column) (value float64, proves string, ok bool) {
	if eitherWay.MatchString(text) {
		if c == positionColumn {
			return 0, "", false
		}
		mark := text[len(text)-4 : len(text)-3]
		value, ok = parseWith(mark, text)
		return value, mark, ok
	}
	for _, mark := range [...]string{".", ","} {
		if value, ok = parseWith(mark, text); ok {
			if !strings.ContainsAny(text, ".,") {
				mark = ""
			}
			return value, mark, true
		}
	}
	return 0, "", false
}

// decimalMark gives the mark that the table's numbers prove, or nothing if they prove both or neither.
// Without proof, commas between the cells mean a decimal point, unless a number has one too.
func (t *table) decimalMark() string {
	proven, commas := map[string]bool{}, false
	for _, row := range t.rows {
		for c := range stopColumn {
			if cell := row.cells[c]; strings.ContainsAny(cell, ".,") {
				_, mark, _ := parseAlone(bare(cell, c), c)
				proven[mark], commas = true, commas || strings.Contains(cell, ",")
			}
		}
	}
	switch {
	case proven[","] && !proven["."]:
		return ","
	case !proven[","] && (proven["."] || t.separator == ',' && !commas):
		return "."
	}
	return ""
}

func (r *reader) cell(row row, c column, mark string) (float64, bool) {
	text := bare(row.cells[c], c)
	value, _, ok := parseAlone(text, c)
	switch {
	case ok:
	case !eitherWay.MatchString(text):
		r.refuse(row.number, "%s is %s; it must be a number", columns[c].name, quote(row.cells[c]))
	case mark == "":
		r.refuse(row.number, "%s is %s, which could be %s or a little over %s; write it without grouping, or with another number of decimals",
			columns[c].name, quote(text), text[:len(text)-4]+text[len(text)-3:], text[:len(text)-4])
	default:
		return parseWith(mark, text)
	}
	return value, ok
}
