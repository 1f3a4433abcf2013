package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// quantity is a cell that is split into its number, its unit and its sign.
type quantity struct {
	number string
	unit   unit
	sign   float64 // that a word gives, or 0
}

// slopeWord is a word for the direction of a gradient. One that is not sure could also be a
// direction of travel, or the hand of a curve.
type slopeWord struct {
	sign float64
	sure bool
	list string
}

var slopeWords = []slopeWord{
	{1, true, "r rise rising rises uphill ascending steigung steigend rampe montee ascesa salita ↗"},
	{-1, true, "f fall falling falls downhill descending gefalle gefaelle fallend pente descente discesa ↘"},
	{0, true, "l level flat horizontal eben waagerecht palier orizzontale piano ∞"},
	{1, false, "up u s a + ↑"},
	{-1, false, "down d g p - ↓"},
	{0, false, "h"},
}

func slopeWordOf(text string) (slopeWord, bool) {
	word := " " + fold(remarks.Shorten(text, 20)) + " "
	i := slices.IndexFunc(slopeWords, func(s slopeWord) bool { return strings.Contains(" "+s.list+" ", word) })
	return slopeWords[max(i, 0)], i >= 0
}

// splitCell parts the number from the words before and after it, each of which must be a unit or a sense.
func splitCell(text string) (q quantity, ok bool) {
	if isPlain(text) {
		return quantity{number: text}, true
	}
	text = strings.Join(strings.Fields(spelling.Replace(strings.ToLower(remarks.Shorten(text, 80)))), " ")
	first, last := strings.IndexAny(text, digits), strings.LastIndexAny(strings.TrimSuffix(text, "0/00"), digits)
	if last < first || first < 0 {
		s, known := slopeWordOf(text)
		return quantity{number: "0"}, known && s.sign == 0 && s.sure
	}
	before, after := text[:first], text[last+1:]
	if before == "." || before == "," || strings.HasSuffix(before, "-.") || strings.HasSuffix(before, "-,") {
		before = before[:len(before)-1]
	}
	before = strings.TrimRight(before, "+- ")
	q.number = strings.Replace(strings.Replace(strings.TrimSpace(text[len(before):last+1]), "- ", "-", 1), "+ ", "+", 1)
	if parts := patterns().oneIn.FindStringSubmatch(q.number); parts != nil &&
		!patterns().fraction.MatchString(q.number) {
		q.number, q.unit = parts[1]+parts[2], oneIn
	}
	for word := range strings.FieldsSeq(before + " " + strings.TrimPrefix(after, ".")) {
		if !q.take(strings.Trim(word, "()")) {
			return q, false
		}
	}
	return q, true
}

var commonUnits = map[string]unit{"m": metres, "km": kilometres, "km/h": kmh, "mph": mph, "%": percent, "‰": permille}

func (q *quantity) take(word string) bool {
	u := commonUnits[word]
	if u == noUnit {
		if s, ok := slopeWordOf(word); ok {
			q.sign = s.sign
			return s.sign != 0
		}
		h := readHeading(word)
		if len(h.units) != 1 || h.words != 0 {
			return h.words&wPosition != 0 && h.words&(wKilometres|wMiles) != 0 // as in "PK 12+345"
		}
		u = h.units[0]
	}
	ok := q.unit == noUnit
	q.unit = u
	return ok
}

