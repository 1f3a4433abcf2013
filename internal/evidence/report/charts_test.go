package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/chart"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

type xy [2]float64

// drawing is a chart as a reader finds it in the SVG.
type drawing struct {
	labels []float64    // of the ticks: across, then up
	grid   [2][]float64 // where they stand
	data   []xy         // corners of lines, tops of bars, middles of marks
}

var (
	tickText = regexp.MustCompile(`font-size:9px">([-\d.e]+)<`)
	shape    = regexp.MustCompile(`<path d="([^"]*)" style="([^"]*)"`)
	corner   = regexp.MustCompile(`(?:[ML]|A[^ ]+ \d \d \d )([-\d.e]+),([-\d.e]+)`)
	scenery  = regexp.MustCompile(`#000000|#E6E6E6|width:0.7`) // axes, limits, the grid, whiskers
	dataRow  = regexp.MustCompile(`<td[^>]*>([-+\d.e]+)</td><td[^>]*>([-+\d.e]+)</td></tr>`)
)

func number(text string) float64 {
	x, _ := strconv.ParseFloat(strings.ReplaceAll(text, ",", ""), 64)
	return x
}

func readDrawing(svg string, bars bool) (d drawing) {
	plot := svg[strings.LastIndex(svg, `style="fill:#FFFFFF"`):] // The legend comes before it.
	for _, text := range tickText.FindAllStringSubmatch(plot, -1) {
		d.labels = append(d.labels, number(text[1]))
	}
	for _, path := range shape.FindAllStringSubmatch(plot, -1) {
		var corners []xy
		for _, c := range corner.FindAllStringSubmatch(path[1], -1) {
			corners = append(corners, xy{number(c[1]), number(c[2])})
		}
		switch style := path[2]; {
		case strings.Contains(style, "#000000") && len(corners) == 2 && math.Hypot(corners[0][0]-corners[1][0], corners[0][1]-corners[1][1]) < 5:
			axis := map[bool]int{true: 1}[corners[0][1] == corners[1][1]] // A tick stands across its axis.
			d.grid[axis] = append(d.grid[axis], corners[0][axis])
		case len(corners) == 0, scenery.MatchString(style):
		case strings.Contains(style, "width:1.4"):
			d.data = append(d.data, corners...)
		case bars:
			for bar := range strings.SplitSeq(strings.TrimSuffix(path[1], "Z"), "Z") {
				d.data = append(d.data, topOf(corner.FindAllStringSubmatch(bar, -1)))
			}
		default:
			d.data = append(d.data, middleOf(corners))
		}
	}
	return d
}

func topOf(corners [][]string) xy {
	left, right, top := math.Inf(1), 0.0, 0.0
	for _, c := range corners {
		left, right, top = min(left, number(c[1])), max(right, number(c[1])), max(top, number(c[2]))
	}
	return xy{(left + right) / 2, top}
}

func middleOf(corners []xy) (middle xy) {
	if len(corners) > 1 && corners[0] == corners[len(corners)-1] {
		corners = corners[1:]
	}
	for _, c := range corners {
		middle = xy{middle[0] + c[0]/float64(len(corners)), middle[1] + c[1]/float64(len(corners))}
	}
	return middle
}

// place is where the drawn ticks say that a value stands.
func (d drawing) place(axis int, log bool, value float64) float64 {
	labels, grid := d.labels[axis*len(d.grid[0]):], d.grid[axis]
	first, last := labels[0], labels[len(grid)-1]
	if log {
		first, last, value = math.Log(first), math.Log(last), math.Log(value)
	}
	return grid[0] + (value-first)/(last-first)*(grid[len(grid)-1]-grid[0])
}

