// Package linefile reads railway lines: tables, railML, railjson, TTOBench tracks and railtoolkit
// running paths. A file is read rightly, or refused with its real cause.
package linefile

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/network"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
	"github.com/cabwatch/cabwatch/internal/railfile/workbook"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

const maxBytes = 64 << 20

// Choices are what a user has said about a file that does not say it all itself.
type Choices struct {
	Columns  []string // in a table, each HEADING=MEANING
	From, To string   // in a network, the ends of the route
	Via      []string // and what it passes, in order
	// DefaultSpeed is the limit in km/h wherever the file has none. With 0, such a file is refused.
	DefaultSpeed float64
}

// The parts of a Reading.
type (
	// Column says how a column of a table was understood.
	Column = draft.Column
	// Listing is what a network offers to choose from.
	Listing = network.Listing
)

// Reading is a line, and how its file was understood.
type Reading struct {
	Line     *evc.Line
	Format   string
	Columns  []Column
	Notes    []string
	Warnings []string // what was left out or assumed
	Network  *Listing // also beside an error, if the route is what is wrong
	// RollingStock tells, beside an error, that the file holds a train.
	RollingStock bool
}

// Read reads the line in a file. FILE#PART chooses a running path, sheets or a speed profile. An
// error lists every problem with its place.
func Read(path string, choices Choices) (Reading, error) {
	file, part := Split(path)
	data, err := textfile.ReadBytes(file, maxBytes)
	if err != nil {
		return Reading{}, err
	}
	return parse(file, part, data, choices)
}

// Parse reads a line from the content of the named file.
func Parse(file string, data []byte, choices Choices) (Reading, error) {
	return parse(file, "", data, choices)
}

// Split separates FILE#PART, unless a file has that very name.
func Split(path string) (file, part string) { return tree.Split(path) }

// CheckColumn reports what is wrong with a HEADING=MEANING, whatever the file.
func CheckColumn(choice string) error { return table.CheckChoice(choice) }

// CheckDefaultSpeed reports whether a speed in km/h can be the DefaultSpeed.
func CheckDefaultSpeed(kmh float64) error {
	if kmh != 0 && !(kmh >= float64(evc.MinLimit) && kmh <= float64(evc.MaxLimit)) {
		return fmt.Errorf("the default speed is %v km/h; it must be from %v to %v, or 0 for none", kmh, evc.MinLimit,
			evc.MaxLimit)
	}
	return nil
}

// reader reads one file with one set of choices.
type reader struct {
	*draft.Line
	tree     *tree.Reader
	choices  remarks.Choices
	result   Reading
	codePage *charmap.Charmap // that was guessed for the file; nil if its encoding is certain
	// interpret is the part of the reading that depends on the choices. It is repeated to try an offer.
	interpret func(*reader)
}

// An offer is tried by reading the file again. These bound how often, and the work of all readings together.
const maxReadings, maxWork = 400, 1_000_000

func newReader(choices remarks.Choices) *reader {
	problems, file := remarks.New(choices.File), filepath.Base(choices.File)
	return &reader{
		Line:    &draft.Line{List: problems, Name: strings.TrimSuffix(file, filepath.Ext(file))},
		tree:    &tree.Reader{List: problems},
		choices: choices,
	}
}

func parse(file, part string, data []byte, c Choices) (Reading, error) {
	r := newReader(remarks.Choices{
		File: file, Part: part, Columns: c.Columns, From: c.From, To: c.To, Via: c.Via, DefaultSpeed: c.DefaultSpeed,
	})
	if err := cmp.Or(CheckDefaultSpeed(c.DefaultSpeed), r.read(data)); err != nil {
		return Reading{}, fmt.Errorf("%s: %w", file, err)
	}
	r.finish()
	r.TryOffers(min(maxWork/max(r.Work, 1), maxReadings), func(other remarks.Choices) remarks.List {
		again := newReader(other)
		again.interpret, again.result.Format = r.interpret, r.result.Format
		again.finish()
		return again.List
	})
	r.result.Columns, r.result.Notes, r.result.Warnings = r.Columns, r.Notes, r.Warnings()
	return r.result, r.Err()
}

