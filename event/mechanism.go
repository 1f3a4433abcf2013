package event

import (
	"slices"
	"strings"
)

// Mechanism is one of the DMI's ways of detecting an error.
type Mechanism string

// The mechanisms.
const (
	March        Mechanism = "march"
	Integrity    Mechanism = "integrity"
	Duplicate    Mechanism = "duplicate"
	Readback     Mechanism = "readback"
	Flow         Mechanism = "flow"
	Plausibility Mechanism = "plausibility"
	Watchdog     Mechanism = "watchdog"
	Panic        Mechanism = "panic"
	// Guard stands outside the executive: it reads the picture, and watches the core's process.
	Guard Mechanism = "guard"
)

// MechanismInfo is what screens, reports and tests know about a mechanism.
type MechanismInfo struct {
	Name     Mechanism
	Does     string // what it does, for people
	Key      string // switches it on and off in the demo: a small letter or a digit from 1 to 9, not yet used
	Scenario string // the built-in scenario that shows it
	// ReadsData says that it works on what the DMI keeps in memory. So a wrong bit anywhere in memory
	// may raise its alarm before another mechanism has found that bit.
	ReadsData bool
}

// mechanisms is the one table of mechanisms. A mechanism's place in it is its bit in a MechanismSet,
// so a new one goes at the end.
var mechanisms = [...]MechanismInfo{
	{Name: March, Key: "1", Scenario: "march", Does: "tests the RAM"},
	{Name: Integrity, Key: "2", Scenario: "integrity", ReadsData: true,
		Does: "checks the codes over ROM and the supervisor's state"},
	{Name: Duplicate, Key: "3", Scenario: "duplicate", ReadsData: true, Does: "compares the two channels"},
	{Name: Readback, Key: "4", Scenario: "readback", ReadsData: true, Does: "reads the display back"},
	{Name: Flow, Key: "5", Scenario: "flow", ReadsData: true, Does: "checks the order of the steps"},
	{Name: Plausibility, Key: "6", Scenario: "plausibility", ReadsData: true,
		Does: "checks the message, the keys and the sounder"},
	{Name: Watchdog, Key: "7", Scenario: "watchdog", Does: "notices a cycle that never ends"},
	{Name: Panic, Key: "8", Scenario: "panic", ReadsData: true, Does: "treats a panic as an error"},
	{Name: Guard, Key: "9", Scenario: "guard", ReadsData: true,
		Does: "reads the picture independently, and watches the core"},
}

// Mechanisms lists every mechanism, in the order that screens and reports use.
func Mechanisms() []Mechanism {
	names := make([]Mechanism, len(mechanisms))
	for place := range mechanisms {
		names[place] = mechanisms[place].Name
	}
	return names
}

// Info describes the mechanism. For a name that is no mechanism it gives the zero value.
func (m Mechanism) Info() MechanismInfo {
	for place := range mechanisms {
		if mechanisms[place].Name == m {
			return mechanisms[place]
		}
	}
	return MechanismInfo{}
}

// MechanismSet is a set of mechanisms. The zero value is empty, and | joins two.
type MechanismSet uint32

// EveryMechanism holds them all. Its value grows with each mechanism that a release adds.
const EveryMechanism MechanismSet = 1<<len(mechanisms) - 1

// AllMechanisms holds the mechanisms of package dmi, which are all but the guard.
//
// Deprecated: use EveryMechanism.
const AllMechanisms MechanismSet = 1<<8 - 1

// SetOf makes a set. A name that is no mechanism adds nothing.
func SetOf(members ...Mechanism) (set MechanismSet) {
	for place := range mechanisms {
		if slices.Contains(members, mechanisms[place].Name) {
			set |= 1 << place
		}
	}
	return set
}

// Has reports whether a mechanism is in the set.
func (s MechanismSet) Has(m Mechanism) bool { return s != 0 && s&SetOf(m) != 0 }

// String lists the members with commas, or says "all".
func (s MechanismSet) String() string {
	if s == EveryMechanism {
		return "all"
	}
	var names []string
	for _, m := range Mechanisms() {
		if s.Has(m) {
			names = append(names, string(m))
		}
	}
	return strings.Join(names, ",")
}
