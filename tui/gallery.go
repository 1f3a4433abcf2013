package tui

import (
	"context"
	"fmt"
	"image"
	"io"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/demo/gallery"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/terminal"
)

// Gallery shows a picture of every mode, symbol and window of the cab. No unit runs behind it.
type Gallery struct {
	First  string // the name of the page to begin with, if not the first
	Layout cab.Layout
	ASCII  bool
}

// Print writes the page First, or else all of them, without colours.
func (g Gallery) Print(w io.Writer) error {
	a := g.galleryScreen(colorprofile.NoTTY)
	var text strings.Builder
	for ; a.at < len(a.pages) && (g.First == "" || text.Len() == 0); a.at++ {
		text.WriteString(strings.Join(append([]string{a.heading(), a.pages[a.at].Caption}, a.picture(a.layout)...), "\n") + "\n\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// Run lets the user page through it, until they quit or ctx ends.
func (g Gallery) Run(ctx context.Context) error {
	a, screen := g.galleryScreen(detectProfile()), New(Options{ASCII: g.ASCII})
	a.output = screen.output
	if err := screen.run(ctx, a, nil); err != nil {
		return fmt.Errorf("the screen failed: %w; send the output to a file to get the pages as text", err)
	}
	return nil
}

func (g Gallery) galleryScreen(profile colorprofile.Profile) *galleryScreen {
	a := &galleryScreen{pages: gallery.Pages(), layout: g.Layout, style: cells.Style{Profile: profile, ASCII: g.ASCII}}
	a.layout.Words = a.style.NeedsWords()
	for i := range a.pages {
		if a.pages[i].Name == g.First {
			a.at = i
		}
	}
	return a
}

// galleryScreen is the state of the gallery's screen.
type galleryScreen struct {
	pages         []gallery.Page
	at            int
	layout        cab.Layout
	style         cells.Style
	width, height int
	shownFor      time.Duration
	output        *terminal.Output
}

const (
	flashPeriod     = 250 * time.Millisecond // of the cab's flashing
	galleryTextRows = 3                      // beside the cab's
)

func (a *galleryScreen) Init() tea.Cmd {
	return tea.Tick(flashPeriod, func(time.Time) tea.Msg { return pollMsg{} })
}

func (a *galleryScreen) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case pollMsg:
		a.shownFor, cmd = a.shownFor+flashPeriod, a.Init()
	case tea.WindowSizeMsg:
		if msg.Width > 0 { // Bubble Tea does not know the size; the writer does.
			a.width, a.height = msg.Width, msg.Height
		}
	case tea.KeyPressMsg:
		cmd = a.press(msg.String())
	}
	if a.output != nil && a.width > 0 {
		a.style.ASCII = a.style.ASCII || a.output.Condition().Wide
		a.output.Show(terminal.Page{Text: a.View().Content, Size: image.Pt(a.width, a.height)})
	}
	return a, cmd
}

func (a *galleryScreen) press(key string) tea.Cmd {
	switch key {
	case "q", "esc", "ctrl+c":
		return tea.Quit
	case "c":
		a.layout.Compact = !a.layout.Compact
	case "l":
		a.layout.Language = (a.layout.Language + 1) % (cab.Italian + 1)
	}
	steps := map[string]int{
		"right": 1, "down": 1, "space": 1, "enter": 1, "n": 1, "left": -1, "up": -1, "backspace": -1, "p": -1,
		"pgdown": 10, "pgup": -10, "home": -a.at, "end": -a.at - 1,
	}
	a.at, a.shownFor = (a.at+steps[key]+len(a.pages))%len(a.pages), 0
	return nil
}

func (a *galleryScreen) heading() string {
	return fmt.Sprintf("Gallery %d/%d: %s (%s). Staged: no train runs.", a.at+1, len(a.pages), a.pages[a.at].Name, a.layout.Language)
}

func (a *galleryScreen) picture(layout cab.Layout) []string {
	var frame board.Frame
	a.pages[a.at].Draw(&frame, layout, a.shownFor)
	return cells.Lines(&frame, layout.Rows(), a.style)
}

func (a *galleryScreen) View() tea.View {
	layout := a.layout
	layout.Compact = layout.Compact || a.height < board.Rows+galleryTextRows
	text := ansi.Wrap(fmt.Sprintf("The terminal is too small: make it at least %dx%d, or press q to quit.", board.Columns, layout.Rows()+galleryTextRows), a.width, "")
	if a.width >= board.Columns && a.height >= layout.Rows()+galleryTextRows {
		lines := append([]string{a.heading(), a.pages[a.at].Caption}, a.picture(layout)...)
		text = strings.Join(append(lines, "arrows page   pgup pgdown by ten   c full or compact   l language   q quit"), "\n")
	}
	return tea.View{Content: text}
}
