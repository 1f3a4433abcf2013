package judge

import (
	"strings"
	"unicode"
)

// The parts of a window, in columns from its left edge.
const windowWidth, valueColumn = 38, 18

// title gives that of the open window in English, or "" if none is open. Only a title has a letter there.
func (g *Grid) title(f *form) string {
	if !unicode.IsLetter(g.at(f.window.plus(1, 0)).seen()) {
		return ""
	}
	return english(g.enabledWords(area{f.window, windowWidth, 1}))
}

// field is a line of a window. Its label is in English, and so is its value if that is a choice.
type field struct{ label, value string }

// fields reads the lines of a window from a row on, as far as they have the label of a field.
func (g *Grid) fields(f *form, row int) (fields []field) {
	for at := f.window.plus(0, f.firstField+row); ; at.row++ {
		label := english(g.enabledWords(area{at, valueColumn, 1}))
		holds, known := fieldLabels[label]
		if !known {
			return fields
		}
		value := g.enabledWords(area{at.plus(valueColumn, 0), windowWidth - valueColumn, 1})
		fields = append(fields, field{label, holds.plain(strings.TrimSuffix(value, "_"))})
	}
}

// content is what a field holds.
type content uint8

const (
	characters content = iota
	number
	choice
)

func (c content) plain(value string) string {
	switch {
	case c == choice:
		return english(value)
	case c == number && value != "":
		return strings.TrimLeft(value[:len(value)-1], "0") + value[len(value)-1:]
	}
	return value
}

// valuesOf leaves out the fields that are empty.
func valuesOf(fields []field) (values []string) {
	for _, f := range fields {
		if f.value != "" {
			values = append(values, f.value)
		}
	}
	return values
}

// press is a key, or else a touch on a cell.
type press struct {
	key  string // as a button shows it
	at   point
	lift bool // a finger has left the cell, so it may have been held there
}

const enterKey = "Enter"

// pressedLabel gives, in English, the label of the enabled button in an area if a press is meant for it.
// Such a button shows its key after its label.
func (g *Grid) pressedLabel(p press, button area) string {
	if p.key == "" && !button.holds(p.at) {
		return ""
	}
	words := g.enabledWords(button)
	label, isEnter := strings.CutSuffix(words, enterKey)
	if !isEnter && words != "" {
		label = words[:len(words)-1]
	}
	if p.key != "" && p.key != words[len(label):] {
		return ""
	}
	return english(label)
}

// pressedButton gives the label of the button that a press is meant for, with or without a window.
func (g *Grid) pressedButton(p press, f *form, inWindow bool) (label string) {
	if !inWindow {
		if g.pressedLabel(p, f.trackFreeYes) == yes {
			return trackAheadIsFree
		}
		return g.pressedLabel(p, f.ato) + g.pressedLabel(p, f.skip)
	}
	const slots, width = 16, windowWidth / 2
	for n := 0; n < slots && label == ""; n++ {
		label = g.pressedLabel(p, area{f.window.plus(n%2*width, 2+n/2*f.buttonHeight), width, f.buttonHeight})
	}
	return label
}

// completes reports whether a press is Enter, or a touch on the selected field or on a button that says
// that the entry is complete.
func (g *Grid) completes(p press, f *form) bool {
	if p.key != "" {
		return p.key == enterKey
	}
	for _, button := range f.enterButtons {
		if label := english(g.enabledWords(button)); button.holds(p.at) && (label == enterKey || label == complete) {
			return true
		}
	}
	inWindow := p.at.col >= f.window.col && p.at.row < Rows
	return inWindow && g.at(point{f.window.col + valueColumn, p.at.row}).Paper == MediumGrey
}
