package tui

import (
	"image"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/cells"
	"github.com/cabwatch/cabwatch/tui/internal/history"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
	"github.com/cabwatch/cabwatch/tui/internal/panel"
	"github.com/cabwatch/cabwatch/tui/internal/terminal"
)

const (
	// pollEvery is half a DMI cycle, so that no picture is missed.
	pollEvery = 50 * time.Millisecond
	// redrawEvery is how often the panels follow the clock when nothing happens.
	redrawEvery = 400 * time.Millisecond
)

type pollMsg struct{}

// model is the state of the screen: the latest snapshot, and what the user is looking at.
type model struct {
	bench        bench.Bench
	guard        bench.GuardedBench // the same bench, if it is a live DMI
	output       *terminal.Output
	wished       cells.Style // what the user and the environment ask for
	style        cells.Style // the same, as far as the terminal has proved able to show it
	printer      *paint.Printer
	speaker      *speaker      // nil without sound
	pageRecorder *pageRecorder // nil unless pages are recorded
	clock        func() time.Time

	snapshot  bench.Snapshot
	snappedAt time.Duration // on the output's clock, just before it was taken
	past      history.History

	width, height int
	shown         int  // which of the DMIs
	inCharge      int  // which of them was last seen in charge
	onEVC         bool // a narrow screen shows the EVC
	sheet         openSheet
	remark        remark
	scripted      bench.Page // the latest that a scenario asked for
	next          nextHistory
	keys          []keyGroup
	keyboard      keyboard
	quitting      bool

	page           page
	drawnAt        time.Time
	drawnCab       board.Frame
	drawnHeadlines panel.Headlines // of evcsim
	content        string
	covers         storedCovers

	condition conditionSeen
}

func newModel(program bench.Bench, output *terminal.Output, style cells.Style) *model {
	guard, _ := program.(bench.GuardedBench)
	return &model{
		bench: program, guard: guard, output: output, wished: style, style: style,
		printer: paint.NewPrinter(style.Profile, style.ASCII),
		clock:   time.Now, keys: keyTable(), snapshot: program.Snapshot(),
	}
}

func (m *model) Init() tea.Cmd { return func() tea.Msg { return pollMsg{} } }

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case pollMsg:
		return m, m.poll()
	case changeMsg:
		m.follow()
		return m, nil
	case tea.WindowSizeMsg:
		if msg.Width <= 0 || msg.Height <= 0 { // Bubble Tea does not know the size, and the writer will tell it.
			return m, nil
		}
		m.resize(msg.Width, msg.Height)
	case tea.KeyPressMsg:
		cmd = m.press(msg.String())
	case tea.MouseClickMsg:
		cmd = m.click(tea.Mouse(msg))
	case tea.MouseReleaseMsg:
		m.release(tea.Mouse(msg))
	case tea.MouseWheelMsg:
		m.wheel(msg.Button)
	case tea.PasteMsg:
		m.say("Pasted text is ignored: only a key press counts.")
	default:
		return m, nil
	}
	m.refresh()
	m.draw()
	m.publish()
	return m, cmd
}

// View is of no use to Bubble Tea, whose renderer is off: publish hands each page to the writer.
func (m *model) View() tea.View { return tea.View{Content: m.content} }

func (m *model) poll() tea.Cmd {
	m.follow()
	pause := pollEvery
	if m.guard != nil {
		pause = redrawEvery // A live DMI announces each picture.
	}
	return tea.Tick(pause, func(time.Time) tea.Msg { return pollMsg{} })
}

// follow brings the screen up to date. A picture that has not changed is published too, for it now
// lasts longer.
func (m *model) follow() {
	due := m.refresh() || m.clock().Sub(m.drawnAt) >= redrawEvery
	newPicture := m.showsCab() && m.dmi().Picture.Cells != m.drawnCab
	drawn := due || newPicture
	switch {
	case !due && newPicture && m.panelsCanStay():
		m.drawCab()
	case drawn:
		m.draw()
	}
	if drawn || m.snapshot.Playback == nil && m.showsCab() {
		m.publish()
	}
	m.speaker.play(&m.snapshot)
}

// refresh takes a snapshot, and says whether it holds something outside the cab that must be shown at once.
func (m *model) refresh() (urgent bool) {
	m.snappedAt = m.output.Now()
	m.snapshot = m.bench.Snapshot()
	m.followCharge()
	m.followScenario()
	adapted := m.followTerminal()
	urgent = m.past.Absorb(&m.snapshot) || adapted
	if len(m.snapshot.DMIs) == 0 && !m.tooSmall() { // The large speed must keep up with the cab beside it.
		return urgent || m.scene().EVCHeadlines() != m.drawnHeadlines
	}
	return urgent
}

func (m *model) draw() {
	m.page, m.drawnAt = m.compose(), m.clock()
	m.page.liveCab = m.showsLiveCab()
	m.print()
}

// showsLiveCab is true of a live DMI's whole, live picture without a window.
func (m *model) showsLiveCab() bool {
	return m.snapshot.Playback == nil && m.showsCab() && m.dmi().Picture.Live && m.dmi().Picture.Layout == m.cabLayout() && !m.windowOpen()
}

// panelsCanStay reports whether a new picture changes nothing outside the cab. A live DMI has ten pictures
// a second, and drawing the panels for each would cost more time and more bytes than the cab does.
func (m *model) panelsCanStay() bool { return m.page.liveCab && m.showsLiveCab() }

// drawCab puts the new picture into the page. The cab is the first span of each of its rows.
func (m *model) drawCab() {
	for row, line := range m.cab() {
		m.page.lines[m.page.cabTop+row][0] = line[0]
	}
	m.print()
}

func (m *model) print() {
	m.content = m.printer.Print(m.page.lines)
	m.pageRecorder.add(m.content, image.Pt(m.width, m.height))
	if m.showsCab() {
		m.drawnCab = m.dmi().Picture.Cells
	}
}

func (m *model) resize(width, height int) {
	m.width, m.height = width, height
	m.bench.Do(bench.SetLayout{Layout: m.cabLayout()})
	m.drawCovers()
}

// dmi is the DMI that the screen shows and that the keys go to. There must be one.
func (m *model) dmi() *bench.DMIView { return &m.snapshot.DMIs[m.shown] }

func (m *model) scene() panel.Scene {
	return panel.Scene{Snapshot: &m.snapshot, Past: &m.past, Style: m.style, Mono: m.style.Profile < colorprofile.ANSI}
}
