// Package safetycase holds the argued parts of the report: the hazard log, the failure modes, the
// common causes and the conditions of use. Its test ties them to the product.
package safetycase

import (
	_ "embed"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/cabwatch/cabwatch/internal/run/judge"
)

//go:embed case.toml
var source string

// Case is the whole argument.
type Case struct {
	Hazards    []Hazard    `toml:"hazard"`
	Events     []Event     `toml:"event"`
	Failures   []Failure   `toml:"failure"`
	Causes     []Cause     `toml:"cause"`
	Conditions []Condition `toml:"condition"`
	Papers     []Paper     `toml:"paper"`
}

// Hazard is an entry of the hazard log.
type Hazard struct {
	What string
	// Classes are the judge's, by which campaigns measure it. Without any, MeasuredIn may name a section of the report.
	Classes    []judge.Class
	MeasuredIn string `toml:"measured_in"`
	// Mechanisms are the DMI's, or else "link", "evc", "policy" or "maintenance".
	Mechanisms   []string
	Requirements []string
	Tests        []string // the most telling of those that verify the requirements
}

// Event is one of the hazardous events of an ETCS display. Any field but the first may be empty.
type Event struct {
	What    string
	Check   string // that shares no code with the display, and acts while it runs
	Tests   []string
	Designs []string // the unsafe designs of make mutants that cause it
}

// Failure is one way in which a part fails.
type Failure struct {
	Part                    string // a field of the board
	Mode, Effect, Diagnosis string
	Mechanisms              []string
	Faults                  []string // the named faults that inject it
}

// Cause is something that the redundant parts share.
type Cause struct {
	Shared, Defence, Remains string
	Requirements             []string
}

// Condition is something that the claim needs from the user.
type Condition struct {
	Rule, Why    string
	Requirements []string
}

// Paper is a source of the design.
type Paper struct{ Title, By, Gives string }

// Load gives the case.
func Load() (c Case, err error) {
	err = toml.NewDecoder(strings.NewReader(source)).DisallowUnknownFields().Decode(&c)
	return c, err
}
