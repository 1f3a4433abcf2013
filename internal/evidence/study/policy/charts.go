package policy

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/evidence/chart"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

// addCharts draws a single point's surroundings. A sweep has charts of its own.
func (m *model) addCharts(run study.Run, results []result, point *study.Point) error {
	if run.NoCharts {
		return nil
	}
	charts := []chart.Chart{{
		Title: "Both costs, by threshold (lower left is better)",
		X:     chart.Axis{Label: "needless brakes in 1,000 missions", Log: true},
		Y:     chart.Axis{Label: "undetected errors of a failing unit", Log: m.coverage < 1},
	}, {
		Title: "Time to Safe against the error rate",
		X:     chart.Axis{Label: "mean seconds between errors", Log: true},
		Y:     chart.Axis{Label: "mean seconds to Safe", Log: true},
	}, {
		Title: "When the failing unit is Safe",
		X:     chart.Axis{Label: "seconds in Normal", Log: true},
		Y:     chart.Axis{Label: "share of the units"},
	}}
	for i := range charts {
		charts[i].Series = make([]chart.Series, len(results))
	}
	costs := make([][]study.Row, len(results))
	err := run.Each(len(results), func(i int) error {
		r := results[i]
		costs[i] = m.costs(r.policy)
		for j, points := range [][]chart.Point{costPoints(costs[i]...), m.overGap(r), distribution(r)} {
			charts[j].Series[i] = chart.Series{Name: r.policy.String(), Points: points}
		}
		return nil
	})
	chosen := chart.Series{Name: "these settings", Style: chart.Circled}
	list := study.List{Key: "costs", Title: "Both costs at each threshold", DataOnly: true}
	for i, r := range results {
		chosen.Points, list.Rows = append(chosen.Points, costPoints(r.figures)...), append(list.Rows, costs[i]...)
	}
	charts[0].Series = append(charts[0].Series, chosen)
	point.Charts, point.Lists = charts, append(point.Lists, list)
	return err
}

// costs gives both costs of a policy at the thresholds that anyone would choose. Its memory stays as it is set.
func (m *model) costs(policy modes.Policy) (rows []study.Row) {
	highest := 7.0
	if m.hasBursts() { // Only a threshold above the burst is of any use.
		highest = min(max(highest, float64(m.bursts.Errors+3)), 14)
	}
	for _, errors := range thresholds(policy) {
		if errors > highest || policy == modes.AlphaCount && errors > 4 && errors != math.Trunc(errors) {
			continue
		}
		u := withThreshold(m.failing(policy), errors)
		brakes := m.brakes(m.healthy(u), exact.Solve(m.healthy(u)), m.mission())
		rows = append(rows, study.Row{
			policyFigure(policy), settingsFigure(u),
			study.Computed(undetectedKey, "", m.undetected(exact.Solve(u)), study.Plain),
			study.Computed(brakesKey, "", 1000*brakes.mean, study.Plain),
		})
	}
	return rows
}

func costPoints(rows ...study.Row) (points []chart.Point) {
	for _, row := range rows {
		points = append(points, chart.Point{X: row.Get(brakesKey).Value(), Y: row.Get(undetectedKey).Value()})
	}
	return points
}

func (m *model) overGap(r result) (points []chart.Point) {
	u := m.failing(r.policy)
	for _, factor := range []float64{0.125, 0.25, 0.5, 1, 2, 4, 8} {
		u.Gap = m.gap * factor
		points = append(points, chart.Point{X: u.Gap, Y: exact.Solve(u).Mean()})
	}
	return points
}

// distribution passes through the quantiles of the table.
func distribution(r result) (points []chart.Point) {
	for _, share := range floats.Span(make([]float64, 7), 0.05, 0.95) {
		share = math.Round(share*100) / 100
		points = append(points, chart.Point{X: r.failing.Quantile(share), Y: share})
	}
	return points
}
