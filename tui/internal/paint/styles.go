// Package paint composes a screen from lines of known width and writes them as terminal text.
// Nothing here cuts text without leaving a mark.
package paint

import (
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
)

// Ink names one of the styles of this file by its meaning. Everything outside the cab is drawn in them.
type Ink uint8

// The inks.
const (
	Plain   Ink = iota
	Dim         // labels, and figures that do not matter now
	Faint       // rules and axes
	Accent      // headings, keys and captions
	Good        // in service
	Note        // a detection, or something that waits for the user
	Warn        // degraded
	Bad         // out of service, a brake or a hazard
	Special     // an injected fault
	inkCount
)

// Solid is added to an ink to get dark text on a background of the ink's colour.
const Solid Ink = 16

// foreign marks a span that already carries its own colours.
const foreign Ink = 0xFF

// styles returns the style of every ink for a terminal. Each colour is given for 16 colours, for 256,
// and exactly. The screen sets its own background, so that it looks the same in a light terminal.
func styles(profile colorprofile.Profile) map[Ink]lipgloss.Style {
	pick, c := lipgloss.Complete(profile), lipgloss.Color
	base := lipgloss.NewStyle().Background(pick(c("0"), c("233"), c("#101010")))
	normal := [inkCount]lipgloss.Style{
		Plain:   base.Foreground(pick(c("7"), c("252"), c("#d0d3d8"))),
		Dim:     base.Foreground(pick(c("7"), c("245"), c("#878d98"))),
		Faint:   base.Foreground(pick(c("8"), c("239"), c("#444a55"))),
		Accent:  base.Foreground(pick(c("14"), c("75"), c("#6ea8fe"))),
		Good:    base.Foreground(pick(c("10"), c("78"), c("#5fc878"))),
		Note:    base.Foreground(pick(c("11"), c("184"), c("#dfdf00"))),
		Warn:    base.Foreground(pick(c("3"), c("208"), c("#ea9100"))),
		Bad:     base.Foreground(pick(c("9"), c("203"), c("#f85149"))),
		Special: base.Foreground(pick(c("13"), c("141"), c("#b392f0"))),
	}
	all := map[Ink]lipgloss.Style{}
	for ink, style := range normal {
		// With 16 colours, many terminals show bold black as grey.
		solid := style.Bold(profile > colorprofile.ANSI).Foreground(style.GetBackground()).Background(style.GetForeground())
		if profile < colorprofile.ANSI {
			style, solid = lipgloss.NewStyle(), lipgloss.NewStyle().Reverse(true)
		}
		all[Ink(ink)], all[Ink(ink)|Solid] = style, solid
	}
	return all
}

// cellStyle is the style of a cell of a Table. The cell's colours are those of its ink.
var cellStyle = lipgloss.NewStyle().PaddingRight(1)
