package table

import (
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// What people and spreadsheets write for yes and no.
var (
	yes = []string{"1", "x", "y", "yes", "true", "ja", "wahr", "oui", "vrai", "si", "sì", "vero", "✓", "✔"}
	no  = []string{"", "0", "-", "–", "—", "n", "no", "false", "none", "null", "n/a", "#n/a", "na", "nan", "nein",
		"falsch", "non", "faux", "falso"}
)

// stopIn reads the cell of a column of stops, which may be nil.
func (t *table) stopIn(row Row, c *column) (name string, stops bool) {
	if c == nil {
		return "", false
	}
	name = row.Cell(c.index).Text
	word := strings.ToLower(name)
	value, _, numeric := parseAlone(word)
	if isAmbiguous(word) {
		value, numeric = parseWith(markOf(word), word)
	}
	switch {
	case numeric && (len(row.Cells) > len(t.columns) || value != 0 && value != 1):
		t.Refuse(row.Number, "%s is %s; give a name or yes, and check that no decimal comma has shifted the cells",
			c.names[0], remarks.Quote(name))
	case slices.Contains(no, word) || numeric && value == 0:
	case slices.Contains(yes, word) || numeric:
		return "", true
	default:
		return remarks.Tidy(name), true
	}
	return "", false
}

// sides are the words for the side of a platform, as phrase spells them.
var sides = strings.Fields("left right both centre center middle island side hand l r lh rh links rechts beide " +
	"beidseitig mitte li re " +
	"gauche droite g d sinistra destra sx dx")

// checkStopColumn corrects the role of a column whose heading has a word for a stop, by its cells.
func (b *block) checkStopColumn(c *column) {
	words := c.heading.words
	// A heading such as "To station" is first taken for a position, and loses that role if it has no numbers.
	if c.role == unused && words&wStop != 0 && words&(wOther|wDoubt|wSpeed|wSlope) == 0 && !c.numeric() &&
		len(c.heading.units) == 0 {
		switch words & wPlace {
		case wFrom:
			c.role, c.rank = stop, weak
		case wTo:
			c.role, c.rank = arrival, plain
		}
		if words&wUnknown != 0 {
			c.rank = min(c.rank, partlyKnown)
		}
	}
	if c.role != stop && c.role != arrival {
		return
	}
	onlySides, repeats := b.stopNames(c)
	if onlySides || namesASide(c.title) || repeats && c.rank == partlyKnown && words&(wArrival|wDeparture|wFrom|wTo) == 0 {
		c.role, c.rank, c.notStops = unused, noRank, true
	}
}

// namesASide reports whether a heading is about the side of a platform, as "Station side" is.
func namesASide(title string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(fold(title), notInWord), func(word string) bool {
		return slices.Contains([]string{"side", "sides", "cote", "lato"}, word) || strings.HasSuffix(word, "seite")
	})
}

// stopNames reports whether the names in a column are all sides of a platform, and whether one comes twice.
func (b *block) stopNames(c *column) (onlySides, repeats bool) {
	seen, allSides := map[string]bool{}, true
	for _, row := range b.rows[:min(len(b.rows), 1000)] {
		name := strings.ToLower(row.Cell(c.index).Text)
		if slices.Contains(no, name) || slices.Contains(yes, name) {
			continue
		}
		repeats, seen[name] = repeats || seen[name], true
		allSides = allSides && !slices.ContainsFunc(strings.Fields(phrase(name)), func(word string) bool {
			return !slices.Contains(sides, word)
		})
	}
	return allSides && len(seen) > 0, repeats
}

// checkArrival asks where the stops of a column such as "Arrival station" are, if the rows have no ends.
// In a list of sections they are at the next row's position, and in a timetable at the row's own.
func (r *reader) checkArrival(t *table) {
	c := t.of[arrival]
	if c != nil && c.rank != chosen && t.of[end] == nil && t.of[length] == nil {
		t.Ask(t.header, r.offers(option{"if each is at the position of the next row", c, arrival, noUnit},
			option{"if each is at the position of its own row", c, stop, noUnit}, ignoring(c)),
			"the stops in the column %s could be at the start or at the end of their rows; say which", c)
	}
}

// addStops adds the stops of a table's entry. Rows that follow each other with one origin, or with one
// destination, are parts of one run between two stops.
func (r *reader) addStops(t *table, i int, line span) {
	e := t.entries[i]
	sameOrigin := e.stops && e.name != "" && i > 0 && t.entries[i-1].name == e.name &&
		t.of[stop].heading.words&(wFrom|wDeparture) != 0
	if e.stops && !sameOrigin {
		r.line.Stops = append(r.line.Stops, evc.Stop{At: line.at(e.from), Name: e.name})
	}
	isLast := i+1 == len(t.entries)
	switch {
	case !e.arrives || !isLast && e.destination != "" && t.entries[i+1].destination == e.destination:
	case e.to.given:
		r.line.Stops = append(r.line.Stops, evc.Stop{At: line.at(e.to.value), Name: e.destination})
	case isLast:
		r.line.Stops = append(r.line.Stops, evc.Stop{At: line.at(e.from), Name: e.destination})
	default:
		r.line.Stops = append(r.line.Stops, evc.Stop{At: line.at(t.entries[i+1].from), Name: e.destination})
	}
}
