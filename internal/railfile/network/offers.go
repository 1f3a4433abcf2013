package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

const (
	maxRoutesOffered = 6
	// searchBudget bounds the vertices that are visited to find offers, and with them the time.
	searchBudget = 400_000
)

// searchesAllowed says how often the whole graph may be searched for offers. It is at least 1.
func (g *graph) searchesAllowed() int { return min(max(searchBudget/len(g.ports), 1), maxEntries) }

// askForRoute offers some routes through the network, whatever the user has chosen so far.
func (j *router) askForRoute(problem string) {
	free := *j
	free.choices.From, free.choices.To, free.choices.Via = "", "", nil
	var routes [][]leg
	entries := j.entries()
	for _, entry := range entries[:min(len(entries), j.searchesAllowed())] {
		routes = append(routes, j.longestLegs(j.search([]*visit{entry}, j.deadEnd, nil))...)
	}
	if len(routes) == 0 { // The tracks form rings, which have no ends.
		for _, t := range j.tracks[:min(len(j.tracks), maxEntries)] {
			routes = append(routes, []leg{{t, 0, t.length, up, 0}}, []leg{{t, t.length, 0, down, 0}})
		}
	}
	j.line.Ask(0, free.routeOffers(routes), "%s", problem)
}

// longestLegs gives the last few of the routes that a search has found, which take the longest.
func (g *graph) longestLegs(routes []*visit) (all [][]leg) {
	for _, last := range routes[max(len(routes)-2*maxRoutesOffered, 0):] {
		all = append(all, g.legs(last))
	}
	return all
}

// routeOffers offers the longest parts of some routes that have a limit everywhere. If the longest route
// lacks a limit somewhere, it is also offered whole, with a default speed.
func (j *router) routeOffers(routes [][]leg) (offers []remarks.Offer) {
	type part struct {
		legs []leg
		stretch
	}
	var parts []part
	var whole []leg
	for _, legs := range routes {
		limited := j.longestLimited(legs)
		if limited.to-limited.from >= float64(evc.MinLineLength) {
			parts = append(parts, part{legs, limited})
		}
		if limited.to-limited.from < routeLength(legs) && (whole == nil || routeLength(legs) > routeLength(whole)) {
			whole = legs
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int {
		return cmp.Compare(math.Round(b.to-b.from), math.Round(a.to-a.from))
	})
	offered := map[[2]string]bool{}
	for _, p := range parts {
		c := j.choicesFor(p.legs, p.stretch)
		if ends := [2]string{min(c.From, c.To), max(c.From, c.To)}; !offered[ends] && len(offers) < maxRoutesOffered {
			offered[ends] = true
			offers = append(offers, remarks.Offer{When: "for a route with limits", Choices: c, NamesResult: true})
		}
	}
	if whole != nil && (len(parts) == 0 || routeLength(whole) > parts[0].to-parts[0].from+tolerance) {
		offers = append(offers, j.choicesFor(whole, stretch{to: routeLength(whole)}).OfferDefaultSpeed())
	}
	return offers
}

// longestLimited gives the longest stretch of a route that has a limit everywhere.
func (j *router) longestLimited(legs []leg) (longest stretch) {
	length := routeLength(legs)
	if j.choices.DefaultSpeed != 0 {
		return stretch{to: length}
	}
	_, gaps := lowest(j.selectLimits(legs).limits, length)
	from := 0.0
	for _, gap := range append(gaps, stretch{from: length}) {
		if gap.from-from > longest.to-longest.from {
			longest = stretch{from: from, to: gap.from}
		}
		from = gap.to
	}
	return longest
}

// choicesFor gives the choices for a stretch of a route. It keeps the user's own where they still apply.
func (j *router) choicesFor(legs []leg, s stretch) remarks.Choices {
	c, within := j.choices, legsWithin(legs, s)
	if len(within) == 0 {
		return c
	}
	first, last := within[0], within[len(within)-1]
	if c.From == "" || s.from > 0 {
		c.From = port{first.track, first.from, up}.String()
	}
	if c.To == "" || s.to < routeLength(legs) {
		c.To = port{last.track, last.to, up}.String()
	}
	c.Via = slices.DeleteFunc(slices.Clone(c.Via), func(name string) bool {
		via := j.find("--via", name)
		return !slices.ContainsFunc(within, func(l leg) bool {
			return l.track == via.track || slices.ContainsFunc(via.ports, func(p port) bool {
				return p.track == l.track && l.passes(p.at)
			})
		})
	})
	return c
}

// legsWithin gives the parts of a route's legs that lie in a stretch of the line.
func legsWithin(legs []leg, s stretch) (within []leg) {
	for _, l := range legs {
		if l.start < s.to && l.end() > s.from && l.from != l.to {
			l.from, l.to, l.start = l.position(s.from), l.position(s.to), max(l.start, s.from)
			within = append(within, l)
		}
	}
	return within
}

// gapOffers gives the ways round a stretch without a limit: the part of the route that has limits, the other
// direction, a speed profile, or a default speed.
func (j *router) gapOffers(legs []leg, s selection) []remarks.Offer {
	var offers []remarks.Offer
	back := *j
	back.choices.From, back.choices.To, back.choices.Via = j.choices.To, j.choices.From, slices.Clone(j.choices.Via)
	slices.Reverse(back.choices.Via)
	forward, backward := j.longestLimited(legs), back.longestLimited(reversedLegs(legs))
	if forward.to-forward.from >= float64(evc.MinLineLength) {
		offers = append(offers, remarks.Offer{When: "for the part with limits", Choices: j.choicesFor(legs, forward),
			NamesResult: true})
	}
	if backward.to-backward.from > max(forward.to-forward.from+tolerance, float64(evc.MinLineLength)) {
		offers = append(offers, remarks.Offer{When: "for the other direction",
			Choices: back.choicesFor(reversedLegs(legs), backward)})
	}
	return append(append(offers, j.profileOffers(s.unused)...), j.choices.OfferDefaultSpeed())
}

func reversedLegs(legs []leg) (reversed []leg) {
	for _, l := range slices.Backward(legs) {
		reversed = append(reversed, leg{l.track, l.to, l.from, l.direction.reversed(), routeLength(legs) - l.end()})
	}
	if len(reversed) > 0 {
		reversed[0].start = 0
	}
	return reversed
}
