package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/evidence/chart"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// Result is one point of a study, or the points of a sweep.
type Result struct {
	Points []Point

	study  Study
	seed   uint64
	swept  string // key of the swept parameter; empty for one point
	params []Row  // of each point
}

// cases gives the figures of the i-th point: a row for each case that the study compares, or else one.
func (r Result) cases(i int) []Row {
	for _, list := range r.Points[i].Lists {
		if list.Key == r.study.Cases {
			return list.Rows
		}
	}
	return []Row{r.Points[i].Figures}
}

// Figure returns a figure of the i-th point, from its first case.
func (r Result) Figure(i int, key string) Figure { return r.cases(i)[0].Get(key) }

// Series is one figure over the swept parameter. Words stand at 0, 1, 2 and so on.
func (r Result) Series(name, key string) chart.Series { return r.series(name, 0, key) }

func (r Result) series(name string, nth int, key string) chart.Series {
	series := chart.Series{Name: name}
	for i, params := range r.params {
		x := params.Get(r.swept).Value()
		if math.IsNaN(x) {
			x, series.Style = float64(i), chart.Marks
		}
		series.Points = append(series.Points, r.cases(i)[nth].Get(key).At(x))
	}
	return series
}

// Plot makes a sweep chart the figure with this key, and tabulate it first.
func (r *Result) Plot(key string) error {
	var keys []string
	for i := range r.Points {
		for _, f := range slices.Concat(r.cases(i)...) {
			if !math.IsNaN(f.Value()) && !slices.Contains(keys, f.Key) {
				keys = append(keys, f.Key)
			}
		}
	}
	if _, err := suggest.OneOf("figure", key, keys); err != nil {
		return err
	}
	if columns := r.study.Columns; key != columns[0] {
		others := slices.DeleteFunc(slices.Clone(columns), func(column string) bool { return column == key })
		r.study.Columns, r.study.Limits = append([]string{key}, others...), nil
	}
	return nil
}

// Section is the result for people.
func (r Result) Section() Section {
	section := Section{Title: r.study.Name + ": " + r.study.Summary, Text: append([]string{r.setting()}, r.notes()...)}
	if r.swept != "" {
		section.Tables, section.Charts = []Table{r.sweepTable()}, r.sweepCharts()
		section.Tables = append(section.Tables, r.sweptLists()...)
		return section
	}
	point := r.Points[0]
	section.Charts, section.TOML, section.Scenario = point.Charts, point.TOML, point.Scenario
	section.Answer, section.Brief = point.Answer, point.Brief
	if point.Brief {
		section.Text = r.notes()
	}
	if figures := point.Figures.table(); len(figures.Rows) > 0 {
		section.Tables = []Table{figures}
	}
	for _, list := range point.Lists {
		if len(list.Rows) > 0 && !list.DataOnly && (list.Brief || !point.Brief) {
			section.Tables = append(section.Tables, list.Table())
		}
	}
	return section
}

// setting lists the parameters that all points share, as flags.
func (r Result) setting() string {
	var flags []string
	for i, f := range r.params[0] {
		varies := slices.ContainsFunc(r.params, func(other Row) bool { return other[i].Text != f.Text })
		if !varies && f.literal != "" {
			flags = append(flags, "--"+f.Label+"="+f.Text)
		}
	}
	return fmt.Sprintf("With %s --seed=%d", strings.Join(flags, " "), r.seed)
}

func (r Result) notes() []string {
	var notes []string
	for _, point := range r.Points {
		for _, note := range point.Notes {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}
