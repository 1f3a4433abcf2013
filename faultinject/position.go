package faultinject

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

// Position is how far the train's front is along the line. In a Timed, zero means that the time decides.
type Position etcs.Metres

const (
	metresPerKm = 1000
	positionMax = 1_000_000 * metresPerKm
)

// String spells a position as ParsePosition reads it.
func (p Position) String() string {
	return strconv.FormatFloat(float64(p)/metresPerKm, 'f', -1, 64) + "km"
}

// IsPosition reports whether a moment is written as a position, and not as a time.
func IsPosition(moment string) bool { return strings.Contains(strings.ToLower(moment), "km") }

// ParsePosition reads a position such as "3.5km", to the nearest metre.
func ParsePosition(text string) (Position, error) {
	number, hasUnit := strings.CutSuffix(strings.ToLower(strings.Join(strings.Fields(text), "")), "km")
	km, err := strconv.ParseFloat(number, 64)
	metres := math.Round(km * metresPerKm)
	switch {
	case !hasUnit || err != nil || math.IsNaN(km):
		return 0, fmt.Errorf("%.40q is no position; write it like 3.5km, with a decimal point", text)
	case metres < 1 || metres > positionMax:
		return 0, fmt.Errorf("%.40q is out of range; give a position from 0.001km up to the end of the line", text)
	}
	return Position(metres), nil
}

// OnTheWay checks that a train which starts at one position can reach the fault's before the line ends
// at another. A fault at a time passes.
func (t Timed) OnTheWay(start, end Position) error {
	if t.Position != 0 && (t.Position <= start || t.Position >= end) {
		return fmt.Errorf("%s@%v is not on the train's way; it starts at %v, and the line ends at %v",
			t.Name, t.Position, start, end)
	}
	return nil
}

// Pass tells the schedule where the train is. Each fault whose position it has reached is due now.
// But if this is the first position that the schedule learns, the train passed those at a time unknown.
// They are not injected, and Missed lists them.
func (s *Schedule) Pass(now time.Duration, train Position) {
	s.mu.Lock()
	defer s.mu.Unlock()
	reached := func(p planned) bool { return p.Position <= train }
	for _, p := range s.ahead {
		switch {
		case !reached(p):
		case s.located:
			p.At = now
			s.insert(p)
			s.wake()
		default:
			s.missed = append(s.missed, p.Timed)
		}
	}
	s.ahead, s.located = slices.DeleteFunc(s.ahead, reached), true
}

// Ahead lists the faults whose position the train has not reached.
func (s *Schedule) Ahead() (faults []Timed) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.ahead {
		faults = append(faults, p.Timed)
	}
	return faults
}

// Missed lists the faults whose position the train had passed before the schedule knew where it was.
func (s *Schedule) Missed() []Timed {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.missed)
}
