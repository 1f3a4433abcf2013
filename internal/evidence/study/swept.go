package study

import (
	"slices"

	"github.com/cabwatch/cabwatch/internal/evidence/chart"
)

// sweepTable has a row for each point, and for each case if the study compares some.
func (r Result) sweepTable() Table {
	var table Table
	for i, params := range r.params {
		for _, figures := range r.cases(i) {
			headings, row := []string{params.Get(r.swept).Label}, []string{params.Get(r.swept).Text}
			if r.study.Cases != "" && figures[0].Key != r.swept {
				headings, row = append(headings, figures[0].Key), append(row, figures[0].Text)
			}
			for j, key := range r.study.Columns {
				headings, row = append(headings, key), append(row, figures.Get(key).Text)
				if j == 0 && r.Figure(0, key).sampled() {
					headings, row = append(headings, intervalHeading), append(row, figures.Get(key).Bounds())
				}
			}
			table.Columns = headings
			table.Add(row...)
		}
	}
	return table
}

// sweptLists joins, over all points, each list that asks for it.
func (r Result) sweptLists() (tables []Table) {
	var joined []List
	for i, point := range r.Points {
		for _, list := range point.Lists {
			if !list.Swept || len(list.Rows) == 0 {
				continue
			}
			at := slices.IndexFunc(joined, func(l List) bool { return l.Key == list.Key })
			if at < 0 {
				at, joined = len(joined), append(joined, List{Key: list.Key, Title: list.Title})
			}
			for _, row := range list.Rows {
				joined[at].Rows = append(joined[at].Rows, r.line(i, row))
			}
		}
	}
	for _, list := range joined {
		tables = append(tables, list.Table())
	}
	return tables
}

func (r Result) sweepCharts() []chart.Chart {
	key := r.study.Columns[0]
	c := chart.Chart{Title: r.Figure(0, key).Label, X: chart.Axis{Label: r.swept}, Y: chart.Axis{Label: key}, Series: r.eachCase(key), Limits: r.study.Limits}
	if c.Series[0].Style == chart.Marks {
		for _, params := range r.params {
			c.X.Names = append(c.X.Names, params.Get(r.swept).Text)
		}
	}
	charts := []chart.Chart{fitAxes(c)}
	if r.study.TradeOff {
		charts = append(charts, r.tradeOff(key, r.study.Columns[1]))
	}
	return charts
}

// tradeOff follows each case through the sweep, in the plane of two figures.
func (r Result) tradeOff(up, across string) chart.Chart {
	c := chart.Chart{Title: "The trade-off as " + r.swept + " changes", X: chart.Axis{Label: across}, Y: chart.Axis{Label: up}, Series: r.eachCase(up)}
	for nth, other := range r.eachCase(across) {
		for i, p := range other.Points {
			c.Series[nth].Points[i].X = p.Y
		}
	}
	return fitAxes(c)
}

// eachCase gives a figure's series for every case. A sweep over the cases themselves has one.
func (r Result) eachCase(key string) (all []chart.Series) {
	first := r.cases(0)
	if r.study.Cases == "" || first[0][0].Key == r.swept {
		return []chart.Series{r.Series("", key)}
	}
	for nth, figures := range first {
		all = append(all, r.series(figures[0].Text, nth, key))
	}
	return all
}

func fitAxes(c chart.Chart) chart.Chart {
	var xs, ys []float64
	for _, series := range c.Series {
		for _, p := range series.Points {
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	c.X.Log, c.Y.Log = spansDecades(xs), spansDecades(ys) || len(c.Limits) > 0
	return c
}

// spansDecades reports whether the values are better shown on a logarithmic axis.
func spansDecades(values []float64) bool {
	low := slices.Min(values)
	return low > 0 && slices.Max(values) >= 100*low
}