func float(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

// compound reads a position that has two units in it: 12+345, 12,3+45 or 12m 34ch.
func compound(text string, q quantity) (m float64, metric, ok bool) {
	if strings.LastIndex(q.number, "+") > 0 {
		if p := patterns().post.FindStringSubmatch(q.number); p != nil {
			return float(p[1]+"1") * (1000*float(p[2]) + 100*float(p[3]) + float(p[4]+p[5]+"."+p[6])), true, true
		}
	}
	if !strings.Contains(strings.ToLower(q.number), "m") {
		return 0, false, false
	}
	p := patterns().imperial.FindStringSubmatch(strings.ToLower(spelling.Replace(text)))
	if p == nil {
		return 0, false, false
	}
	minor := yards
	if p[3] != "" {
		minor = chains
	}
	return float(p[1])*units[miles].factor + float(p[2])*units[minor].factor, false, true
}

// value reads a cell that is not empty, in metres, km/h or per mille.
func (r *reader) value(t *table, c *column, row Row) (float64, bool) {
	cell := row.Cell(c.index)
	refuse := func(format string, args ...any) (float64, bool) {
		t.Refuse(row.Number, "%s is %s"+format, append([]any{c.name(), remarks.Quote(cell.Text)}, args...)...)
		return 0, false
	}
	of, stated := roles[c.role].of, c.unit != noUnit && !c.implied
	q, ok := splitCell(cell.Text)
	if m, metric, is := compound(cell.Text, q); is && of == distances {
		// In Britain, a heading's "m" may be miles.
		if stated && metric != c.unit.metric() && c.unit != metres {
			return refuse(", but the column is in %s; correct the one or the other", c.unit)
		}
		return m, true
	}
	worded := q.sign != 0 || !strings.ContainsAny(cell.Text, digits)
	switch u := cmp.Or(q.unit, c.unit); {
	case !ok || worded && of != slopes:
		return refuse("; it must be a number")
	case q.unit != noUnit && units[q.unit].of != of:
		return refuse(", and %s is no unit of %s", q.unit, c.role)
	case q.unit != noUnit && stated && q.unit != c.unit:
		t.Ask(row.Number, r.offers(option{"if the whole column is in " + q.unit.String(), c, c.role, q.unit}),
			"%s is %s, but the column is in %s; correct the one or the other", c.name(), remarks.Quote(cell.Text), c.unit)
		return 0, false
	case u == milesChains:
		p := patterns().milesChains.FindStringSubmatch(q.number)
		if p == nil {
			return refuse("; it must be miles and fewer than 80 chains, such as 12.34")
		}
		return float(p[1])*units[miles].factor + (float((p[2] + "00")[:2])+float(p[3]))*units[chains].factor, true
	default:
		number, problem := t.number(c, cell, q, u)
		if problem != "" {
			return refuse("%s", problem)
		}
		if u == noUnit && number != 0 {
			r.askUnit(t, c)
			return 0, false
		}
		if number < 0 && q.sign > 0 {
			return refuse(", which rises and falls; keep the sign or the word")
		}
		if cell.Shift > 0 {
			number = t.unshift(c, row, number, u)
		}
		return signed(convert(number, u), q.sign), true
	}
}

func signed(value, sign float64) float64 {
	if sign == 0 {
		return value
	}
	return sign * math.Abs(value)
}

func convert(number float64, u unit) float64 {
	switch {
	case u == oneIn && number != 0:
		return math.Round(1e9/number) / 1e6
	case units[u].factor == 1:
		return number
	}
	return math.Round(number*units[u].factor*1e6) / 1e6
}

func (t *table) number(c *column, cell Cell, q quantity, u unit) (value float64, problem string) {
	var ok bool
	switch {
	case cell.Exact:
		value, ok = parseWith(".", q.number)
	case isAmbiguous(q.number) && u == noUnit:
		return 1, "" // The unit is asked for first.
	case isAmbiguous(q.number):
		mark, own := t.decimalMarkFor(c, q, u), markOf(q.number)
		if mark == "" {
			whole, _, _ := strings.Cut(q.number, own)
			return 0, ", which could be " + strings.Replace(q.number, own, "", 1) + " or a little over " + whole +
				"; write it without grouping, or with another number of decimals"
		}
		value, ok = parseWith(mark, q.number)
	case strings.Contains(q.number, "/"):
		if p := patterns().fraction.FindStringSubmatch(q.number); p != nil && u == miles {
			value, ok = float(p[1])+float(p[2])/float(p[3]), true
		}
	default:
		value, _, ok = parseAlone(q.number)
	}
	if !ok {
		return 0, "; it must be a number"
	}
	return value, ""
}
