package exhaustive

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

var outcomes = trial.Outcomes()

// WriteJSON prints the summary for a program.
func (s *Summary) WriteJSON(out io.Writer) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(s)
}

// WriteTable prints the summary for a person. The counts are a census, so they have no intervals.
func (s *Summary) WriteTable(out io.Writer) error {
	var text bytes.Buffer
	fmt.Fprintf(&text, "%d faults with %s, in %d experiments\n", s.Faults, cli.Printable(s.Plan), s.Experiments)
	if !s.Complete {
		fmt.Fprintf(&text, "These are only %d of the campaign's %d parts.\n", s.Parts, s.Of)
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	writeTallies(table, "fault", s.ByFault)
	writeTally(table, "all", &s.Tally)
	writeTallies(table, "workload", s.ByWorkload)
	_ = table.Flush() // A buffer takes anything.
	if len(s.Classes) > 0 {
		fmt.Fprintf(&text, "\nHazards by their gravest class: %s. Among them:\n", counts(s.Classes))
	}
	writeList(&text, s.Hazards)
	fmt.Fprintf(&text, "\n%d of %d faults that were run again unpruned had the same outcome, mechanism and cycle of detection.\n",
		s.Samples-len(s.Disagreements), s.Samples)
	writeList(&text, s.Disagreements[:min(len(s.Disagreements), examplesKept)])
	_, err := text.WriteTo(out)
	return err
}

func writeTallies(table io.Writer, title string, tallies map[string]*Tally) {
	_, _ = fmt.Fprintf(table, "\n%s\tnot activated\tmasked\trecovered\tsafe\thazard\tfirst detected by\n", title)
	for _, name := range slices.Sorted(maps.Keys(tallies)) {
		writeTally(table, name, tallies[name])
	}
}

func writeTally(table io.Writer, name string, t *Tally) {
	o := t.Outcomes
	_, _ = fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\t%d\t%s\n", cli.Printable(name), o.NotActivated, o.Masked, o.Recovered, o.Safe, o.Hazard, counts(t.Mechanisms))
}

func counts[S ~string](of map[S]int) string {
	var list []string
	for _, name := range slices.Sorted(maps.Keys(of)) {
		list = append(list, fmt.Sprintf("%s %d", name, of[name]))
	}
	return cli.Printable(strings.Join(list, ", "))
}

func writeList(text *bytes.Buffer, lines []string) {
	for _, line := range lines {
		fmt.Fprintf(text, "  %s\n", cli.Printable(line))
	}
}
