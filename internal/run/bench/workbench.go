package bench

import (
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
)

// LanesMax is how many policies can be compared at once.
const LanesMax = 6

// Lane is the run under one policy with its parameters.
type Lane struct {
	Name       string
	Policy     modes.Policy
	Parameters []Parameter // what can be changed, the policy first and then its threshold
	Modes      []ModeSince
	Scores     []ScoreSince
	// Score is the present one. Threshold is that at which the policy gives up; zero if it keeps none.
	Score, Threshold float64
	Unit             int    // the number of the unit now in place, counted from 1
	Errors           int    // of that unit
	Note             string // the score, or how the history ended
	Why              string // a sentence on why it last restarted or gave up
	Outages          evc.OutageView
	// Real marks the lane of a live DMI itself. A change of it changes that DMI.
	Real bool
	// Train is nil beside a live DMI, and while the lane is being played again from the start.
	Train *Train
}

// UnknownMode is that of a lane whose policy would have kept a unit that the real policy gave up.
const UnknownMode event.Mode = "unknown"

// Parameter is a setting of the policy of a lane.
type Parameter struct {
	Name, Value string
	Shared      bool // every policy that restarts has it
}

// ScoreText writes a score to three significant digits, as the log does. If that would make a score
// below its threshold look like the threshold, it takes more digits.
func ScoreText(score, threshold float64) string {
	for digits := 3; ; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(score, 'g', digits, 64), 64)
		if rounded < threshold || score >= threshold || digits == 17 {
			return strconv.FormatFloat(rounded, 'f', -1, 64)
		}
	}
}

// Train is how a lane's train is doing.
type Train struct {
	Speed           etcs.Speed
	Brake           etcs.Brake
	Kilometre       float64
	EmergencyBrakes int
	TimeLost        TimeLost
}

// ModeSince is the beginning of a stay in a mode.
type ModeSince struct {
	Mode  event.Mode
	Since time.Duration
}

// ScoreSince is a policy's score from a time on.
type ScoreSince struct {
	Score float64
	Since time.Duration
}

// The commands of the workbench. Lanes and parameters go by their places in a Snapshot.
type (
	// OpenWorkbench gives a run without lanes one for each policy.
	OpenWorkbench struct{}
	// StepParameter moves a parameter to its next value, or its previous one.
	StepParameter struct {
		Lane, Parameter int
		Up              bool
	}
	// CopyLane puts a lane like this one after it.
	CopyLane struct{ Lane int }
	// DropLane takes a lane away.
	DropLane struct{ Lane int }
)

func (OpenWorkbench) command() {}
func (StepParameter) command() {}
func (CopyLane) command()      {}
func (DropLane) command()      {}
