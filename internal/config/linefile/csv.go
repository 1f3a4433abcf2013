package linefile

import (
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
)

// readCSV reads a table in which each row holds until the next, and the last marks the end.
func (r *reader) readCSV(text string) {
	t := r.readTable(text)
	if t == nil {
		return
	}
	if len(t.rows) < 2 && len(r.problems) == 0 {
		r.refuse(t.header, "a line needs at least two rows under the header: its start and its end")
	}
	var way course
	mark := t.decimalMark()
	for i, row := range t.rows {
		if r.givenUp() {
			return
		}
		at, placed := r.rowPosition(row, mark, &way)
		r.readStop(row, at)
		if i < len(t.rows)-1 {
			r.readSection(row, mark, at)
		} else if placed {
			r.checkLastRow(row, mark)
			r.setLength(row.number, at)
		}
	}
}

func (r *reader) rowPosition(row row, mark string, way *course) (evc.Metres, bool) {
	if row.cells[positionColumn] == "" {
		r.refuse(row.number, "position_m is empty; fill it in or remove the row")
		return 0, false
	}
	position, ok := r.cell(row, positionColumn, mark)
	if !ok {
		return 0, false
	}
	return r.follow(way, row.number, position), true
}

// readSection takes a row's limit and gradient. A row that only places a stop keeps both as they were.
func (r *reader) readSection(row row, mark string, at evc.Metres) {
	stopOnly := row.cells[speedColumn] == "" && row.cells[stopColumn] != "" && len(r.limits) > 0
	if row.cells[speedColumn] != "" {
		speed, ok := r.cell(row, speedColumn, mark)
		if !ok {
			speed = float64(evc.MinLimit) // The problem is noted; the rows below need not suffer.
		}
		r.addLimit(row.number, at, speed)
	} else if !stopOnly {
		r.refuse(row.number, "speed_kmh is empty; give the limit, even if it stays the same")
	}
	if row.cells[gradientColumn] != "" {
		gradient, _ := r.cell(row, gradientColumn, mark)
		r.addGradient(row.number, at, gradient)
	} else if n := len(r.gradients); n > 0 && r.gradients[n-1].value != 0 && !stopOnly {
		r.refuse(row.number, "gradient_permille is empty, which could mean level or still %s; write the one you mean", plain(r.gradients[n-1].value))
	}
}

// checkLastRow looks at values that hold for no distance, because a wrong one betrays a row that is
// not what it seems.
func (r *reader) checkLastRow(row row, mark string) {
	for _, c := range []column{speedColumn, gradientColumn} {
		if row.cells[c] != "" && row.cells[c] != "-" {
			r.cell(row, c, mark)
		}
	}
}

// What people and spreadsheets write for yes and no.
var (
	yes = []string{"1", "x", "y", "yes", "true", "ja", "wahr", "oui", "vrai", "si", "sì", "vero", "✓", "✔"}
	no  = []string{"", "0", "-", "–", "—", "n", "no", "false", "none", "null", "n/a", "#n/a", "na", "nan", "nein", "falsch", "non", "faux", "falso"}
)

func (r *reader) readStop(row row, at evc.Metres) {
	name := row.cells[stopColumn]
	word := strings.ToLower(name)
	value, _, numeric := parseAlone(word, stopColumn)
	switch {
	case numeric && (row.long || value != 0 && value != 1):
		r.refuse(row.number, "stop is %s; give a name or yes, and check that no decimal comma has shifted the cells", quote(name))
	case slices.Contains(no, word) || numeric && value == 0:
	case slices.Contains(yes, word) || numeric:
		r.stops = append(r.stops, evc.Stop{At: at})
	default:
		r.stops = append(r.stops, evc.Stop{At: at, Name: tidy(name)})
	}
}
