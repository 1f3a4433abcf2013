// Package dmi is the driver's display as a cyclic executive. It has no clock, socket or goroutine:
// its host calls Step once a cycle with the time, the freshest message and the driver's key, calls
// Watch from a timer of its own, and shows what Picture gives.
//
// Everything that the executive remembers lies in the RAM of its board, and is read from there on
// every use. The fields of DMI are wiring, or registers that do not outlast a cycle.
//
// It may import link, etcs, event and flow.
package dmi

import (
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/dmi/internal/stored"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/dmi/monitor"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// Message is the freshest payload that the link holds. The zero value is none.
type Message struct {
	Serial  uint64 // differs from one message to the next, and is never zero
	Payload []byte
	Expires time.Duration // when it becomes too old to show
	// Sealed is link.Message's: the frame that holds the payload under the sender's CRC. If it is
	// given, each channel verifies and decodes its own copy of that. Closed is link.Config's.
	Sealed []byte
	Closed bool
}

// Maintenance is what the maintenance port asks of the DMI.
type Maintenance struct {
	Wanted   bool  // be in Configuration mode
	Progress uint8 // of the update, in percent
}

// Input is what one cycle works on.
type Input struct {
	Now         time.Duration
	Message     Message
	Stroke      board.Stroke
	Layout      cab.Layout
	Policy      modes.Policy
	Maintenance Maintenance
	// Restart asks a working DMI to go through Start-up. The policy does not count it.
	Restart bool
	// TerminalBlocked says that the terminal has stopped taking output.
	TerminalBlocked bool
	// Without switches mechanisms off. It is for simulation, to show the harm.
	Without event.MechanismSet
	// Unseen says that the driver cannot see the display, which is no fault of the unit. Nothing is
	// drawn, and the EVC is told so.
	Unseen bool
	// Resumed says that the host has left out cycles on purpose, so the watchdog's timer starts again.
	Resumed bool
	// Suspended is the time for which the host has been stopped on purpose since power-on, as by job
	// control. The restart policy does not count it.
	Suspended time.Duration
	// Found names a mechanism outside the executive that has found an error, and has logged it. The cycle
	// resets the processor, counts the error and goes to Suspect.
	Found event.Mechanism
	// EntryUnconfirmed has the cab tell the driver that the last entry may not have reached the EVC.
	EntryUnconfirmed bool
}

// Output is the result of one cycle.
type Output struct {
	// Answer is the payload for the EVC, valid until the next Step. It is nil if the cycle did not end.
	Answer []byte
	// Silent says that the unit has left the link for good: it has lost its power, or it is Safe
	// under a protocol that has no status in which to say so.
	Silent      bool
	Diagnostics Diagnostics
	Offer       Offer
	// Finding is the state of the DMI at an error found in this cycle, and otherwise nil.
	Finding *Finding
}

// Offer is the picture at the end of a cycle, for a host that checks the picture and removes it in time by
// itself, instead of calling Picture.
type Offer struct {
	// Cells are those of the live picture, valid until the next Step. Nil calls for the failure picture.
	Cells *board.Frame
	Sum   uint32 // the CRC-32C of the same cells, taken from the other channel
	Until time.Duration
	Cause cab.Cause
	// Progress is for the failure picture: how far an update or a slow restart has come, in percent.
	Progress uint8
}

// Diagnostics describes the DMI after its latest complete cycle.
type Diagnostics struct {
	Mode   etcs.DMIMode
	Policy modes.Standing
	Sweep  float64     // how far the periodic tests are through RAM and ROM, from 0 to 1
	Sweeps int         // how many sweeps they have completed
	Sound  board.Sound // what can be heard
	// Moving says that the EVC reports a moving train, which rules out Configuration mode.
	Moving bool
	// Preferences are those of the Layout, with what the driver has just changed.
	Preferences cab.Preferences
}

// DMI is one display unit.
type DMI struct {
	config   Config
	events   event.Sink
	board    *board.Board
	panel    checks.Panel
	monitor  *monitor.Monitor
	watchdog *monitor.Watchdog
	screen   screen

	executive, tests, sound *checks.Routine
	ramTester               *checks.RAMTester
	rom                     checks.SealedROM
	samples                 *checks.Samples
	retained                board.Region // the part of RAM that a restart keeps
	channels                [2]channel
	heldKey                 stored.Variable[board.Key]

	registers
	watchdogOff atomic.Bool // a simulation has switched the watchdog off
	out         Output
}

// registers hold what one cycle is working on.
type registers struct {
	in          Input
	mode        etcs.DMIMode
	test        int
	chosen      board.Sound
	drawn       bool // the display holds this cycle's picture
	undecodable bool // the message has a right CRC, and cannot be decoded
	answer      etcs.Answer
	protocol    etcs.Protocol
	peeked      etcs.Order
	encoded     [etcs.MaxAnswerBytesV2]byte
}

// New powers a unit on, in Start-up. The configuration must be valid. On a real clock the sink is
// called from the executive's goroutine and from the watchdog's.
func New(config Config, events event.Sink) *DMI {
	d := &DMI{config: config, events: events, board: board.New(), watchdog: monitor.NewWatchdog(config.Watchdog)}
	d.screen.events = events
	d.panel.Lines = &d.board.Alarms
	d.monitor = monitor.New(d.board, &d.panel, config.Rules.ForSweep(config.Sweep), events)
	d.executive = checks.NewRoutine(executiveGraph, d.board, &d.panel, d.executiveSteps())
	d.tests = checks.NewRoutine(testsGraph, d.board, &d.panel, d.testSteps())
	d.sound = checks.NewRoutine(soundGraph, d.board, &d.panel, d.soundSteps())
	d.retained = d.board.RAM.All()

	d.heldKey = stored.New[board.Key](&d.board.RAM, false)
	for line := range d.channels {
		d.channels[line].layOut(d.board, line, Tables(config.Dial))
	}
	d.ramTester, d.samples = checks.NewRAMTester(d.board), checks.NewSamples()
	d.rom = checks.SealROM(&d.board.ROM, config.slices())
	d.out.Diagnostics = Diagnostics{Mode: etcs.DMIStartup, Policy: d.monitor.Standing()}
	return d
}

// Board returns the modelled hardware. A fault injector can damage the DMI only through its devices.
func (d *DMI) Board() *board.Board { return d.board }

// Diagnostics returns the diagnostics of the latest Step. Only the goroutine that calls Step may call it.
func (d *DMI) Diagnostics() Diagnostics { return d.out.Diagnostics }
