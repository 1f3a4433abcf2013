package faultinject

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
)

// Fault describes a fault. Its texts are for people; a program decides from the other fields.
type Fault struct {
	Name     string
	Does     string
	CaughtBy string // what should catch it
	Ends     string // for a fault that Toggles, the detail of the event that ends it

	Target Target
	// Mechanisms are those of the DMI that should catch it.
	Mechanisms event.MechanismSet
	// Symptoms are the reports of the link that should reveal it. SideEffects are the other reports that
	// it can cause, alone or together with another fault.
	Symptoms, SideEffects Symptom

	Lasting bool // it outlasts restarts, until the unit is replaced
	Latent  bool // it does nothing until the damaged part is used or tested
	// MayBeHarmless says that it need never be detected: its bit may be unused, or stuck at the right value.
	MayBeHarmless bool
	Toggles       bool          // it goes on until it is injected again
	Forges        bool          // on a closed network, a message that it has altered reaches the DMI
	OnWire        bool          // its Target is Link: it acts through a Wire, and not through an Injector
	Period        time.Duration // it lands again after this time; zero for never

	at    []board.Checkpoint   // where it may land
	bit   memoryBit            // for a fault of one chosen bit
	ready func(*Injector) bool // if it is set, the fault waits until this holds
	apply func(*landing) (detail string)
}

// Target is the part of the system that a fault damages.
type Target string

// The targets.
const (
	RAM         Target = "ram"
	ROM         Target = "rom"
	Display     Target = "display"     // the display's memory
	Device      Target = "device"      // the keyboard, the sounder or the display's controller
	Detector    Target = "detector"    // the alarm line of a mechanism
	Computation Target = "computation" // a result that the processor holds
	Flow        Target = "flow"        // the order of the executive's steps
	Process     Target = "process"     // the cycle, which does not reach its end
	Power       Target = "power"       // the supply of the whole unit
	Terminal    Target = "terminal"    // the screen, after the last check
	Link        Target = "link"        // the frames between DMI and EVC
)

// IsMemory reports whether the target is one of the board's three memories.
func (t Target) IsMemory() bool { return t == RAM || t == ROM || t == Display }

// Symptom is a set of reports that the link can give. The zero value is empty, and | joins two.
type Symptom uint16

// The symptoms.
const (
	BadMAC           Symptom = 1 << iota // APL refuses a frame
	BadCRC                               // SL refuses a frame
	WrongNode                            // SL refuses the sender of a frame
	RepeatedMessage                      // SAI has had the message before
	OvertakenMessage                     // SAI has had a newer message
	MissingMessage                       // SAI sees a gap in the sequence numbers
	OldMessage                           // SAI finds a message too old
	OtherRefusal                         // such as that of a frame whose connection has closed
	SilentA                              // network A brings no good frame
	SilentB                              // network B brings no good frame
	LateNetwork                          // one network lags behind the other
	LinkDown                             // the connection closes

	// ofLoss is what can follow when messages are lost, and ofDelay what else when they are held back.
	ofLoss  = MissingMessage | SilentA | SilentB | LinkDown | OtherRefusal
	ofDelay = OvertakenMessage | OldMessage | LateNetwork
)

var library = sync.OnceValue(func() []Fault { return slices.Concat(dmiFaults, wireFaults()) })

// Library lists every named fault: first the DMI's, then the link's.
func Library() []Fault { return slices.Clone(library()) }

func find(faults []Fault, name string) (Fault, bool) {
	for i := range faults {
		if faults[i].Name == name {
			return faults[i], true
		}
	}
	return Fault{}, false
}

// Lookup finds a fault of the Library by its name, or makes the fault of one bit that a name such as
// "flip:channel1.speed:9" describes. For a name or a place that does not exist, its error is an UnknownError.
func Lookup(name string) (Fault, error) {
	if fault, found := find(library(), name); found {
		return fault, nil
	}
	if isBitFault(name) {
		return lookUpBitFault(name)
	}
	var names []string
	for _, fault := range library() {
		names = append(names, fault.Name)
	}
	return Fault{}, UnknownError{Name: name, Known: names}
}

// Describe gives the facts of a fault that a log names. Unlike Lookup, it knows the faults that Blind and
// Safety draw. A fault that it does not know, such as one of a later release, has no Target, and is taken to
// last and to be able to cause anything.
func Describe(name string) Fault {
	if fault, found := find(drawnFaults(), name); found {
		return fault
	}
	if fault, err := Lookup(name); err == nil {
		return fault
	}
	return Fault{Name: name, Lasting: true, Latent: true, Mechanisms: event.EveryMechanism, SideEffects: ^Symptom(0)}
}

// UnknownError says that no fault has a name, or no place in memory.
type UnknownError struct {
	Name  string
	Known []string

	what string
}

// What says what the name should have been that of, such as "fault" or "place".
func (e UnknownError) What() string {
	if e.what == "" {
		return "fault"
	}
	return e.what
}

func (e UnknownError) Error() string {
	return fmt.Sprintf("unknown %s %.64q; use one of: %s", e.What(), e.Name, strings.Join(e.Known, ", "))
}
