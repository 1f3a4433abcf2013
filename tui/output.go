package tui

import (
	"context"
	"image"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/guard/screen"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/terminal"
)

// changeMsg says that a live DMI may have another picture.
type changeMsg struct{}

// forward tells the model of each new size of the terminal, and of each change of a live DMI.
func forward(ctx context.Context, program *tea.Program, sizes <-chan image.Point, guard bench.GuardedBench) {
	var changes <-chan struct{}
	if guard != nil {
		changes = guard.Changes()
	}
	for {
		select {
		case <-ctx.Done():
			return
		case size := <-sizes:
			program.Send(tea.WindowSizeMsg{Width: size.X, Height: size.Y})
		case <-changes:
			program.Send(changeMsg{})
		}
	}
}

// stopReading ends Bubble Tea, but does not wait long for a model that hangs.
func stopReading(program *tea.Program, ended <-chan struct{}) {
	go program.Kill()
	select {
	case <-ended:
	case <-time.After(time.Second):
	}
}

// publish hands the page to the writer, with all that the guard needs in order to read it.
func (m *model) publish() {
	if m.content == "" {
		return
	}
	page := terminal.Page{Text: m.content, Size: image.Pt(m.width, m.height), Covers: m.checkedCovers(), Cramped: m.tooSmall()}
	if m.showsCab() && !m.withholdsCab() {
		view := m.dmi()
		page.Cab = &screen.Cab{
			Cells: &view.Picture.Cells, Top: m.page.cabTop, Rows: view.Picture.Layout.Rows(), Depth: depths[m.style.Profile], ASCII: m.style.ASCII,
		}
		if view.Picture.Live {
			speed := cab.SpeedCell(&view.Picture.Cells)
			page.Cab.Pass, page.Hub = &view.Pass, image.Pt(speed%board.Columns, m.page.cabTop+speed/board.Columns)
		}
		if left := view.Picture.Until - m.snapshot.Now; view.Picture.Live && m.snapshot.Playback == nil && (left > 0 || m.guard != nil) {
			page.Until = m.snappedAt + min(left, time.Hour)
		}
	}
	m.output.Show(page)
}

var depths = map[colorprofile.Profile]screen.Depth{
	colorprofile.ANSI: screen.Sixteen, colorprofile.ANSI256: screen.Indexed, colorprofile.TrueColor: screen.Exact,
}

func coversFor(size image.Point, style cells.Style) terminal.Covers {
	return terminal.Covers{
		Late: failureLines(size, style, cab.CauseWatchdog), Refused: failureLines(size, style, cab.CauseError),
		Starting: failureLines(size, style, cab.CauseStarting), GuardGone: failureLines(size, style, cab.CauseGuard),
		Slow: failureLines(size, style, cab.CauseSlowTerminal),
	}
}

// failureLines is the failure picture for a terminal of any size.
func failureLines(size image.Point, style cells.Style, cause cab.Cause) []string {
	layout := layoutFor(size.X, size.Y, style)
	if size.X < board.Columns || size.Y <= layout.Rows() {
		return []string{"DISPLAY FAILED"}
	}
	var frame board.Frame
	cab.FailurePicture(&frame, layout, cab.Failure{Cause: cause})
	return cells.Lines(&frame, layout.Rows(), style)
}
