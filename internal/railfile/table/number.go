package table

import (
	"regexp"
	"strings"
	"sync"

	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

const digits = "0123456789"

// patterns are compiled when a cell is more than digits and a point.
var patterns = sync.OnceValue(func() (p struct {
	numeric, unitAlone, post, imperial, milesChains, fraction, oneIn *regexp.Regexp
	grouped                                                          map[string]*regexp.Regexp // by decimal mark
}) {
	p.numeric = regexp.MustCompile(`^((?i:km|p\.?k\.?|mp|ch\.?) ?)?[-+−–]? ?[.,]?\d`)
	p.unitAlone = regexp.MustCompile(`^(1 ?(?i:in|:|/) ?\D*|0/00)$`)
	p.post = regexp.MustCompile(`^(-?)(\d+)(?:[.,](\d) ?\+ ?(\d{1,2})| ?\+ ?(\d{3}))(?:[.,](\d+))?$`)
	p.imperial = regexp.MustCompile(`^(\d+) ?(?:m|mi|miles?) ?(\d+(?:\.\d+)?) ?(?:(c|ch|chs|chains?)|y|yds?|yards?)$`)
	p.milesChains = regexp.MustCompile(`^(\d+)(?:[.,]([0-7]\d?)|[ :-]([0-7]?\d))?$`)
	p.fraction = regexp.MustCompile(`^(\d+) ([13])/([24])$`)
	p.oneIn = regexp.MustCompile(`^([-+]?) ?1 ?(?:in|:|/|sur|su|zu) ?(.+)$`)
	p.grouped = map[string]*regexp.Regexp{
		".": regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([ ,]\d{3})+(\.\d*)?$`),
		",": regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([ .]\d{3})+(,\d*)?$`),
	}
	return p
})

var (
	spelling = strings.NewReplacer("−", "-", "–", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "'", " ", "’", " ",
		"¼", " 1/4", "½", " 1/2", "¾", " 3/4")
	otherMark = map[string]string{".": ",", ",": "."}
)

func isPlain(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool {
		return (c < '0' || c > '9') && c != '.' && c != ',' && c != '-'
	})
}

func isEmpty(text string) bool { return text == "" || text == "-" || text == "–" || text == "—" }

// looksNumeric tells data from headings. The cell may still be no number.
func looksNumeric(text string) bool {
	if !strings.ContainsAny(text, digits) {
		return false
	}
	return isPlain(text) || patterns().numeric.MatchString(text) && !patterns().unitAlone.MatchString(text)
}

// isAmbiguous reports a number such as 1.234, whose mark may be decimal or may group thousands.
func isAmbiguous(text string) bool {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		text = text[1:]
	}
	mark := strings.IndexAny(text, ".,")
	return mark >= 1 && mark <= 3 && len(text) == mark+4 && text[0] != '0' &&
		strings.Trim(text[:mark]+text[mark+1:], digits) == ""
}

func markOf(isAmbiguous string) string { return isAmbiguous[len(isAmbiguous)-4 : len(isAmbiguous)-3] }

func parseWith(mark, text string) (float64, bool) {
	if strings.ContainsAny(text, " "+otherMark[mark]) {
		if !patterns().grouped[mark].MatchString(text) {
			return 0, false
		}
		text = strings.ReplaceAll(strings.ReplaceAll(text, " ", ""), otherMark[mark], "")
	}
	return tree.ParseDecimal(strings.Replace(text, mark, ".", 1))
}

// parseAlone reads a number that has only one meaning, and gives the decimal mark that it proves, if any.
func parseAlone(text string) (value float64, proves string, ok bool) {
	if isAmbiguous(text) {
		return 0, "", false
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

// DecimalMark gives the decimal mark that a number proves: "." or ",". It is empty for a whole number,
// and for a number such as 1.234, in which the mark could also group thousands.
func DecimalMark(text string) string {
	_, mark, _ := parseAlone(spelling.Replace(text))
	return mark
}

// ParseNumber reads a number with a decimal point or comma, with or without groups of thousands.
// mark decides only for a number such as 1.234, which is not read if mark is empty.
func ParseNumber(text, mark string) (value float64, ok bool) {
	text = spelling.Replace(text)
	if isAmbiguous(text) && mark != "" {
		return parseWith(mark, text)
	}
	value, _, ok = parseAlone(text)
	return value, ok
}

// marks records which decimal marks the numbers of a column or a table have without doubt.
type marks struct{ point, comma bool }

func (m *marks) add(mark string) { m.point, m.comma = m.point || mark == ".", m.comma || mark == "," }

func (m marks) proven() string {
	switch {
	case m.point == m.comma:
		return ""
	case m.point:
		return "."
	}
	return ","
}

// findDecimalMarks settles the decimal mark of each column and of the table. Without proof, commas between
// the cells mean a decimal point, unless a number has one too.
func (t *table) findDecimalMarks() {
	var all marks
	commas := false
	for _, c := range t.own {
		var own marks
		for i := 0; c.used && roles[c.role].of != noDimension && i < len(t.rows); i++ {
			if cell := t.rows[i].Cell(c.index); !cell.Exact && strings.ContainsAny(cell.Text, ".,") {
				q, _ := splitCell(cell.Text)
				_, mark, _ := parseAlone(q.number)
				if isAmbiguous(q.number) && c.small(q) {
					mark = markOf(q.number)
				}
				own.add(mark)
				all.add(mark)
				commas = commas || strings.Contains(cell.Text, ",")
			}
		}
		c.mark = own.proven()
	}
	if t.mark = all.proven(); all == (marks{}) && t.sheet.separator == ',' && !commas {
		t.mark = "."
	}
}

// small reports whether a quantity is of a kind that never reaches a thousand.
func (c *column) small(q quantity) bool {
	return roles[c.role].of != distances && q.unit != oneIn && c.unit != oneIn
}

// decimalMarkFor gives the decimal mark for a number that could be read either way, or nothing.
func (t *table) decimalMarkFor(c *column, q quantity, u unit) string {
	own := markOf(q.number)
	switch {
	case c.small(q):
		return own
	case u == oneIn && len(strings.TrimLeft(q.number, "+-")) == len("1,000"):
		return otherMark[own] // No railway climbs 1 in 1.5.
	case u != kilometres && u != miles:
		return t.mark
	case c.mark != "":
		return c.mark
	case t.mark == otherMark[own]:
		return ""
	}
	return own // Few lines reach a thousand kilometres.
}
