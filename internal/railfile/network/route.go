package network

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/draft"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// maxEntries is from how many ends of a network a route is sought, if --from is not given.
const maxEntries = 50

// router finds the route that a user means.
type router struct {
	*graph
	line        *draft.Line
	choices     remarks.Choices
	listing     *Listing
	switchNotes int
}

// Follow makes a line of the route that is chosen, or of the only one. It may be called again with other choices.
func (n *Network) Follow(line *draft.Line, choices remarks.Choices) *Listing {
	own := *n
	own.problems = line.List
	j := &router{graph: &graph{Network: &own}, line: line, choices: choices, listing: n.listing()}
	stages := j.stages()
	if line.Refused() {
		return j.listing
	}
	var cuts []port
	for _, s := range stages {
		cuts = append(cuts, s.ports...)
	}
	j.graph = own.newGraph(cuts)
	var last *visit
	if choices.From == "" && choices.To == "" && len(choices.Via) == 0 {
		last = j.onlyRoute()
	} else {
		last = j.chosenRoute(stages)
	}
	if last != nil {
		line.Name = cmp.Or(remarks.Tidy(n.name), line.Name)
		j.build(j.legs(last))
	}
	return j.listing
}

// stages checks the user's choices, and gives what the route must pass, in order.
func (j *router) stages() []stage {
	if len(j.tracks) == 0 || len(j.choices.Via) > maxVias {
		j.line.Refuse(0, "a route needs a track, and takes at most %d --via; the file has %d tracks", maxVias,
			len(j.tracks))
		return nil
	}
	if !j.hasLimits() && j.choices.DefaultSpeed == 0 {
		j.line.Ask(0, []remarks.Offer{j.choices.OfferDefaultSpeed()},
			"the file has no speed limit on any track; add the limits, or give one for all tracks with --default-speed")
	}
	j.checkProfiles()
	stages := []stage{j.find("--from", j.choices.From)}
	for _, via := range j.choices.Via {
		if via != "" {
			stages = append(stages, j.find("--via", via))
		}
	}
	return append(stages, j.find("--to", j.choices.To))
}

func start(v vertex) *visit { return &visit{at: v, other: nowhere} }

// entries gives the vertices that nothing leads to.
func (g *graph) entries() (entries []*visit) {
	for v := range vertex(len(g.ports)) {
		if len(g.prior[v]) == 0 {
			entries = append(entries, start(v))
		}
	}
	return entries
}

func (g *graph) deadEnd(v *visit) bool { return len(g.next[v.at]) == 0 }

// onlyRoute runs over all the tracks, if they form one chain.
func (j *router) onlyRoute() *visit {
	if v := slices.IndexFunc(j.next, func(next []vertex) bool { return len(next) > 1 }); v >= 0 {
		a, b := j.ports[j.next[v][0]].track, j.ports[j.next[v][1]].track
		return j.askForEnds(fmt.Sprintf("the network has a choice of routes, between the tracks %s and %s",
			remarks.Quote(a.id), remarks.Quote(b.id)))
	}
	whole := slices.DeleteFunc(j.search(j.entries(), j.deadEnd, nil), func(v *visit) bool {
		return len(j.legs(v)) != len(j.tracks)
	})
	if len(whole) == 0 {
		return j.askForEnds("the tracks do not join up into one line with two ends")
	}
	return slices.MaxFunc(whole, func(a, b *visit) int {
		return j.directionScore(j.legs(a)) - j.directionScore(j.legs(b))
	})
}

// directionScore rates a direction of travel, which no file gives. The best has limits, then starts at a
// track's beginning and finishes at a track's end, then that of the file's first track.
func (j *router) directionScore(legs []leg) (directionScore int) {
	if _, gaps := lowest(limitsAlong(legs, nil), routeLength(legs)); len(gaps) == 0 {
		directionScore += 4
	}
	if legs[0].direction == up && legs[len(legs)-1].direction == up {
		directionScore += 2
	}
	if slices.ContainsFunc(legs, func(l leg) bool { return l.track == j.tracks[0] && l.direction == up }) {
		directionScore++
	}
	return directionScore
}

func (j *router) askForEnds(cause string) *visit {
	j.askForRoute(cause + "; choose with --from and --to: " + j.listing.summary())
	return nil
}

func trackIDs(legs []leg) (ids []string) {
	for _, l := range legs {
		if l.from != l.to {
			ids = append(ids, remarks.Tidy(l.track.id))
		}
	}
	return slices.Compact(ids)
}

