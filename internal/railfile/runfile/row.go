package runfile

import (
	"math"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/records"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

const (
	timeColumn      = "time_s"
	speedColumn     = "speed_kmh"
	permittedColumn = "permitted_kmh"
	modeColumn      = "mode"
	targetColumn    = "target_kmh"
	distanceColumn  = "target_m"
	textColumn      = "text"
)

func columns(timeOptional bool) []records.Column {
	return []records.Column{
		{Name: timeColumn, Optional: timeOptional},
		{Name: speedColumn},
		{Name: permittedColumn, Also: []string{"permitted_speed_kmh"}},
		{Name: modeColumn, Also: []string{"etcs_mode"}},
		{Name: targetColumn, Also: []string{"target_speed_kmh"}, Optional: true},
		{Name: distanceColumn, Also: []string{"target_distance_m"}, Optional: true},
		{Name: textColumn, Optional: true},
	}
}

// modeNames gives the full name of each mode, which a file may write in place of the abbreviation.
var modeNames = [...]string{
	etcs.SB: "stand by", etcs.SR: "staff responsible", etcs.FS: "full supervision", etcs.OS: "on sight",
	etcs.SH: "shunting", etcs.TR: "trip", etcs.PT: "post trip", etcs.SF: "system failure",
	etcs.AD: "automatic driving", etcs.SM: "supervised manoeuvre", etcs.LS: "limited supervision",
	etcs.UN: "unfitted", etcs.SN: "national system", etcs.RV: "reversing", etcs.NL: "non leading",
}

// defaultLimits are the permitted speeds of the modes that have one as a default national value (SUBSET-026 A.3.2).
var defaultLimits = map[etcs.Mode]evc.KmH{etcs.SR: 40, etcs.OS: 30, etcs.SH: 30, etcs.UN: 100}

// maxSeconds allows for Unix times, and keeps a time within what a Duration can hold.
const maxSeconds = 5e9

// rowReader turns the rows of one table into those of a recording.
type rowReader struct {
	table        *records.Table
	timeOptional bool

	rows      int // so far
	untimed   bool
	latest    float64 // the time of the row before
	warnedOf  int     // so many of the table's unused columns
	warnedFor bool    // a permitted speed in a mode without one
}

// read notes in the table whatever is wrong with a row. It passes over a row of units under the header.
func (r *rowReader) read(row records.Row) (recorded evc.Recorded, ok bool) {
	r.warnOfUnusedColumns()
	if r.rows == 0 && holdsUnits(row) {
		return recorded, false
	}
	r.rows++
	recorded = evc.Recorded{Row: row.Number, Text: row.Text(textColumn)}
	timeOK := r.readTime(row, &recorded)
	speed, speedOK := row.Float(speedColumn)
	recorded.Speed = evc.KmH(speed)
	if !readMode(row, &recorded) || !r.readPermitted(row, &recorded) || !readTarget(row, &recorded) {
		return recorded, false
	}
	if err := recorded.Validate(); err != nil {
		for problem := range strings.Lines(err.Error()) {
			row.Refuse("%s", strings.TrimSpace(problem))
		}
		return recorded, false
	}
	return recorded, timeOK && speedOK
}

// holdsUnits reports whether a row only repeats the units of the columns. Any other unit is refused as no number.
func holdsUnits(row records.Row) bool {
	found := false
	for column, unit := range map[string]string{
		timeColumn: "s", speedColumn: "kmh", permittedColumn: "kmh", modeColumn: "",
		targetColumn: "kmh", distanceColumn: "m",
	} {
		if text := row.Text(column); !isBlank(text) {
			if !(records.Column{Name: unit}).Matches(text) {
				return false
			}
			found = true
		}
	}
	return found
}

func (r *rowReader) warnOfUnusedColumns() {
	if unused := r.table.Unused[r.warnedOf:]; len(unused) > 0 {
		r.table.Warn(0, "these columns are not used: %s", remarks.QuoteSome(unused))
		r.warnedOf = len(r.table.Unused)
	}
}

func (r *rowReader) readTime(row records.Row, recorded *evc.Recorded) bool {
	missing := row.Text(timeColumn) == ""
	if r.rows == 1 {
		r.untimed = r.timeOptional && missing
	}
	if r.untimed {
		if recorded.AtOnce = true; !missing {
			row.Refuse("this row has a time, and the first has none; give %s in every row or in none", timeColumn)
		}
		return missing
	}
	seconds, ok := row.Float(timeColumn)
	switch {
	case !ok:
	case seconds < 0 || seconds > maxSeconds:
		row.Refuse("%s is %s; it must be from 0 to %s seconds", timeColumn, remarks.Plain(seconds),
			remarks.Plain(maxSeconds))
	case seconds < r.latest:
		row.Refuse("%s is %s, after %s in the row before; the time must not go back",
			timeColumn, remarks.Plain(seconds), remarks.Plain(r.latest))
		r.latest = seconds
	default:
		recorded.At, r.latest = time.Duration(math.Round(seconds*1000))*time.Millisecond, seconds
		return true
	}
	return false
}

func readMode(row records.Row, recorded *evc.Recorded) bool {
	var all []string
	for mode := etcs.SB; mode <= etcs.NL; mode++ {
		if (records.Column{Name: mode.String(), Also: modeNames[mode : mode+1]}).Matches(row.Text(modeColumn)) {
			recorded.Mode = mode
			return true
		}
		all = append(all, mode.String())
	}
	row.Refuse("%s is %s; it must be one of %s", modeColumn, remarks.Quote(row.Text(modeColumn)),
		strings.Join(all, ", "))
	return false
}

func (r *rowReader) readPermitted(row records.Row, recorded *evc.Recorded) bool {
	if isBlank(row.Text(permittedColumn)) {
		limit, known := defaultLimits[recorded.Mode]
		if recorded.Permitted = limit; !known && recorded.MonitorsSpeed() {
			row.Refuse("%s is empty, and the mode %s needs it; fill it in", permittedColumn, recorded.Mode)
			return false
		}
		return true
	}
	permitted, ok := row.Float(permittedColumn)
	recorded.Permitted = evc.KmH(permitted)
	if permitted > 0 && !recorded.MonitorsSpeed() && !r.warnedFor {
		r.warnedFor = true
		r.table.Warn(row.Number, "the mode %s has no permitted speed, so %s is not used in such rows", recorded.Mode,
			permittedColumn)
	}
	return ok
}

func isBlank(text string) bool { return text == "" || text == "-" }

// readTarget takes a target of 0 km/h at 0 m for none, as recorders write it.
func readTarget(row records.Row, recorded *evc.Recorded) bool {
	if isBlank(row.Text(targetColumn)) && isBlank(row.Text(distanceColumn)) {
		return true
	}
	if isBlank(row.Text(targetColumn)) || isBlank(row.Text(distanceColumn)) {
		row.Refuse("a target needs both %s and %s; give both or neither", targetColumn, distanceColumn)
		return false
	}
	speed, speedOK := row.Float(targetColumn)
	distance, distanceOK := row.Float(distanceColumn)
	recorded.HasTarget, recorded.Target, recorded.TargetDistance = speed != 0 ||
		distance != 0, evc.KmH(speed), evc.Metres(distance)
	return speedOK && distanceOK
}

func (r *rowReader) checkNotEmpty() {
	if r.rows == 0 && !r.table.Refused() {
		r.table.Refuse(0, "there is no row to play; write a header such as time_s,speed_kmh,permitted_kmh,mode "+
			"and rows under it")
	}
}
