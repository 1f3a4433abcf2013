package bench

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/guard"
	"github.com/cabwatch/cabwatch/internal/run/gate"
	"github.com/cabwatch/cabwatch/link"
)

// ThreadCheckpoint stands in the place of the checkpoint in each event.Fault of the injection thread.
const ThreadCheckpoint = "thread"

// Snapshot is all that a screen draws. It shares no mutable memory with the units.
type Snapshot struct {
	Now  time.Duration
	DMIs []DMIView // those in this program: none, one, or main and spare
	EVC  *EVCView  // nil if the EVC is another program

	// Events is the tail of the run's events, and EventCount how many there have been in all.
	Events     []event.Event
	EventCount int

	Transport string   // "UDP", "TCP" or "simulated"
	Notices   []string // troubles of the program itself, such as a log that cannot be written

	Repeating []faultinject.Timed // the fault histories, each with the time of its next fault

	Scenario Scenario
	Lanes    []Lane // the same faults under other policies, to be drawn one above the other

	// FaultThread is the mean time between two flips of the injection thread, or zero while it does not run.
	FaultThread time.Duration
	// ChangeKey names the key that changes over to the screen of the other program in dmi pair. It may be empty.
	ChangeKey string

	Verdict  *Verdict  // nil outside a simulation
	Playback *Playback // nil outside the demo
}

// DMIView is one DMI.
type DMIView struct {
	Unit        event.Unit
	Picture     dmi.Picture
	Pass        guard.Pass // the guard's word for a live picture
	Diagnostics dmi.Diagnostics
	Detection   *Detection  // nil before the first error
	Rules       modes.Rules // of the restart policy, as they are set now
	Link        link.Status
	Without     event.MechanismSet // mechanisms that a simulation has switched off
	Faults      []string           // the lasting faults that the injector has put in, for the presenter
	Maintenance dmi.Maintenance
	AutoDriver  bool
}

// Detection is the latest error, with what the DMI and the guard held at that moment.
type Detection = gate.Detection

// EVCView is the EVC.
type EVCView struct {
	evc.View
	Link     link.Status
	Faults   []string // the networks that are cut
	TimeLost TimeLost
}

// TimeLost is how much later a train is at its place than the same train without faults would be.
type TimeLost struct {
	Time  time.Duration
	Known bool
}

// Verdict is what the judge has found so far.
type Verdict struct {
	Hazards   int
	HazardNow bool   // the driver is being misled at this moment
	Latest    string // the latest hazard, in words
}
