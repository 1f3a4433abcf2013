package campaign

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// Coverage is the share of some runs that were no hazard, with its exact one-sided 95 % lower bound.
type Coverage struct {
	Covered int     `json:"covered"`
	Of      int     `json:"of"`
	Share   float64 `json:"share"`
	Lower   float64 `json:"lower_95"`
}

func coverage(hazards, of int) Coverage {
	return Coverage{of - hazards, of, stats.Proportion(of-hazards, of).Value, stats.LowerBound(of-hazards, of)}
}

// LowerPercent words the lower bound. It is cut off, since rounding could make it read as 100 %.
func (c Coverage) LowerPercent() string { return fmt.Sprintf("%.3f %%", math.Floor(c.Lower*1e5)/1e3) }

// AmongActivated is the coverage among the faults whose damage was read or used.
func (c *Counts) AmongActivated() Coverage { return coverage(c.Hazard, c.Activated()) }

// AmongEffective is the stricter coverage that leaves out the masked faults too.
func (c *Counts) AmongEffective() Coverage { return coverage(c.Hazard, c.Effective()) }

type spread struct {
	Runs   int          `json:"runs"`
	Median trial.Millis `json:"median"`
	P99    trial.Millis `json:"p99"`
	Max    trial.Millis `json:"max"`
}

func (h Histogram) spread() spread {
	return spread{h.Count(), h.Quantile(0.5), h.Quantile(0.99), h.Quantile(1)}
}

// WriteTable prints the summary for a person.
func (s *Summary) WriteTable(out io.Writer) error {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%d runs with %s, %.0f %s seconds\n", s.Runs, s.Plan, float64(s.Simulated)/1000, s.clock())
	for _, section := range []func(io.Writer){s.writeOutcomes, s.writeCoverage, s.writeFaults, s.writeTimes, s.writeReplays} {
		fmt.Fprintln(w)
		section(w)
	}
	if err := w.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(out, cli.Printable(text.String())) // A merged file may hold any text.
	return err
}

func (s *Summary) writeOutcomes(w io.Writer) {
	fmt.Fprintln(w, "outcome\truns\tshare\texact 95 % interval")
	for _, outcome := range trial.Outcomes() {
		runs := *s.Outcomes.Of(outcome)
		p := stats.Proportion(runs, s.Runs).Scale(100)
		fmt.Fprintf(w, "%s\t%d\t%.3f %%\t%.3f to %.3f %%\n", outcome, runs, p.Value, p.Low, p.High)
	}
}

func (s *Summary) writeCoverage(w io.Writer) {
	switch c := s.Outcomes.AmongActivated(); {
	case s.Protection.Pairs > 0:
		s.Protection.write(w)
	case s.Blind:
		fmt.Fprintf(w, "No hazard in %d of %d activated faults, so in at least %s with 95 %% confidence.\n", c.Covered, c.Of, c.LowerPercent())
		if finds := s.PeriodicFinds(); finds > 0 {
			fmt.Fprintf(w, "That flatters the mechanisms: a memory test was the first to find %d of them, whether or not any picture used the bit.\n", finds)
		}
		fmt.Fprintln(w, "--paired gives the share of the dangerous faults that the mechanisms make harmless.")
	case PlanOf(s.Plan).Faults == trial.Live:
		fmt.Fprintln(w, "These faults estimate no coverage. A flip that changed nothing seen counts as not activated, though it may have been read.")
	default:
		fmt.Fprintln(w, "Aimed faults estimate no coverage. --paired says which of them are dangerous without the mechanisms.")
	}
	for _, class := range judge.Classes() {
		if runs := s.ByClass[class]; runs > 0 {
			fmt.Fprintf(w, "Hazards of the class %s: %d.\n", class, runs)
		}
	}
	fmt.Fprintf(w, "The train was braked in %d runs. False alarms: %d in %d fault-free control runs.\n", s.Braked, s.FalseAlarms, s.ControlRuns)
}

