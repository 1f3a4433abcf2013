// Package fieldlog reads a table of the times at which units in the field had errors.
package fieldlog

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/railfile/records"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

// Table is the errors of one or more units.
type Table struct {
	Units []Unit   // in the order of their first rows
	Notes []string // sentences on what was left out or assumed
}

// Unit is the errors of one unit, earliest first. It has at least one.
type Unit struct {
	Name   string // empty if the table names no units
	Errors []Error
}

// Error is one row.
type Error struct {
	// At counts from the table's earliest error if the times are dates, and else from the table's own zero.
	At        time.Duration
	When      string // the time as it is written
	Mechanism event.Mechanism
}

// The names of the columns.
const (
	timeColumn, dateColumn, secondsColumn, hoursColumn = "time", "date", "time_s", "time_h"
	mechanismColumn, unitColumn                        = "mechanism", "unit"
)

var columns = []records.Column{
	{Name: timeColumn, Optional: true, Also: []string{
		"t", "when", "timestamp", "date time", "date and time", "time utc", "error time", "time of error",
		"zeit", "uhrzeit", "zeitpunkt", "heure", "ora",
	}},
	{Name: dateColumn, Optional: true, Also: []string{"day", "datum", "data"}},
	{Name: secondsColumn, Optional: true, Also: []string{"t_s", "seconds"}},
	{Name: hoursColumn, Optional: true, Also: []string{"t_h", "hours", "operating hours"}},
	{Name: mechanismColumn, Optional: true, Also: []string{"detected by", "found by"}},
	{Name: unitColumn, Optional: true, Also: []string{"dmi", "serial", "serial number", "train", "vehicle"}},
}

// Read reads the content of a CSV file or a workbook. The error names the file, the row and the remedy.
func Read(path string, content io.Reader) (*Table, error) {
	data, err := io.ReadAll(io.LimitReader(content, records.MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > records.MaxBytes {
		return nil, fmt.Errorf("%s is larger than the limit of 16 MiB for a table; split it", path)
	}
	r := reader{}
	if r.Table, err = records.Parse(path, data, columns...); err != nil {
		header, text := missingHeader(data)
		if header == "" {
			return nil, err
		}
		if r.Table, err = records.Parse(path, []byte(header+"\n"+text), columns...); err != nil {
			return nil, err
		}
		r.addedRows = 1
	}
	table := r.read()
	return table, r.Err()
}

// bareRow is a row that begins with a time, and has at most a word after it.
var bareRow = regexp.MustCompile(`^\s*"?\d[^\n;\t]*?(?:([;,\t]) *"?[A-Za-z]+"?)?[ \t]*(?:\r|\n|$)`)

// missingHeader gives the header for a plain list of times, and nothing for any other text.
func missingHeader(data []byte) (header, text string) {
	text, err := textfile.Decode(data)
	match := bareRow.FindStringSubmatch(text)
	switch {
	case err != nil || match == nil || records.IsWorkbook(data):
		return "", ""
	case match[1] == "":
		return timeColumn, text
	}
	return timeColumn + match[1] + mechanismColumn, text
}

var totalRow = regexp.MustCompile(`(?i)^(grand )?(total|totale|sum|summe|gesamt):?$`)

type reader struct {
	*records.Table
	addedRows int // before the file's first
}

func (r reader) refuse(row records.Row, format string, args ...any) {
	r.Refuse(row.Number-r.addedRows, format, args...)
}

func (r reader) read() *Table {
	if len(r.Rows) == 0 {
		r.Refuse(0, "the table has no errors; put the time of each under the header")
		return nil
	}
	errs := r.times()
	if r.Refused() {
		return nil
	}
	table, place := new(Table), map[string]int{}
	var unknown []string
	for i, row := range r.Rows {
		errs[i].Mechanism = event.Mechanism(strings.ToLower(row.Text(mechanismColumn)))
		if name := row.Text(mechanismColumn); !slices.Contains(event.Mechanisms(), errs[i].Mechanism) {
			if errs[i].Mechanism = event.Duplicate; name != "" && len(unknown) < 10 && !slices.Contains(unknown, name) {
				unknown = append(unknown, name)
			}
		}
		name := row.Text(unitColumn)
		if totalRow.MatchString(name) {
			r.refuse(row, "%s is a spreadsheet's total and no unit; remove the row", remarks.Quote(name))
		}
		if _, known := place[name]; !known {
			place[name], table.Units = len(table.Units), append(table.Units, Unit{Name: name})
		}
		unit := &table.Units[place[name]]
		unit.Errors = append(unit.Errors, errs[i])
	}
	for _, unit := range table.Units {
		slices.SortStableFunc(unit.Errors, func(a, b Error) int { return cmp.Compare(a.At, b.At) })
	}
	if unknown != nil {
		table.Notes = append(table.Notes, fmt.Sprintf("The table names mechanisms that the DMI does not have: %s. "+
			"Their errors are taken as errors outside the memory.", remarks.QuoteSome(unknown)))
	}
	if r.Unused != nil {
		table.Notes = append(table.Notes, "These columns of the table were not used: "+remarks.QuoteSome(r.Unused)+".")
	}
	return table
}
