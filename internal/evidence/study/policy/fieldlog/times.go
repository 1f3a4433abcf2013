package fieldlog

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/railfile/records"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// spanMax keeps sums of times from overflowing.
const spanMax = 100 * timespan.Year

// times gives each row's time. The first row decides how all are written.
func (r reader) times() []Error {
	errs := make([]Error, len(r.Rows))
	for i, row := range r.Rows {
		errs[i].When = strings.TrimSpace(
			withoutMidnight(row.Text(dateColumn), row.Text(timeColumn)) + " " + row.Text(timeColumn))
	}
	switch first := errs[0].When; {
	case r.Has(secondsColumn):
		r.numbers(errs, secondsColumn, time.Second)
	case r.Has(hoursColumn):
		r.numbers(errs, hoursColumn, time.Hour)
	case !r.Has(timeColumn) && !r.Has(dateColumn):
		r.Refuse(0, "the column time is missing; give that heading to the times of the errors")
	case !r.Has(dateColumn) && number.MatchString(first) && !numericDate.MatchString(first):
		r.numbers(errs, timeColumn, time.Second)
		r.refuseDayNumbers(errs)
	case isElapsed(first):
		r.elapsed(errs)
	default:
		r.dates(errs)
	}
	return errs
}

// withoutMidnight drops the time of day that a workbook gives a date, if another column has the real one.
func withoutMidnight(date, clock string) string {
	if clock == "" {
		return date
	}
	return strings.TrimSuffix(date, " 00:00:00")
}

var (
	number      = regexp.MustCompile(`^[-+]?[\d.,' \x{a0}\x{202f}]+([eE][-+]?\d+)?$`)
	stopwatch   = regexp.MustCompile(`^(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$`)
	numericDate = regexp.MustCompile(`^(\d{1,4})([-/.]) ?(\d{1,2})[-/.] ?(\d{4}|\d{1,2})\b`)
)

func (r reader) numbers(errs []Error, column string, unit time.Duration) {
	for i, row := range r.Rows {
		row.Number -= r.addedRows
		value, ok := row.Float(column)
		if ok && !(0 <= value && value <= float64(spanMax/unit)) {
			row.Refuse("%s is %s; it must be from 0 to 100 years", column, remarks.Quote(row.Text(column)))
		}
		errs[i] = Error{At: time.Duration(value * float64(unit)).Round(time.Microsecond), When: row.Text(column)}
		if unit == time.Hour {
			errs[i].When += " h"
		} else {
			errs[i].When += " s"
		}
	}
}

// refuseDayNumbers catches the dates of 1995 to 2064 that a spreadsheet has saved as its count of days.
func (r reader) refuseDayNumbers(errs []Error) {
	outside := func(e Error) bool { return e.At < 35_000*time.Second || e.At > 60_000*time.Second }
	if !r.Refused() && !slices.ContainsFunc(errs, outside) {
		r.refuse(r.Rows[0], "the time %s may be seconds, or a spreadsheet's number for a date; "+
			"call the column time_s for seconds, or format it as date and time",
			remarks.Quote(r.Rows[0].Text(timeColumn)))
	}
}

func isElapsed(text string) bool {
	_, ok := parseElapsed(text)
	return ok
}

// parseElapsed reads 90s, 3min or 8:15:00.
func parseElapsed(text string) (time.Duration, bool) {
	if match := stopwatch.FindStringSubmatch(text); match != nil {
		text = match[1] + "h" + match[2] + "min" + strings.Replace(cmp.Or(match[3], "0"), ",", ".", 1) + "s"
	}
	length, err := timespan.Parse(text)
	return length, err == nil && length >= 0 && length <= spanMax
}