// chosenRoute passes the stages in order. An end that is not chosen is that of the tracks, if they
// have only one there.
func (j *router) chosenRoute(stages []stage) *visit {
	routes, tooMany := j.routesOver(stages)
	switch {
	case len(routes) == 0:
		j.askForRoute(fmt.Sprintf("no route leads %s without reversing; %s", j.wanted(), j.listing.summary()))
	case len(routes) > 1 && (j.choices.From == "" || j.choices.To == "") || tooMany:
		j.line.Ask(0, j.routeOffers(j.longestLegs(routes)),
			"there is a choice of routes %s; give both --from and --to", j.wanted())
	default:
		j.warnOfOthers(routes, stages)
		return routes[0]
	}
	return nil
}

// routesOver gives the routes over the stages. tooMany tells that the network has more ends to begin at
// than are tried one by one.
func (j *router) routesOver(stages []stage) (routes []*visit, tooMany bool) {
	var starts []*visit
	for _, p := range stages[0].ports {
		starts = append(starts, start(j.vertex(p)))
	}
	if starts == nil {
		starts = j.entries()
		tooMany = len(starts) > maxEntries
	}
	if stages[0].ports == nil && !tooMany {
		for _, one := range starts {
			routes = append(routes, j.through([]*visit{one}, stages[1:])...)
		}
	} else {
		routes = j.through(starts, stages[1:])
	}
	if j.choices.From == "" || j.choices.To == "" {
		routes = j.longest(routes)
	}
	if len(routes) == 2 && j.choices.From == j.choices.To &&
		j.directionScore(j.legs(routes[1])) > j.directionScore(j.legs(routes[0])) {
		routes = routes[1:]
	}
	return routes, tooMany
}

// longest drops a route over just the one track that was named, if there is a route that goes on.
func (j *router) longest(routes []*visit) []*visit {
	if len(routes) != 2 || j.byID[j.choices.From+j.choices.To] == nil {
		return routes
	}
	if a, b := len(j.legs(routes[0])), len(j.legs(routes[1])); a == 1 || b == 1 {
		return routes[min(max(b-a, 0), 1):][:1]
	}
	return routes
}

// through searches from one stage to the next.
func (j *router) through(reached []*visit, stages []stage) []*visit {
	wanted := map[*track]bool{}
	for _, s := range stages {
		wanted[s.track] = true
	}
	for i, s := range stages {
		goals := map[vertex]bool{}
		for _, p := range s.ports {
			goals[j.vertex(p)] = true
		}
		reached = j.search(reached, func(v *visit) bool {
			arrived := goals[v.at] || j.ports[v.at].track == s.track || s.ports == nil && s.track == nil && j.deadEnd(v)
			// A route that begins where it should end goes on, since a loop may bring it back.
			return arrived && (i < len(stages)-1 || v.moved)
		}, wanted)
	}
	return reached
}

func (j *router) wanted() string {
	var parts []string
	for _, part := range [][2]string{{"from", j.choices.From}, {"via", strings.Join(j.choices.Via, ", ")},
		{"to", j.choices.To}} {
		if part[1] != "" {
			parts = append(parts, part[0]+" "+remarks.Quote(part[1]))
		}
	}
	return strings.Join(parts, " ")
}

// warnOfOthers names the tracks with which one more --via gives another route.
func (j *router) warnOfOthers(routes []*visit, stages []stage) {
	var others []*track
	for v := routes[0]; v != nil; v = v.before {
		if v.other != nowhere {
			others = append(others, j.ports[v.other].track)
		}
	}
	for _, v := range routes[1:] {
		if t := j.ports[v.at].track; t != j.ports[routes[0].at].track {
			others = append(others, t)
		}
	}
	slices.SortFunc(others, func(a, b *track) int { return cmp.Compare(a.id, b.id) })
	others = slices.Compact(others)
	var working []string
	taken := j.legs(routes[0])
	for _, t := range others[:min(len(others), j.searchesAllowed())] {
		found, _ := j.routesOver(slices.Insert(slices.Clone(stages), len(stages)-1, stage{track: t}))
		if len(found) > 0 && !slices.Equal(j.legs(found[0]), taken) {
			working = append(working, t.id)
		}
	}
	if working != nil {
		j.line.Warn(0, "there are other routes %s, by %s; the quickest is taken, and --via TRACK chooses another",
			j.wanted(), remarks.QuoteSome(working))
	} else if others != nil && len(j.choices.Via) == 0 {
		j.line.Warn(0, "there are other routes %s; the quickest is taken", j.wanted())
	}
}
