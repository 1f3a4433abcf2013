package network

import (
	"cmp"
	"fmt"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

// usualSwitchLength is taken for a switch whose length the file does not give, in metres.
const usualSwitchLength = 40

// switchLimit is the speed limit for passing a switch or a crossing in one way.
type switchLimit struct {
	id, stated string  // stated is the speed as the file writes it
	kmh        float64 // 0 if what the file states is no limit that a line can have
	// before and after say how far the switch reaches from the point where its tracks meet, in metres.
	before, after float64
	line          int
}

// newSwitchLimit reads a speed of a switch, which reaches to both sides until the caller knows better.
func newSwitchLimit(id, speed, length string, line int) switchLimit {
	s := switchLimit{id: id, stated: speed, before: usualSwitchLength, after: usualSwitchLength, line: line}
	if kmh, ok := tree.ParseDecimal(speed); ok && kmh >= float64(evc.MinLimit) {
		s.kmh = kmh
	}
	if metres, ok := tree.ParseDecimal(length); ok && metres >= 1 {
		s.before, s.after = metres, metres
	}
	return s
}

// facing is the limit for a train that comes to the switch from its single track. The switch lies ahead.
func (s switchLimit) facing() switchLimit {
	s.before = 0
	return s
}

// trailing is the limit for a train that comes from one of the branches.
func (s switchLimit) trailing() switchLimit {
	s.after = 0
	return s
}

// limitLink limits the speed of a train that leaves one track by a port and enters another by a port.
func (n *Network) limitLink(from, to port, s switchLimit) {
	if s.stated != "" {
		n.switchLimits[[2]port{from, to}] = append(n.switchLimits[[2]port{from, to}], s)
	}
}

// switchDelay is a measure of the time that a train loses at the switches of a link, in the unit of runningTimes.
func (n *Network) switchDelay(from, to port) (delay float64) {
	const slowMetres, lineSpeed = 200, 160
	for _, s := range n.switchLimits[[2]port{from, to}] {
		if s.kmh > 0 {
			delay = max(delay, slowMetres/s.kmh-slowMetres/float64(lineSpeed))
		}
	}
	return delay
}

// applySwitches lowers a route's limits where it passes a switch with a lower speed.
func (j *router) applySwitches(legs []leg, profile []stretch) []stretch {
	length, limits := routeLength(legs), asLimits(profile)
	for i := 1; i < len(legs); i++ {
		left, entered := legs[i-1], legs[i]
		link := [2]port{{left.track, left.to, left.direction},
			{entered.track, entered.from, entered.direction.reversed()}}
		for _, s := range j.switchLimits[link] {
			over := stretch{max(entered.start-s.before, 0), min(entered.start+s.after, length), s.kmh, s.line}
			if s.kmh == 0 {
				j.line.Warn(s.line, "the speed of the switch %s is %s, which is no limit, and is not used",
					remarks.Quote(s.id), remarks.Quote(s.stated))
			} else if over.to > over.from {
				limits = append(limits, limit{stretch: over})
				j.noteSwitch(s, over, profile)
			}
		}
	}
	lowered, _ := lowest(limits, length)
	return lowered
}

// noteSwitch tells the user about a switch that lowers the limit.
func (j *router) noteSwitch(s switchLimit, over stretch, profile []stretch) {
	for _, piece := range overlapping(profile, over) {
		if piece.value > s.kmh && j.switchNotes < remarks.Max {
			j.switchNotes++
			j.line.Notes = append(j.line.Notes, fmt.Sprintf("The switch %s allows %s km/h, from %.0f to %.0f m.",
				remarks.Quote(s.id), remarks.Plain(s.kmh), over.from, over.to))
			return
		}
	}
}

// readSwitch reads the speeds of the branches of a switch or a crossing of railML 3.
func (r *railML3) readSwitch(e *markup.Element) {
	var branches []*markup.Element
	for _, name := range []string{"leftBranch", "rightBranch", "straightBranch", "turningBranch"} {
		branches = append(branches, e.All(name)...)
	}
	toe := r.toeOf(e)
	for _, branch := range branches {
		// A file that gives one of the two speeds does not mean that the other direction has no limit.
		branching := cmp.Or(branch.Get("branchingSpeed"), branch.Get("joiningSpeed"))
		joining := cmp.Or(branch.Get("joiningSpeed"), branching)
		out := newSwitchLimit(e.Get("id"), branching, branch.Get("length"), branch.Line)
		in := newSwitchLimit(e.Get("id"), joining, branch.Get("length"), branch.Line)
		ends, found := r.relations[branch.Get("netRelationRef")]
		if toe == ends[1] {
			ends[0], ends[1] = ends[1], ends[0]
		}
		switch {
		case branching == "":
		case !found:
			r.problems.Warn(branch.Line, "a branch of the switch %s allows %s km/h, but names no net relation "+
				"between two tracks, "+
				"so that speed is not used", remarks.Quote(e.Get("id")), remarks.Tidy(branching))
		case toe == ends[0]:
			r.limitLink(ends[0], ends[1], out.facing())
			r.limitLink(ends[1], ends[0], in.trailing())
		default:
			for _, s := range []switchLimit{out, in} {
				r.limitLink(ends[0], ends[1], s)
				r.limitLink(ends[1], ends[0], s)
			}
		}
	}
}

// toeOf gives the end of the single track of an ordinary switch, or no port if the file does not show it.
func (r *railML3) toeOf(e *markup.Element) port {
	left, hasLeft := r.relations[e.First("leftBranch").Get("netRelationRef")]
	right, hasRight := r.relations[e.First("rightBranch").Get("netRelationRef")]
	located := r.byID[e.First("spotLocation").Get("netElementRef")]
	for _, p := range [...]port{left[0], left[1], right[0], right[1]} {
		shared := (p == left[0] || p == left[1]) && (p == right[0] || p == right[1])
		if p.track != nil && (shared || hasLeft != hasRight && p.track == located) {
			return p
		}
	}
	return port{}
}
