package network

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// build lays a route's limits, gradients, stops and features end to end.
func (j *router) build(legs []leg) {
	last := legs[len(legs)-1]
	j.listing.Route = trackIDs(legs)
	j.line.SetResult(fmt.Sprintf("%.0f m over %s", last.end(), remarks.QuoteSome(j.listing.Route)))
	j.line.Notes = append(j.line.Notes, fmt.Sprintf("The line runs from %s to %s; --from and --to choose another "+
		"route, or the other direction.",
		port{legs[0].track, legs[0].from, up}, port{last.track, last.to, up}))
	j.addLimits(legs)
	j.addGradients(legs)
	visited := map[*place]bool{}
	for _, l := range legs {
		slices.SortStableFunc(l.track.spots, func(a, b spot) int { return cmp.Compare(l.at(a.at), l.at(b.at)) })
		for _, s := range l.track.spots {
			if s.place.stop && !visited[s.place] && l.passes(s.at) {
				visited[s.place] = true
				j.line.Stops = append(j.line.Stops, evc.Stop{At: draft.Metres(l.at(s.at)), Name: s.place.name})
			}
		}
		for _, stop := range l.track.mandatoryStops {
			if stop.direction&l.direction != 0 && l.passes(stop.from) {
				j.line.Warn(stop.line, "trains must stop at %.0f m of the line (mandatoryStop), and this train "+
					"does not", l.at(stop.from))
			}
		}
		for _, f := range l.track.features {
			if a, b := l.at(f.from), l.at(f.to); f.direction&l.direction != 0 &&
				(a != b || f.from == f.to && l.passes(f.from)) {
				j.line.AddFeature(evc.Feature{Kind: f.kind}, draft.Metres(a), draft.Metres(b))
			}
		}
	}
	j.line.SetLength(0, draft.Metres(last.end()))
}

// describeStretch names the tracks under a stretch of the line.
func describeStretch(legs []leg, s stretch) string {
	var pieces []string
	for _, l := range legsWithin(legs, s) {
		pieces = append(pieces, fmt.Sprintf("the track %s from %s to %s m", remarks.Quote(l.track.id),
			remarks.Plain(draft.Metres(l.from)), remarks.Plain(draft.Metres(l.to))))
	}
	return strings.Join(pieces[:min(len(pieces), 8)], ", and ")
}

func (j *router) addLimits(legs []leg) {
	selected := j.selectLimits(legs)
	profile, gaps := lowest(selected.limits, routeLength(legs))
	j.reportProfiles(selected, profile)
	switch {
	case j.line.Refused():
		return
	case len(gaps) > 0 && j.choices.DefaultSpeed == 0:
		j.line.Ask(0, j.gapOffers(legs, selected),
			"there is no speed limit in this direction on %s; add one, or choose",
			describeStretch(legs, gaps[0]))
		return
	case len(gaps) > 0:
		profile = j.fillGaps(legs, profile, gaps)
	}
	j.warnOfUnreadSpeeds(profile)
	for _, s := range j.applySwitches(legs, profile) {
		if draft.Metres(s.to) > draft.Metres(s.from) {
			j.line.AddLimit(s.line, draft.Metres(s.from), s.value)
		}
	}
	for _, l := range legs {
		if l.track.inheritsLimits && l.from != l.to && len(gaps) == 0 && len(l.changes())+len(l.track.limits) == 0 {
			j.line.Warn(l.track.line, "the track %s has no limit of its own in this direction, and keeps the one "+
				"before", remarks.Quote(l.track.id))
		}
	}
}

// fillGaps gives the default speed to the stretches without a limit.
func (j *router) fillGaps(legs []leg, profile, gaps []stretch) []stretch {
	metres := 0.0
	for _, gap := range gaps {
		gap.value, metres = j.choices.DefaultSpeed, metres+gap.to-gap.from
		profile = append(profile, gap)
	}
	slices.SortFunc(profile, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	j.line.DefaultSpeedUsed = true
	j.line.Warn(0, "the file gives no limit for %.0f m, which have the default speed of %s km/h; they begin with %s",
		metres, remarks.Plain(j.choices.DefaultSpeed), describeStretch(legs, gaps[0]))
	return profile
}

// addGradients takes a stretch without a gradient for level.
func (j *router) addGradients(legs []leg) {
	var all []stretch
	for _, l := range legs {
		if g := l.track.gradients; l.track.inheritsGradient && l.at(g[0].from) != l.at(g[0].to) {
			j.line.Warn(l.track.line, "the track %s begins without a gradient of its own, and keeps the one before",
				remarks.Quote(l.track.id))
		}
		for _, g := range l.track.gradients {
			if a, b := l.at(g.from), l.at(g.to); a < b {
				all = append(all, stretch{a, b, g.value, g.line})
			} else if a > b {
				all = append(all, stretch{b, a, -g.value, g.line})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b stretch) int { return cmp.Compare(a.from, b.from) })
	length, bare := routeLength(legs), 0.0
	var before stretch
	for _, g := range append(all, stretch{from: length, to: length}) {
		switch overlap := min(before.to, g.to) - g.from; {
		case overlap >= tolerance && g.value != before.value:
			j.line.Refuse(g.line, "there are two gradients on %s; remove one",
				describeStretch(legs, stretch{from: g.from, to: g.from + overlap}))
		case g.from-before.to >= tolerance:
			j.line.AddGradient(0, draft.Metres(before.to), 0)
			bare += g.from - before.to
		default:
			g.from = before.to
		}
		if draft.Metres(g.to) > draft.Metres(g.from) {
			j.line.AddGradient(g.line, draft.Metres(g.from), g.value)
			before = g
		}
	}
	if bare > 0 {
		j.line.Notes = append(j.line.Notes, fmt.Sprintf("The file gives no gradient for %.0f m, which are taken "+
			"as level.", bare))
	}
}
