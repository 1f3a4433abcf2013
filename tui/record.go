package tui

import (
	"image"
	"io"
	"os"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/tui/internal/cast"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/terminal"
)

// headlessSize is the screen of a recording that has no terminal.
var headlessSize = image.Pt(160, 44)

// pageRecorder records pages. It writes only what changes, so its file is far smaller than all that a
// terminal gets, which is repainted all the time. A nil recorder records nothing.
type pageRecorder struct {
	recording *cast.Recording
	now       func() time.Duration
	painter   terminal.Painter
	page      string
}

func (c *pageRecorder) add(page string, size image.Point) {
	if c == nil || page == c.page || size.X <= 0 || size.Y <= 0 {
		return
	}
	var output []byte
	if size != c.painter.Size().Max {
		c.painter.Resize(size.X, size.Y)
		output = []byte("\x1b[?25l\x1b[?7l\x1b[2J")
	}
	c.page = page
	c.painter.Set(page)
	c.recording.Add(c.now(), size, c.painter.Paint(output))
}

// finish leaves the last page on the player's terminal, and that terminal usable.
func (c *pageRecorder) finish() error {
	return c.recording.Close(c.now(), "\x1b[?7h\x1b[?25h")
}

// byteRecorder records the very bytes that a terminal gets, but for those that would have the player's
// terminal type answers into its shell.
type byteRecorder struct {
	recording *cast.Recording
	now       func() time.Duration
}

var withoutQueries = strings.NewReplacer("\x1b[6n", "", "\x1b[?1002h", "", "\x1b[?1006h", "", "\x1b[?2004h", "")

func (w byteRecorder) Write(output []byte) (int, error) {
	w.recording.Add(w.now(), image.Pt(tty.Size(os.Stdout)), []byte(withoutQueries.Replace(string(output))))
	return len(output), nil
}

// record begins the recording, if one is wanted. Of a live DMI it is what the guard let through.
func (m *model) record(file io.Writer) (finish func() error) {
	if file == nil {
		return func() error { return nil }
	}
	recording := cast.New(file)
	if m.guard != nil {
		m.output.Copy = byteRecorder{recording, m.output.Now}
		return func() error { return recording.Close(m.output.Now(), "") }
	}
	m.pageRecorder = &pageRecorder{recording: recording, now: m.output.Now}
	return m.pageRecorder.finish
}

// Film writes the screen of a bench to options.Record without a terminal, at 160×44 and as fast as it
// can. Before each look it calls tick, which moves the bench's clock on, until that has no more.
func Film(options Options, bench Bench, tick func() (now time.Duration, more bool)) error {
	var now time.Duration
	m := newModel(bench, terminal.NewOutput(nil, func() time.Duration { return now }), cells.Style{Profile: colorprofile.TrueColor, ASCII: options.ASCII})
	m.clock = func() time.Time { return time.Unix(0, 0).Add(now) }
	finish := m.record(options.Record)
	m.pageRecorder.recording.Patient = true
	m.Update(tea.WindowSizeMsg{Width: headlessSize.X, Height: headlessSize.Y})
	for more := true; more; {
		now, more = tick()
		m.follow()
	}
	return finish()
}
