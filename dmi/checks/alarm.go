// Package checks holds the DMI's detectors: march tests, integrity codes, comparison of the two
// channels, control-flow signatures and plausibility. A detector looks only at the board and at the
// data. It gives a finding, which a Panel turns into an Alarm; the reaction is for package monitor.
package checks

import (
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
)

// Alarm is a detected error.
type Alarm struct {
	Mechanism event.Mechanism
	Finding   error
}

// Alarmf makes an Alarm whose finding is a formatted text.
func Alarmf(m event.Mechanism, format string, args ...any) *Alarm {
	return &Alarm{Mechanism: m, Finding: fmt.Errorf(format, args...)}
}

// Event returns the log event for the alarm.
func (a *Alarm) Event() event.Error {
	return event.Error{Mechanism: a.Mechanism, Detail: a.Finding.Error()}
}

// Panel turns the detectors' findings into alarms, unless the mechanism is switched off or the board's
// alarm line for it is broken. In its zero value every mechanism is on.
type Panel struct {
	Lines *board.AlarmLines
	off   [2]event.MechanismSet
}

// Switch sets the mechanisms that a simulation has switched off, to show the harm.
func (p *Panel) Switch(off event.MechanismSet) { p.off = [2]event.MechanismSet{off, off} }

// Off reports whether a mechanism is switched off. The set is kept twice and both copies must say
// so, so that no single flip switches anything off.
//
// Implements: SR-40.
func (p *Panel) Off(m event.Mechanism) bool { return (p.off[0] & p.off[1]).Has(m) }

// Raise turns a detector's finding into an Alarm. It returns nil if there is no finding, if the mechanism
// is switched off, or if its alarm line is broken.
func (p *Panel) Raise(m event.Mechanism, finding error) *Alarm {
	if finding == nil || p.Off(m) || !p.Lines.Carries(m) {
		return nil
	}
	return &Alarm{Mechanism: m, Finding: finding}
}
