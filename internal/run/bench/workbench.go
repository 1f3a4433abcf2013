package bench

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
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
	// Threshold is the score at which the policy gives up; zero if it keeps none.
	Threshold float64
	Errors    int
	Note      string // the score, or how the history ended
	Why       string // a sentence on why it last restarted or gave up
	// Train is nil while the lane is being played again from the start.
	Train *Train
}

// Parameter is a setting of the policy of a lane.
type Parameter struct{ Name, Value string }

// Train is how a lane's train is doing.
type Train struct {
	Speed           etcs.Speed
	Brake           etcs.Brake
	Kilometre       float64
	EmergencyBrakes int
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