// finish applies the choices, and builds the line if there is no problem.
func (r *reader) finish() {
	if r.interpret != nil && !r.Refused() {
		r.interpret(r)
	}
	if !r.Refused() {
		r.refuseUnusedChoices()
	}
	r.warnOfCodePage()
	r.result.Line = r.Build()
}

var yamlKeys = regexp.MustCompile(`(?m)^(%YAML|paths?:\s|schema(_version)?:\s)`)

func (r *reader) read(data []byte) error {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")) {
		sheets, err := workbook.Read(data)
		r.result.Format = "workbook"
		r.interpret = func(r *reader) { table.ReadSheets(r.Line, sheets, r.choices) }
		for _, sheet := range sheets {
			r.Work += sheet.Size()
		}
		return err
	}
	text, codePage, err := decode(data)
	r.codePage = codePage
	if err != nil {
		return err
	}
	switch start, extension := strings.TrimSpace(text), strings.ToLower(filepath.Ext(r.choices.File)); {
	case start == "":
		r.Refuse(0, "the file is empty; a line needs at least a start and an end")
	case start[0] == '{' || extension == ".json":
		r.readTree(r.tree.JSON(text))
	case xmlStart.MatchString(start) || extension == ".xml" || extension == ".railml":
		r.follow(network.ReadRailML(r.List, text))
	case extension == ".yaml" || extension == ".yml" || yamlKeys.MatchString(text[:min(len(text), 4096)]):
		r.readTree(r.tree.YAML(text))
	default:
		r.result.Format = "CSV"
		r.interpret, r.Work = func(r *reader) { table.ReadCSV(r.Line, text, r.choices) }, len(text)/4
	}
	return nil
}

func (r *reader) readTree(top *tree.Node) {
	switch {
	case top == nil:
	case top.Get("paths") != nil || top.Get("path") != nil:
		r.result.Format = "railtoolkit running path"
		r.readRunningPath(top)
	case top.Get("stops") != nil || top.Get("speed limits") != nil:
		r.result.Format = "TTOBench"
		r.readTTOBench(top)
	case top.Get("track_sections") != nil:
		r.follow(network.ReadRailJSON(r.tree, top))
	case top.Get("vehicles") != nil || top.Get("trains") != nil:
		r.result.RollingStock = true
		r.Refuse(0, "this is railtoolkit rolling stock, not a line; give it to --train")
	default:
		r.Refuse(top.Line, `this is neither a TTOBench track, which has "stops" and "speed limits", `+
			`nor a railtoolkit running path, which has "paths", nor railjson, which has "track_sections"`)
	}
}

func (r *reader) follow(n *network.Network) {
	if !r.Refused() {
		r.result.Format, r.Work = n.Format, n.Size()
		r.interpret = func(r *reader) { r.result.Network = n.Follow(r.Line, r.choices) }
	}
}

// refuseUnusedChoices keeps a user from believing in a choice that had no effect.
func (r *reader) refuseUnusedChoices() {
	c := r.choices
	if c.Part != "" && !r.PartUsed {
		r.Refuse(0, "it has no running path, sheet or speed profile %s; leave out the # and what follows",
			remarks.Quote(c.Part))
	}
	if len(c.Columns) > 0 && r.Columns == nil {
		r.Refuse(0, "--column is for tables, and this is %s; leave it out", r.result.Format)
	}
	if (c.From != "" || c.To != "" || len(c.Via) > 0) && r.result.Network == nil {
		r.Refuse(0, "--from, --to and --via choose a route in a network, and this file holds one line; leave them out")
	}
	if c.DefaultSpeed != 0 && !r.DefaultSpeedUsed {
		r.Warn(0, "the default speed is not used, since the file gives a limit everywhere")
	}
}
