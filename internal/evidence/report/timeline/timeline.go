// Package timeline tells the story of each fault, with its latencies, from the logs of a run.
package timeline

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// Timeline is the events of one run, from all its logs, on one clock.
type Timeline []story.Fact

// Read joins logs. Those of live programs are aligned by the wall clock, which they must share.
func Read(paths []string) (Timeline, error) {
	var records []eventlog.Record
	for _, path := range paths {
		read, err := readLog(path)
		if err != nil {
			return nil, err
		}
		records = append(records, read...)
	}
	simulated := slices.ContainsFunc(records, func(r eventlog.Record) bool { return r.Wall.IsZero() })
	if simulated && len(paths) > 1 {
		return nil, errors.New("a simulated run's log has its own clock and already holds every unit; give it alone")
	}
	if !simulated {
		slices.SortStableFunc(records, func(a, b eventlog.Record) int { return a.Wall.Compare(b.Wall) })
	}
	timeline := make(Timeline, len(records))
	for i, r := range records {
		timeline[i] = story.Fact{At: r.At, Unit: r.Unit, Kind: r.Kind, Field: fieldsOf(r)}
		if !simulated {
			timeline[i].At = records[0].At + r.Wall.Sub(records[0].Wall)
		}
	}
	return timeline, nil
}

func readLog(path string) ([]eventlog.Record, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; give a file that --log wrote", err)
	}
	defer func() { _ = file.Close() }()
	records, err := eventlog.Read(file)
	if err == nil && len(records) == 0 {
		err = errors.New("it holds no event; give a file that --log wrote")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return records, nil
}

func fieldsOf(r eventlog.Record) func(string) string {
	return func(name string) string {
		if number, ok := r.Number(name); ok {
			return strconv.FormatFloat(number, 'f', -1, 64)
		}
		return r.Text(name)
	}
}

// WriteText prints the story, and then a row for each fault.
func (t Timeline) WriteText(out io.Writer) error {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	row := func(cells ...string) {
		for i, cell := range cells {
			cells[i] = cli.Printable(strings.Join(strings.Fields(cell), " ")) // A log may hold any text.
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
	var narrator story.Narrator
	for _, fact := range t {
		if line, told := narrator.Tell(fact); told && line.Tone != story.Routine {
			row(seconds(line.At), string(line.Unit), line.Label, line.Text)
		}
	}
	fmt.Fprintln(w)
	rows := t.Rows()
	if len(rows) == 0 {
		row("The logs hold no injected fault.")
	} else {
		row("at, s", "fault", "detected by", "latency, ms", "reaction, ms", "outage, ms", "result")
	}
	for _, r := range rows {
		row(r.cells()...)
	}
	if err := w.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(out, text.String())
	return err
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }

// cells gives a row as the table prints it.
func (r Row) cells() []string {
	return []string{
		fmt.Sprintf("%.3f", r.At), r.Fault, cmp.Or(r.Mechanism, "-"),
		cmp.Or(cell("", r.Latency), cell("<=", r.LatencyMax), "-"), cmp.Or(cell("", r.Reaction), "-"),
		cmp.Or(cell("", r.Outage), cell("shared:", r.SharedOutage), cell(">", r.OpenOutage), "-"), string(r.Result),
	}
}

// cell words a time after a prefix, or gives nothing if there is no time.
func cell(prefix string, ms *float64) string {
	if ms == nil {
		return ""
	}
	return fmt.Sprintf("%s%.1f", prefix, *ms)
}

// format is the version of what WriteJSON prints.
const format = 1

// WriteJSON prints the rows for the faults.
func (t Timeline) WriteJSON(out io.Writer) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Format int   `json:"format"`
		Faults []Row `json:"faults"`
	}{format, t.Rows()})
}
