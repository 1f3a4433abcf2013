package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/text/axis"
)

const (
	margin       = 11 // for the scale, before the first column of the picture
	speedRows    = 8  // at most
	gradientRows = 8
)

// picture draws a line's profile in characters.
type picture struct {
	width int
	ascii bool
}

// slice is what one column shows of its piece of the line. A short restriction or ramp is never lost.
type slice struct{ slowest, rise, fall float64 }

func (p picture) columns() int { return p.width - margin - 1 }

func (p picture) column(at, length evc.Metres) int {
	return min(int(float64(at/length)*float64(p.columns())), p.columns()-1)
}

func (p picture) slices(d lineDescription) []slice {
	all := slices.Repeat([]slice{{slowest: math.Inf(1)}}, p.columns())
	for _, s := range d.sections {
		first, last := p.column(s.From, d.Length), p.column(s.To-0.0005, d.Length)
		for i := first; i <= max(first, last); i++ {
			all[i] = slice{min(all[i].slowest, float64(s.Limit)), max(all[i].rise, float64(s.Gradient)), max(all[i].fall, -float64(s.Gradient))}
		}
	}
	return all
}

func (p picture) draw(d lineDescription) string {
	all := p.slices(d)
	rows := []string{"Speed limit, km/h"}
	step := axis.Step(float64(d.MaxLimit) / speedRows)
	rows = append(rows, p.bars(all, func(s slice) float64 { return s.slowest }, step, float64(d.MaxLimit))...)
	rows = append(rows, p.zero(), "Gradient, ‰, uphill above the line")
	rise, fall := max(float64(d.MaxGradient), 0), max(-float64(d.MinGradient), 0)
	if rise+fall == 0 {
		rows[len(rows)-1] = "Gradient: level"
	} else {
		step = axis.Step(max(rise+fall, 0.1) / gradientRows)
		rows = append(rows, p.bars(all, func(s slice) float64 { return s.rise }, step, rise)...)
		rows = append(rows, p.zero())
		rows = append(rows, p.hanging(all, step, rowsFor(fall, step))...)
	}
	rows = append(append(rows, p.axis(d.Length)...), p.stops(d)...)
	for i, row := range rows {
		rows[i] = strings.TrimRight(row, " ") + "\n"
	}
	if p.ascii {
		return strings.NewReplacer("‰", "per mille", "┤", "|", "┼", "+", "─", "-", "└", "+", "┬", "+", "▲", "^", "▁", "_", "▂", "_",
			"▃", "_", "▄", "=", "▅", "=", "▆", "#", "▇", "#", "█", "#", "▀", "=", "▔", "-").Replace(strings.Join(rows, ""))
	}
	return strings.Join(rows, "")
}

func scale(value float64) string { return fmt.Sprintf("%*.3g ┤", margin-2, value) }

func (p picture) zero() string {
	return fmt.Sprintf("%*d ┼%s", margin-2, 0, strings.Repeat("─", p.columns()))
}

func rowsFor(top, step float64) int {
	if top == 0 {
		return 0
	}
	return max(int(math.Ceil(top/step-0.5)), 1)
}

// bars stand on the zero line. A row's label and tick are at its middle.
func (p picture) bars(all []slice, value func(slice) float64, step, top float64) (rows []string) {
	eighths := []rune(" ▁▂▃▄▅▆▇█")
	for row := rowsFor(top, step); row > 0; row-- {
		text := []rune(scale(step * float64(row)))
		for _, s := range all {
			filled := int(math.Round(8*value(s)/step - 4))
			if value(s) > 0 {
				filled = max(filled, 1)
			}
			text = append(text, eighths[min(max(filled-8*(row-1), 0), 8)])
		}
		rows = append(rows, string(text))
	}
	return rows
}

// hanging draws the descents.
func (p picture) hanging(all []slice, step float64, height int) (rows []string) {
	for row := range height {
		text := scale(-step * float64(row+1))
		for _, s := range all {
			switch share := s.fall/step - float64(row) - 0.5; {
			case share > 0.75:
				text += "█"
			case share > 0.3:
				text += "▀"
			case share > 0.01 || row == 0 && s.fall > 0:
				text += "▔"
			default:
				text += " "
			}
		}
		rows = append(rows, text)
	}
	return rows
}

func (p picture) axis(length evc.Metres) []string {
	ticks, labels := []rune(strings.Repeat("─", p.columns())), fmt.Sprintf("%*s", margin-2, "km")
	step := axis.Step(float64(length) * 8 / float64(p.columns()))
	for _, at := range axis.Within(0, float64(length), step) {
		column, label := p.column(evc.Metres(at), length), fmt.Sprintf("%.6g", at/1000)
		ticks[column] = '┬'
		labels = fmt.Sprintf("%-*s%s", min(margin+column-len(label)/2, p.width-len(label)), labels, label)
	}
	return []string{strings.Repeat(" ", margin-1) + "└" + string(ticks), labels}
}

// stops marks every stop, and names those for which two rows have room.
func (p picture) stops(d lineDescription) []string {
	if len(d.Stops) == 0 {
		return nil
	}
	marks, names := []rune(strings.Repeat(" ", p.columns())), make([]string, 2)
	for _, stop := range d.Stops {
		column, name := p.column(stop.At, d.Length), ansi.Truncate(stop.Name, 20, "")
		marks[column] = '▲'
		width := ansi.StringWidth(name)
		start := max(min(margin+column-width/2, p.width-1-width), 0)
		if i := slices.IndexFunc(names, func(row string) bool { return row == "" || ansi.StringWidth(row)+1 < start }); i >= 0 && name != "" {
			names[i] += strings.Repeat(" ", start-ansi.StringWidth(names[i])) + name
		}
	}
	return slices.Insert(slices.DeleteFunc(names, func(row string) bool { return row == "" }), 0, fmt.Sprintf("%*s  %s", margin-2, "stops", string(marks)))
}
