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
	line    *draft.Line
	choices draft.Choices
	listing *Listing
}

// Follow makes a line of the route that is chosen, or of the only one.
func (n *Network) Follow(line *draft.Line, choices draft.Choices) *Listing {
	j := &router{line: line, choices: choices, listing: n.listing()}
	if len(n.tracks) == 0 || len(choices.Via) > maxVias {
		line.Refuse(0, "a route needs a track, and takes at most %d --via; the file has %d tracks", maxVias, len(n.tracks))
		return j.listing
	}
	offer := j.listing.offer()
	stages := [][]port{n.find("--from", choices.From, offer)}
	for _, via := range choices.Via {
		stages = append(stages, n.find("--via", via, offer))
	}
	stages = append(stages, n.find("--to", choices.To, offer))
	if line.Refused() {
		return j.listing
	}
	j.graph = n.newGraph(slices.Concat(stages...))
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

func (g *graph) deadEnd(v vertex) bool { return len(g.next[v]) == 0 }

// onlyRoute runs over all the tracks, if they form one chain.
func (j *router) onlyRoute() *visit {
	if v := slices.IndexFunc(j.next, func(next []vertex) bool { return len(next) > 1 }); v >= 0 {
		a, b := j.ports[j.next[v][0]].track, j.ports[j.next[v][1]].track
		return j.askForRoute(fmt.Sprintf("the network has a choice of routes, between the tracks %s and %s", remarks.Quote(a.id), remarks.Quote(b.id)))
	}
	whole := slices.DeleteFunc(j.search(j.entries(), j.deadEnd), func(v *visit) bool { return len(j.legs(v)) != len(j.tracks) })
	if len(whole) == 0 {
		return j.askForRoute("the tracks do not join up into one line with two ends")
	}
	return slices.MaxFunc(whole, func(a, b *visit) int { return j.directionScore(j.legs(a)) - j.directionScore(j.legs(b)) })
}

// directionScore rates a direction of travel, which no file gives. The best has limits, then starts at a
// track's beginning and finishes at a track's end, then that of the file's first track.
func (j *router) directionScore(legs []leg) (directionScore int) {
	if _, gap := lowest(limitsAlong(legs), legs[len(legs)-1].end()); gap == nil {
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

func (j *router) askForRoute(cause string) *visit {
	from := j.entries()
	if len(from) == 0 {
		from = []*visit{start(0)}
	}
	j.line.Refuse(0, "%s; choose with --from and --to: %s%s", cause, j.listing.offer(), j.examples(j.search(from[:1], j.deadEnd)))
	return nil
}

// examples gives the commands for some routes.
func (j *router) examples(routes []*visit) string {
	var text strings.Builder
	for _, last := range routes[:min(len(routes), 4)] {
		legs, choices := j.legs(last), j.choices
		choices.From = cmp.Or(choices.From, port{legs[0].track, legs[0].from, up}.String())
		choices.To = cmp.Or(choices.To, j.ports[last.at].String())
		fmt.Fprintf(&text, "\n  for %.0f m over %s: %s", legs[len(legs)-1].end(), remarks.QuoteSome(trackIDs(legs)), choices.Command())
	}
	return text.String()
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
func (j *router) chosenRoute(stages [][]port) *visit {
	starts := j.entries()
	if stages[0] != nil {
		starts = nil
		for _, p := range stages[0] {
			starts = append(starts, start(j.vertex(p)))
		}
	}
	var routes []*visit
	if stages[0] == nil && len(starts) <= maxEntries {
		for _, one := range starts {
			routes = append(routes, j.through([]*visit{one}, stages[1:])...)
		}
	} else {
		routes = j.through(starts, stages[1:])
	}
	routes = slices.DeleteFunc(routes, func(v *visit) bool { return v.seconds == 0 })
	if j.choices.From == "" || j.choices.To == "" {
		routes = j.longest(routes)
	}
	if len(routes) == 2 && j.choices.From == j.choices.To && j.directionScore(j.legs(routes[1])) > j.directionScore(j.legs(routes[0])) {
		routes = routes[1:]
	}
	switch {
	case len(routes) == 0:
		j.line.Refuse(0, "no route leads %s without reversing; %s", j.wanted(), j.listing.offer())
	case len(routes) > 1 && (j.choices.From == "" || j.choices.To == "") || stages[0] == nil && len(starts) > maxEntries:
		j.line.Refuse(0, "there is a choice of routes %s; give both --from and --to%s", j.wanted(), j.examples(routes))
	default:
		j.warnOfOthers(routes)
		return routes[0]
	}
	return nil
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

func (j *router) through(reached []*visit, stages [][]port) []*visit {
	for _, stage := range stages {
		goals := map[vertex]bool{}
		for _, p := range stage {
			goals[j.vertex(p)] = true
		}
		reached = j.search(reached, func(v vertex) bool { return goals[v] || stage == nil && j.deadEnd(v) })
	}
	return reached
}

func (j *router) wanted() string {
	var parts []string
	for _, part := range [][2]string{{"from", j.choices.From}, {"via", strings.Join(j.choices.Via, ", ")}, {"to", j.choices.To}} {
		if part[1] != "" {
			parts = append(parts, part[0]+" "+remarks.Quote(part[1]))
		}
	}
	return strings.Join(parts, " ")
}

func (j *router) warnOfOthers(routes []*visit) {
	var others []string
	for v := routes[0]; v != nil; v = v.before {
		if v.other != nowhere {
			others = append(others, j.ports[v.other].track.id)
		}
	}
	for _, v := range routes[1:] {
		if t := j.ports[v.at].track; t != j.ports[routes[0].at].track {
			others = append(others, t.id)
		}
	}
	if slices.Sort(others); others != nil {
		j.line.Warn(0, "there are other routes %s, by %s; the quickest is taken, and --via TRACK chooses another", j.wanted(), remarks.QuoteSome(slices.Compact(others)))
	}
}
