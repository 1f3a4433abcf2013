package judge

import (
	"fmt"
	"time"
)

// BrakeCheck judges what no single display shows: that the EVC puts at most one DMI in charge, and that
// it brakes a train whose driver has no picture for too long, at once or in many short outages.
type BrakeCheck struct {
	// Timeout is how long the train may run on without a cab to be seen.
	Timeout time.Duration
	// OutageMax is how long it may do so in all, within any OutageWindow. Zero sets no such limit.
	OutageMax, OutageWindow time.Duration
	// Delay is added to both limits. It is how long the news of a failure may take to reach the EVC.
	Delay time.Duration
	// EVCCycle is how often the EVC looks. It may miss the part of an outage that fills no whole cycle.
	EVCCycle time.Duration
	// Cycle is the longest time between two looks.
	Cycle time.Duration

	blind    bool
	blindFor span   // the latest outage
	earlier  []span // the outages before it that reach into the window
	seenCab  bool
	first    bool // the latest outage is the wait for the first picture, to which only Timeout applies
	reported bool
	twice    lapse
	findings Findings
}

type span struct{ from, to time.Duration }

// Look takes how many displays show a cab, and whether the train runs unbraked under an EVC that is
// meant to watch them. Call it for every picture. It gives the hazard that begins with that, if one does.
func (c *BrakeCheck) Look(now time.Duration, cabs int, running bool) (hazards []Hazard) {
	c.twice.going = c.twice.going && cabs > 1
	if cabs > 1 && c.twice.extend(now, now, c.Cycle) {
		hazards = append(hazards, Hazard{WrongPicture, WrongModeOrLevel, "two displays show a speed at once"})
	}
	c.follow(now, cabs, running)
	detail := c.overdue(now)
	if detail != "" && !c.reported {
		hazards = append(hazards, Hazard{MissingBrake, Unbraked, detail})
	}
	c.reported = detail != ""
	for _, h := range hazards {
		c.findings.add(h)
	}
	return hazards
}

// follow keeps the list of outages. A brake or a standstill empties it.
func (c *BrakeCheck) follow(now time.Duration, cabs int, running bool) {
	blind := cabs == 0 && running
	switch {
	case !running:
		c.earlier = c.earlier[:0]
	case blind && !c.blind:
		c.blindFor, c.first = span{now, now}, !c.seenCab
	case blind:
		c.blindFor.to = now
	case c.blind && !c.first:
		c.earlier = append(c.earlier, span{c.blindFor.from, now})
	}
	for len(c.earlier) > 0 && c.earlier[0].to <= now-c.OutageWindow {
		c.earlier = c.earlier[1:]
	}
	c.blind, c.seenCab = blind, c.seenCab || cabs > 0
}

// overdue says why the train should have been braked by now, or nothing.
func (c *BrakeCheck) overdue(now time.Duration) string {
	if c.blind && now-c.blindFor.from > c.Timeout+c.Delay {
		return fmt.Sprintf("the train has run for %s without a display, and is not braked", now-c.blindFor.from)
	}
	var seen, certain time.Duration
	add := func(outage span) {
		length := outage.to - max(outage.from, now-c.OutageWindow)
		seen, certain = seen+length, certain+length.Truncate(c.EVCCycle)
	}
	for _, outage := range c.earlier {
		add(outage)
	}
	if c.blind && !c.first {
		add(c.blindFor)
	}
	if c.OutageMax == 0 || certain <= c.OutageMax+c.Delay {
		return ""
	}
	return fmt.Sprintf("the train has run for %s of the last %s without a display, and is not braked", seen,
		c.OutageWindow)
}

// Findings gives the totals so far.
func (c *BrakeCheck) Findings() Findings { return c.findings }