// disagreement compares a figure of the page, read by its own axes, with the table under it.
func disagreement(figure string, c chart.Chart) error {
	svg, table, _ := strings.Cut(figure, "</svg>")
	d := readDrawing(svg, c.Series[0].Style == chart.Bars)
	if len(d.grid[0]) < 2 || len(d.grid[1]) < 2 || len(d.labels) != len(d.grid[0])+len(d.grid[1]) {
		return fmt.Errorf("its axes cannot be read: labels %v at the ticks %v", d.labels, d.grid)
	}
	var want []xy
	for _, row := range dataRow.FindAllStringSubmatch(table, -1) {
		if p := (xy{d.place(0, c.X.Log, number(row[1])), d.place(1, c.Y.Log, number(row[2]))}); !math.IsInf(p[0]+p[1], 0) {
			want = append(want, p)
		}
	}
	for i, sides := range [][2][]xy{{want, d.data}, {d.data, want}} {
		for _, p := range sides[0] {
			if !slices.ContainsFunc(sides[1], func(q xy) bool { return math.Hypot(p[0]-q[0], p[1]-q[1]) < 0.5 }) {
				return fmt.Errorf("%v is only in the %s", p, []string{"table", "drawing"}[i])
			}
		}
	}
	return nil
}

func checkCharts(t *testing.T, e *Evidence) (figures []string, charts []chart.Chart) {
	for _, c := range e.chapters {
		for _, s := range c.Sections {
			charts = append(charts, s.Charts...)
		}
	}
	figures = regexp.MustCompile(`(?s)<figure>.*?</figure>`).FindAllString(e.page(t), -1)
	if len(figures) != len(charts) || len(charts) == 0 {
		t.Fatalf("%d figures for %d charts", len(figures), len(charts))
	}
	for i, c := range charts {
		if err := disagreement(figures[i], c); err != nil {
			t.Errorf("%s: %v", c.Title, err)
		}
	}
	return figures, charts
}

func TestEveryChartShowsTheFiguresOfItsTable(t *testing.T) {
	e := gathered(t)
	figures, charts := checkCharts(t, &e)
	for i, figure := range figures {
		last := dataRow.FindAllStringSubmatchIndex(figure, -1)
		at := last[len(last)-1]
		if disagreement(figure[:at[4]]+"1e9"+figure[at[5]:], charts[i]) == nil {
			t.Errorf("%s passes with a wrong figure", charts[i].Title)
		}
	}
}

func TestEachHistogramGivesTheQuantilesOfItsRow(t *testing.T) {
	e := gathered(t)
	e.blind = &campaign.Summary{Latencies: map[string]campaign.Histogram{
		"duplicate": {0: 900, 100: 30}, "readback": {0: 2, 100: 1}, "march": {0: 3, 300: 8, 1900: 5, 3900: 1}, "integrity": {100: 2, 401: 9},
	}}
	s := (&gatherer{Evidence: &e}).latencies()
	e.chapters = []chapter{{Sections: []section{s}}}
	if _, charts := checkCharts(t, &e); len(charts) != 4 {
		t.Errorf("%d charts", len(charts))
	}
	for _, c := range s.Charts {
		drawn := campaign.Histogram{}
		for _, p := range c.Series[0].Points {
			drawn[trial.Millis(p.X)] = int(p.Y)
		}
		want := []string{c.Title, count(drawn.Count()), count(int(drawn.Quantile(0.5))), count(int(drawn.Quantile(0.99))), count(int(drawn.Quantile(1)))}
		if !slices.ContainsFunc(s.Tables[0].Rows, func(row []string) bool { return slices.Equal(row, want) }) {
			t.Errorf("the bars give %q, and the table %q", want, s.Tables[0].Rows)
		}
	}
}

func TestThePolicyChartsPassThroughTheirTable(t *testing.T) {
	e := gathered(t)
	s := e.section("study-policy")
	for column, policy := range s.Tables[0].Columns[1:] {
		cell := func(row int) string { return s.Tables[0].Rows[row][column+1] }
		overGap, spread, chosen := s.Charts[1].Series[column].Points, s.Charts[2].Series[column].Points, s.Charts[0].Series[5].Points[column]
		got := []string{study.Lapse(overGap[3].Y), study.Lapse(spread[0].X), study.Lapse(spread[3].X), study.Lapse(spread[6].X), study.Plain(chosen.Y), study.Plain(chosen.X)}
		if want := []string{cell(0), cell(1), cell(2), cell(3), cell(8), cell(13)}; !slices.Equal(got, want) {
			t.Errorf("%s: the charts give %q, and the table %q", policy, got, want)
		}
	}
}