func (r reader) elapsed(errs []Error) {
	latest := map[string]time.Duration{}
	for i, row := range r.Rows {
		at, ok := parseElapsed(errs[i].When)
		switch unit := row.Text(unitColumn); {
		case !ok:
			r.refuseForm(row, errs[i].When, errs[0].When)
		case stopwatch.MatchString(errs[i].When) && at < latest[unit]:
			r.refuse(row,
				"the time %s is earlier than the one before, and has no date; add the dates, or sort the rows",
				remarks.Quote(errs[i].When))
		default:
			errs[i].At, latest[unit] = at, at
		}
	}
}

func (r reader) refuseForm(row records.Row, text, first string) {
	switch text {
	case "":
		r.refuse(row, "the time is empty; fill it in, or remove the row")
	case first:
		r.refuse(row, "%s is no time; write it as 2024-03-01 08:00:40, or as seconds", remarks.Quote(text))
	default:
		r.refuse(row, "%s is no time of the same form as the first, %s; correct it", remarks.Quote(text),
			remarks.Quote(first))
	}
}

// dates reads 01/03/2024 with the day first and with the month first. The rows must rule out one reading,
// or mean the same by both.
func (r reader) dates(errs []Error) {
	dayFirst, dayFirstBad := readDates(errs, true)
	monthFirst, monthFirstBad := readDates(errs, false)
	times, bad := dayFirst, dayFirstBad
	switch {
	case len(monthFirstBad) < len(dayFirstBad):
		times, bad = monthFirst, monthFirstBad
	case monthFirstBad == nil && !slices.Equal(dayFirst, monthFirst):
		r.refuse(r.Rows[0], "the dates, such as %s, may have the day or the month first; write them as 2024-03-01",
			remarks.Quote(errs[0].When))
	}
	for _, i := range bad {
		r.refuseForm(r.Rows[i], errs[i].When, errs[0].When)
	}
	for i := range errs {
		if errs[i].At = times[i]; bad == nil && times[i] > spanMax {
			r.refuse(r.Rows[i], "%s is more than 100 years after the earliest error; correct one of them",
				remarks.Quote(errs[i].When))
		}
	}
}

// readDates gives each time since the earliest, and the indexes of those that are no dates.
func readDates(errs []Error, dayFirst bool) (since []time.Duration, bad []int) {
	times := make([]time.Time, len(errs))
	for i, e := range errs {
		var ok bool
		if times[i], ok = parseDate(e.When, dayFirst); !ok {
			bad = append(bad, i)
		}
	}
	earliest := slices.MinFunc(times, time.Time.Compare)
	for _, t := range times {
		since = append(since, t.Sub(earliest))
	}
	return since, bad
}

// layouts are tried after parseDate has put a numeric date into the first form. A fraction of a second needs none.
var layouts = func() (all []string) {
	dates := []string{
		"2006-1-2", "2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06", "Jan 2 2006", "January 2 2006",
	}
	for _, date := range dates {
		for _, clock := range []string{" 15:04:05", " 15:04", " 3:04:05 PM", " 3:04 PM", ""} {
			for _, zone := range []string{"", "Z07:00", " Z07:00", "Z0700", " Z0700", "Z07", " UTC"} {
				all = append(all, date+clock+zone)
			}
		}
	}
	return all
}()

// parseDate reads a date with its time of day. Without a zone it takes UTC.
func parseDate(text string, dayFirst bool) (time.Time, bool) {
	text = strings.ToUpper(strings.Join(strings.Fields(strings.ReplaceAll(text, ", ", " ")), " "))
	if match := numericDate.FindStringSubmatch(strings.Replace(text, "T", " ", 1)); match != nil {
		year, month, day := match[1], match[3], match[4]
		if len(year) <= 2 {
			year, day = day, year
			if !dayFirst && match[2] != "." { // Nobody writes the month first with dots.
				month, day = day, month
			}
		}
		if short, _ := strconv.Atoi(year); len(year) == 2 {
			year = strconv.Itoa(2000 + short)
		}
		clock := strings.TrimLeft(text[len(match[0]):], "T ")
		text = strings.TrimSpace(year + "-" + month + "-" + day + " " + clock)
	}
	for _, layout := range layouts {
		if t, err := time.Parse(layout, text); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}
