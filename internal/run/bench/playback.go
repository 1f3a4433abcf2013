package bench

// Playback is the state of the demo's player.
type Playback struct {
	Paused bool
	Speed  float64 // simulated seconds per real second
	Ended  bool
	// Take counts the rewinds. Within one take the snapshot's events only grow; they are all there.
	Take int
	// Undone counts the presenter's commands that a rewind took back, and that stepping does again.
	Undone int
}

// Scenario is what a scenario has to show, in the demo or in a live program. The zero value shows nothing.
type Scenario struct {
	Title        string
	Caption      string
	Page         Page // what the scenario last asked the screen to show
	Expectations []Expectation
}

// Expectation is an outcome that a scenario announces.
type Expectation struct {
	Text  string
	State ExpectationState
}

// ExpectationState says whether an expectation has come true.
type ExpectationState uint8

// The states of an expectation.
const (
	Pending ExpectationState = iota
	Met
	Missed
)

// The commands by which a scenario directs the player.
type (
	// Narrate shows a caption until the next one. An empty text takes it away.
	Narrate struct{ Text string }
	// SetSpeed sets the simulated seconds per real second.
	SetSpeed struct{ Speed float64 }
	// Show asks the screen for a page.
	Show struct{ Page Page }
	// Pause stops the player until the presenter lets it go on.
	Pause struct{}
)

// Page is a page of the screen.
type Page string

// The pages.
const (
	CabPage       Page = "cab" // without the lanes' timelines, which are otherwise under or beside it
	WorkbenchPage Page = "workbench"
	InspectorPage Page = "inspector"
)

// The player's range of speeds.
const (
	SpeedMin = 1.0 / 16
	SpeedMax = 64.0
)

func (Narrate) command()  {}
func (SetSpeed) command() {}
func (Show) command()     {}
func (Pause) command()    {}
