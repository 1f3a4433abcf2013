package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/chart"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

func (g *gatherer) latencies() section {
	table := study.Table{Title: "Simulated time, in milliseconds", Columns: []string{"Interval", "Runs", "Median", "99 %", "Longest"}}
	add := func(what string, h campaign.Histogram) {
		if h.Count() > 0 {
			ms := func(share float64) string { return count(int(h.Quantile(share))) }
			table.Add(what, count(h.Count()), ms(0.5), ms(0.99), ms(1))
		}
	}
	var charts []chart.Chart
	cycle := trial.Millis(scenario.SettingsOf(g.plan).DMI.Cycle.Milliseconds())
	for _, mechanism := range event.Mechanisms() {
		if h := g.blind.Latencies[string(mechanism)]; h.Count() > 0 {
			add("Blind fault to detection by "+string(mechanism), h)
			if len(h) > 1 {
				charts = append(charts, histogramChart("Blind fault to detection by "+string(mechanism), h, cycle))
			}
		} else {
			add("Named fault to detection by "+string(mechanism), g.library.Latencies[string(mechanism)])
		}
	}
	add("Detection to the failure picture and Suspect", g.blind.Reaction)
	add("Wrong content on display", g.blind.WrongExposure)
	add("Failure picture until recovery", g.blind.Outage)
	return section{ID: "latencies", Section: study.Section{
		Title: "Time to detect and to react",
		Text: []string{"A cycle takes no simulated time, so 0 ms means within the same cycle. Real times come only " +
			"from a live campaign, which you can add with --also. The comparisons detect a fault when it first " +
			"changes a result. If it never does, the periodic tests find it within a sweep, which is one pass of " +
			"those tests over all memory."},
		Tables: append([]study.Table{table}, g.liveLatencies()...), Charts: charts,
	}}
}

// liveLatencies gives a table for each campaign on the real programs. Their times vary with the
// scheduling of the processes, so it gives their spread.
func (g *gatherer) liveLatencies() (tables []study.Table) {
	for _, c := range g.further {
		if campaign.PlanOf(c.Plan).Faults != trial.Live {
			continue
		}
		table := study.Table{
			Title:   fmt.Sprintf("Real time in %s, version %s, in milliseconds", c.file, c.Version),
			Columns: []string{"Interval", "Runs", "Shortest", "25 %", "Median", "75 %", "Longest"},
		}
		add := func(what string, h campaign.Histogram) {
			if h.Count() > 0 {
				ms := func(share float64) string { return count(int(h.Quantile(share))) }
				table.Add(what, count(h.Count()), ms(0), ms(0.25), ms(0.5), ms(0.75), ms(1))
			}
		}
		for _, mechanism := range slices.Sorted(maps.Keys(c.Latencies)) {
			add("Latest injection to detection by "+mechanism, c.Latencies[mechanism])
		}
		add("Detection to the failure picture on the terminal", c.Reaction)
		add("Failure picture until recovery", c.Outage)
		tables = append(tables, table)
	}
	return tables
}

// histogramChart has a bar for each latency, with no bins to blur them. An empty bar for every other
// cycle keeps the bars a cycle wide.
func histogramChart(title string, h campaign.Histogram, cycle trial.Millis) chart.Chart {
	runs := maps.Clone(h)
	for at := trial.Millis(0); at < h.Quantile(1); at += cycle {
		runs[at] += 0
	}
	series := chart.Series{Style: chart.Bars}
	for _, at := range slices.Sorted(maps.Keys(runs)) {
		series.Points = append(series.Points, chart.Point{X: float64(at), Y: float64(runs[at])})
	}
	return chart.Chart{Title: title, X: chart.Axis{Label: "latency, ms"}, Y: chart.Axis{Label: "runs", Whole: true}, Series: []chart.Series{series}}
}
