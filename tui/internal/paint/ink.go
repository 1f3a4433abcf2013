// Package paint composes a screen from lines of known width and writes them as terminal text.
// Nothing here cuts text without leaving a mark.
package paint

import (
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
)

// Ink is the look of a span, named for its meaning.
type Ink uint8

// The inks.
const (
	Plain Ink = iota
	Dim
	Faint
	Accent
	Good
	Note
	Warn
	Bad
	Special
	colours
)

// Solid turns an ink into a background, with bold dark text on it.
const Solid Ink = 16

// foreign marks a span that already carries its own colours.
const foreign Ink = 0xFF

type shade struct {
	basic, indexed, exact string
}

var (
	background = shade{"0", "233", "#101010"}
	shades     = [colours]shade{
		Plain:   {"7", "252", "#d0d3d8"},
		Dim:     {"7", "245", "#878d98"},
		Faint:   {"8", "239", "#444a55"},
		Accent:  {"14", "75", "#6ea8fe"},
		Good:    {"10", "78", "#5fc878"},
		Note:    {"11", "184", "#dfdf00"},
		Warn:    {"3", "208", "#ea9100"},
		Bad:     {"9", "203", "#f85149"},
		Special: {"13", "141", "#b392f0"},
	}
)

// sequence selects the ink on a terminal of the given profile. The screen brings its own
// background, so that it reads the same in a light terminal.
func (i Ink) sequence(profile colorprofile.Profile) string {
	style := ansi.Style{}.Reset()
	if i&Solid != 0 {
		style = style.Bold()
	}
	if profile < colorprofile.ANSI {
		if i&Solid != 0 {
			style = style.Reverse(true)
		}
		return style.String()
	}
	front, back := shades[i&^Solid], background
	if i&Solid != 0 {
		front, back = back, front
	}
	pick := lipgloss.Complete(profile)
	return style.
		ForegroundColor(pick(lipgloss.Color(front.basic), lipgloss.Color(front.indexed), lipgloss.Color(front.exact))).
		BackgroundColor(pick(lipgloss.Color(back.basic), lipgloss.Color(back.indexed), lipgloss.Color(back.exact))).
		String()
}
