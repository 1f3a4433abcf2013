package tui

import (
	"slices"
	"time"

	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
	"github.com/cabwatch/cabwatch/tui/internal/terminal"
)

// adaptedNoticeFor is how long the screen tells of a trouble with the terminal that does not stop the
// picture. After that, the rows are of more use to the panels.
const adaptedNoticeFor = 15 * time.Second

var profiles = [...]colorprofile.Profile{
	screen.NoColour: colorprofile.ASCII, screen.Sixteen: colorprofile.ANSI,
	screen.Indexed: colorprofile.ANSI256, screen.Exact: colorprofile.TrueColor,
}

// conditionSeen is what the model last heard about the terminal, and since when that has been so.
type conditionSeen struct {
	terminal.Condition
	since time.Time
}

// followTerminal adapts the style to what has been found out about the terminal, and adds the reason to
// the snapshot's notices. It reports whether anything has changed.
func (m *model) followTerminal() (changed bool) {
	found := m.output.Condition()
	changed = found != m.condition.Condition
	if changed {
		m.condition = conditionSeen{found, m.clock()}
		m.adaptStyle()
	}
	if notice := m.terminalNotice(); notice != "" {
		m.snapshot.Notices = slices.Concat([]string{notice}, m.snapshot.Notices)
	}
	return changed
}

func (m *model) adaptStyle() {
	style := m.wished
	style.ASCII = style.ASCII || m.condition.Wide
	style.Profile = min(style.Profile, profiles[m.condition.Depth])
	if style == m.style {
		return
	}
	m.style, m.printer = style, paint.NewPrinter(style.Profile, style.ASCII)
	if m.width > 0 {
		m.resize(m.width, m.height)
	}
}

func (m *model) terminalNotice() string {
	switch {
	case m.condition.Slow && m.guard != nil:
		return "the terminal is too slow for a live picture, or has stalled; use a faster connection, or try 80x24 and --ascii"
	case m.condition.Slow:
		return "the terminal is slow, so this screen lags behind"
	case m.clock().Sub(m.condition.since) > adaptedNoticeFor:
		return ""
	case m.style.ASCII != m.wished.ASCII:
		return "this terminal draws lines and blocks too wide, so the screen uses ASCII"
	case m.style.Profile != m.wished.Profile:
		return "the terminal is slow, so the screen uses fewer colours"
	case m.condition.Silent && m.guard != nil:
		return "the terminal answers no queries, so the picture's age there is unknown"
	default:
		return ""
	}
}
