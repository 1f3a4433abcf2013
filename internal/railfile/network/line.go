package network

import (
	"cmp"
	"fmt"
	"maps"
	"math"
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
	j.line.Notes = append(j.line.Notes, fmt.Sprintf("The line runs from %s to %s; --from and --to choose another route, or the other direction.",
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
		for _, f := range l.track.features {
			if a, b := l.at(f.from), l.at(f.to); f.direction&l.direction != 0 && (a != b || f.from == f.to && l.passes(f.from)) {
				j.line.AddFeature(evc.Feature{Kind: f.kind}, draft.Metres(a), draft.Metres(b))
			}
		}
	}
	j.line.SetLength(0, draft.Metres(last.end()))
}

// describeStretch names the tracks under a stretch of the line.
func describeStretch(legs []leg, s stretch) string {
	var pieces []string
	for _, l := range legs {
		if l.start < s.to && l.end() > s.from && len(pieces) < 8 {
			position := func(at float64) string {
				along := min(max(at, l.start), l.end()) - l.start
				return remarks.Plain(draft.Metres(l.from + math.Copysign(along, l.to-l.from)))
			}
			pieces = append(pieces, fmt.Sprintf("the track %s from %s to %s m", remarks.Quote(l.track.id), position(s.from), position(s.to)))
		}
	}
	return strings.Join(pieces, ", and ")
}

func (j *router) addLimits(legs []leg) {
	limits, left := j.forTheTrain(limitsAlong(slices.Concat(j.approach(legs[0]), legs)))
	profile, gap := lowest(limits, legs[len(legs)-1].end())
	if len(left) > 0 {
		j.line.Warn(0, "the limits that are only for %s are not used", remarks.QuoteSome(left))
	}
	if gap != nil && !j.line.Refused() {
		advice := "add one, or choose another route with --from and --to"
		if len(left) > 0 && !j.generalOnly {
			advice += ", or add one of the speed profiles " + remarks.QuoteSome(left) + " as FILE#PROFILE"
		}
		j.line.Refuse(0, "there is no speed limit in this direction on %s; %s: %s", describeStretch(legs, *gap), advice, j.listing.offer())
	}
	for _, s := range profile {
		if draft.Metres(s.to) > draft.Metres(s.from) {
			j.line.AddLimit(s.line, draft.Metres(s.from), s.value)
		}
	}
	for _, l := range legs {
		if l.track.inheritsLimits && l.from != l.to && gap == nil && len(l.changes())+len(l.track.limits) == 0 {
			j.line.Warn(l.track.line, "the track %s has no limit of its own in this direction, and keeps the one before", remarks.Quote(l.track.id))
		}
	}
}

// forTheTrain keeps the limits for all trains and those of the chosen class. Without either, it
// keeps the classes if they never differ.
func (j *router) forTheTrain(all []limit) (kept []limit, left []string) {
	classes, general := map[string]bool{}, false
	for _, l := range all {
		if general = general || l.class == ""; l.class != "" && !j.restrictions[l.class] {
			classes[l.class] = true
		}
	}
	chosen := j.choices.Part
	switch names := slices.Sorted(maps.Keys(classes)); {
	case j.generalOnly:
	case chosen != "" && !classes[chosen] && len(names) > 0:
		j.line.Refuse(0, "the route has no speed profile %s; it has %s", remarks.Quote(chosen), remarks.QuoteSome(names))
	case classes[chosen]:
		j.line.PartUsed = true
		delete(classes, chosen)
	case !general && !differ(all, classes):
		clear(classes)
	case !general:
		var advice strings.Builder
		for _, name := range names[:min(len(names), 8)] {
			choices := j.choices
			choices.Part = name
			fmt.Fprintf(&advice, "\n  for %s: %s", remarks.Quote(name), choices.Command())
		}
		j.line.Refuse(0, "the limits differ between the speed profiles; choose one%s", advice.String())
	}
	return slices.DeleteFunc(all, func(l limit) bool { return classes[l.class] }), slices.Sorted(maps.Keys(classes))
}

// differ reports whether two of the classes overlap with other limits.
func differ(limits []limit, classes map[string]bool) bool {
	slices.SortStableFunc(limits, func(a, b limit) int { return cmp.Compare(a.from, b.from) })
	var farthest limit
	for _, l := range limits {
		if !classes[l.class] {
			continue
		}
		if l.from < farthest.to-tolerance && l.class != farthest.class && l.value != farthest.value {
			return true
		}
		if l.to > farthest.to {
			farthest = l
		}
	}
	return false
}

// addGradients takes a stretch without a gradient for level.
func (j *router) addGradients(legs []leg) {
	var all []stretch
	for _, l := range legs {
		if g := l.track.gradients; l.track.inheritsGradient && l.at(g[0].from) != l.at(g[0].to) {
			j.line.Warn(l.track.line, "the track %s begins without a gradient of its own, and keeps the one before", remarks.Quote(l.track.id))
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
	length, bare := legs[len(legs)-1].end(), 0.0
	var before stretch
	for _, g := range append(all, stretch{from: length, to: length}) {
		switch overlap := min(before.to, g.to) - g.from; {
		case overlap >= tolerance && g.value != before.value:
			j.line.Refuse(g.line, "there are two gradients on %s; remove one", describeStretch(legs, stretch{from: g.from, to: g.from + overlap}))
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
		j.line.Notes = append(j.line.Notes, fmt.Sprintf("The file gives no gradient for %.0f m, which are taken as level.", bare))
	}
}