func (p *Protection) write(w io.Writer) {
	c := p.Dangerous.Harmless()
	if c.Of == 0 {
		fmt.Fprintf(w, "Of %d faults, none was dangerous without the mechanisms, so these runs cannot show what "+
			"the mechanisms prevent. Give more --runs, or other --faults.\n", p.Pairs)
	} else {
		fmt.Fprintf(w, "Of %d faults, %d are dangerous without the mechanisms, and %d of those are harmless with "+
			"them: at least %s with 95 %% confidence.\n", p.Pairs, c.Of, c.Covered, c.LowerPercent())
	}
	if p.Unlike > 0 {
		fmt.Fprintf(w, "Left out: %d runs in which the fault struck elsewhere without the mechanisms.\n", p.Unlike)
	}
	if c.Of == 0 {
		return
	}
	fmt.Fprintln(w, "\nclass\thazard without\tharmless with\tat least")
	for _, class := range judge.Classes() {
		if averted := p.ByClass[class]; averted != nil {
			c := averted.Harmless()
			fmt.Fprintf(w, "%s\t%d\t%d\t%s\n", class, c.Of, c.Covered, c.LowerPercent())
		}
	}
	fmt.Fprintln(w)
}

// faultRowsMax holds every single fault, and every pair of blind ones.
const faultRowsMax = 64

func (s *Summary) writeFaults(w io.Writer) {
	fmt.Fprintln(w, "fault\tnot activated\tmasked\trecovered\tsafe\thazard\tfirst detected by")
	for _, name := range slices.Sorted(maps.Keys(s.ByFault)) {
		group := s.ByFault[name]
		if len(s.ByFault) > faultRowsMax && group.Outcomes.Hazard == 0 {
			continue
		}
		var by []string
		for _, mechanism := range slices.Sorted(maps.Keys(group.Mechanisms)) {
			by = append(by, fmt.Sprint(mechanism, " ", group.Mechanisms[mechanism]))
		}
		c := group.Outcomes
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\t%d\t%s\n", name, c.NotActivated, c.Masked, c.Recovered, c.Safe, c.Hazard, strings.Join(by, ", "))
	}
	if len(s.ByFault) > faultRowsMax {
		fmt.Fprintf(w, "Of %d combinations, only those with a hazard are listed; --json gives all.\n", len(s.ByFault))
	}
}

func (s *Summary) writeTimes(w io.Writer) {
	fmt.Fprintln(w, s.clock()+" time, ms\truns\tmedian\t99 %\tlongest")
	write := func(what string, h Histogram) {
		if v := h.spread(); v.Runs > 0 {
			fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\n", what, v.Runs, v.Median, v.P99, v.Max)
		}
	}
	for _, mechanism := range slices.Sorted(maps.Keys(s.Latencies)) {
		write("detection by "+mechanism, s.Latencies[mechanism])
	}
	write("reaction", s.Reaction)
	write("wrong content shown", s.WrongExposure)
	write("outage until recovery", s.Outage)
}

func (s *Summary) writeReplays(w io.Writer) {
	for _, line := range s.Hazards {
		fmt.Fprintf(w, "Hazard in run %d, %s: %s\n  %s\n", line.Run, line.Fault, line.Hazard, line.ReplayCommand())
	}
	if more := s.Outcomes.Hazard - len(s.Hazards); more > 0 {
		fmt.Fprintf(w, "And %d more, which --out keeps.\n", more)
	}
	for _, line := range s.Flagged {
		fmt.Fprintf(w, "Flagged control of run %d, %s: %s\n", line.Run, line.Workload, cmp.Or(line.Control.Saw, "an alarm"))
	}
	verb := "watch"
	if PlanOf(s.Plan).Faults == trial.Live {
		verb = "repeat the fault of"
	}
	fmt.Fprintf(w, "To %s any run, counted from 0: %s\n", verb, s.ReplayCommand())
}
