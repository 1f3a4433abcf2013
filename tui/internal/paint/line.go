package paint

import (
	"math"
	"slices"
	"strings"
)

// Line is a row of spans.
type Line []Span

// Width is the number of columns that the line takes.
func (l Line) Width() int {
	width := 0
	for _, s := range l {
		width += s.width
	}
	return width
}

// With is the line followed by more spans.
func (l Line) With(spans ...Span) Line { return append(slices.Clip(l), spans...) }

// Pad widens the line to at least width columns.
func (l Line) Pad(width int) Line { return l.With(Gap(width - l.Width())) }

// Fit makes the line exactly width columns wide. A line that is too long loses its last word
// whole and ends in an ellipsis, so that 160 is never read as 16.
func (l Line) Fit(width int) Line {
	if l.Width() <= width {
		return l.Pad(width)
	}
	var kept Line
	room := width - 1
	for _, word := range l.words() {
		if room -= word.Width(); room < 0 {
			break
		}
		kept = append(kept, word...)
	}
	return kept.With(Dim.Repeat('…', min(width, 1))).Pad(width)
}

// words divides the line before each word. A word keeps the spaces in front of it.
func (l Line) words() []Line {
	var words []Line
	for _, s := range l {
		for s.text != "" {
			word := s
			start := len(s.text) - len(strings.TrimLeft(s.text, " "))
			if n := strings.IndexByte(s.text[start:], ' '); n >= 0 && s.ink != foreign {
				word = s.ink.Text(s.text[:start+n])
				word.key = s.key
			}
			s.text, s.width = s.text[len(word.text):], s.width-word.width
			words = append(words, Line{word})
		}
	}
	return words
}

// Clickable makes a click anywhere on the line press a key.
func (l Line) Clickable(key string) Line {
	l = slices.Clone(l)
	for i := range l {
		l[i].key = key
	}
	return l
}

// KeyAt is the key that a click in a column presses, or "".
func (l Line) KeyAt(column int) string {
	for _, s := range l {
		if column -= s.width; column < 0 {
			return s.key
		}
	}
	return ""
}

// Rule is a heading drawn across width columns.
func Rule(width int, title ...Span) Line {
	line := Line{Faint.Text("─ ")}.With(title...).With(Gap(1))
	return line.With(Faint.Repeat('─', width-line.Width()))
}

// Bar is a gauge of width columns, filled to a fraction between 0 and 1.
func Bar(width int, fraction float64, ink Ink) Line {
	filled := int(math.Round(unit(fraction) * float64(width)))
	return Line{ink.Repeat('━', filled), Faint.Repeat('─', width-filled)}
}

// unit clamps a fraction, NaN included, to between 0 and 1.
func unit(fraction float64) float64 {
	if fraction > 0 {
		return min(fraction, 1)
	}
	return 0
}
