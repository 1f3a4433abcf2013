// Package timeline tells the story of each fault, with its latencies, from the logs of a run.
package timeline

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// Timeline is the events of one run, from all its logs, on one clock.
type Timeline []story.Fact

// WriteText prints the story of the run as it finally stands, and then a row for each fault.
func (run *Run) WriteText(out io.Writer) error {
	t := run.Timeline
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
	if slices.ContainsFunc(rows, func(r Row) bool { return r.LatencyMax != nil || r.SharedOutage != nil }) {
		fmt.Fprint(w, boundsHelp)
	}
	if len(run.TakenBack) > 0 {
		fmt.Fprint(w, "\nWhat the demo took back is left out; assess test-record lists it.\n")
	}
	if err := w.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(out, text.String())
	return err
}

const boundsHelp = `
A latency after <= is the most that it can be: an earlier detection may have been this fault's too.
A shared outage had, or may have had, other causes as well.
`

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
