package network

import (
	"container/heap"
	"math"
	"slices"
)

// vertex is a cut with a direction of travel. A cut is a position on a track where a route can begin,
// end, join or branch off.
type vertex int32

const nowhere vertex = -1

// graph has an edge from each cut to the next, and one for each link. No edge turns a train round.
type graph struct {
	*Network
	ports       []port // by vertex
	next, prior [][]vertex
	seconds     map[port][]float64 // by a track's far end: the running time up to each cut
}

// newGraph cuts the tracks at their ends, links and places, and at some more spots.
func (n *Network) newGraph(more []port) *graph {
	for _, t := range n.tracks {
		t.cuts = nil // An earlier route may have had other cuts.
	}
	for _, link := range n.links {
		more = append(more, link[0], link[1])
	}
	for _, p := range more {
		p.track.cuts = append(p.track.cuts, p.at)
	}
	g := &graph{Network: n, seconds: map[port][]float64{}}
	for _, t := range n.tracks {
		t.cuts = append(t.cuts, 0, t.length)
		for _, s := range t.spots {
			t.cuts = append(t.cuts, s.at)
		}
		slices.Sort(t.cuts)
		t.cuts, t.first = slices.Compact(t.cuts), len(g.ports)
		for _, at := range t.cuts {
			g.ports = append(g.ports, port{t, at, up}, port{t, at, down})
		}
	}
	g.next, g.prior = make([][]vertex, len(g.ports)), make([][]vertex, len(g.ports))
	for v := vertex(2); int(v) < len(g.ports); v += 2 {
		if g.ports[v].track == g.ports[v-2].track {
			g.add(v-2, v)
			g.add(v+1, v-1)
		}
	}
	seen := map[[2]vertex]bool{}
	for _, link := range n.links {
		if edge := [2]vertex{g.vertex(link[0]), g.vertex(link[1].reversed())}; edge[0] != edge[1] && !seen[edge] {
			seen[edge] = true
			g.add(edge[0], edge[1])
		}
	}
	return g
}

func (g *graph) add(from, to vertex) {
	g.next[from], g.prior[to] = append(g.next[from], to), append(g.prior[to], from)
}

func (g *graph) vertex(p port) vertex {
	cut, _ := slices.BinarySearch(p.track.cuts, p.at)
	return vertex(p.track.first + 2*cut + int(p.direction-up))
}

// along reports whether an edge runs along a track, and is no link.
func (g *graph) along(from, to vertex) bool {
	a, b := g.ports[from], g.ports[to]
	return a.track == b.track && (a.direction == up && to == from+2 || a.direction == down && to == from-2)
}

// cost is a measure of the running time over an edge. A track that the user wants costs almost nothing,
// so that the route stays on it for as long as it can.
func (g *graph) cost(from, to vertex, wanted map[*track]bool) float64 {
	p := g.ports[from]
	if !g.along(from, to) {
		return g.switchDelay(p, g.ports[to].reversed())
	}
	if wanted[p.track] {
		return math.Abs(g.ports[to].at-p.at) * 1e-6
	}
	key := port{track: p.track, direction: p.direction}
	if g.seconds[key] == nil {
		g.seconds[key] = p.track.runningTimes(p.direction)
	}
	return g.seconds[key][(int(min(from, to))-p.track.first)/2]
}

// visit is how a search reached a vertex.
type visit struct {
	at      vertex
	seconds float64
	before  *visit
	// other is another vertex from which this one can be reached.
	other vertex
	moved bool // The way here runs along some track, and so has a length.
}

type visitQueue []*visit

func (f visitQueue) Len() int           { return len(f) }
func (f visitQueue) Less(i, j int) bool { return f[i].seconds < f[j].seconds }
func (f visitQueue) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *visitQueue) Push(v any)        { *f = append(*f, v.(*visit)) }

func (f *visitQueue) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// search gives the quickest way to each goal that can be reached without passing another, the
// quickest first.
func (g *graph) search(starts []*visit, goal func(*visit) bool, wanted map[*track]bool) (reached []*visit) {
	type state struct {
		at    vertex
		moved bool
	}
	done, open := map[state]*visit{}, visitQueue(slices.Clone(starts))
	heap.Init(&open)
	for len(open) > 0 {
		v := heap.Pop(&open).(*visit)
		if first := done[state{v.at, v.moved}]; first != nil {
			if v.before != nil && first.before != nil && v.before.at != first.before.at {
				first.other = v.before.at
			}
			continue
		}
		if done[state{v.at, v.moved}] = v; goal(v) {
			reached = append(reached, v)
			continue
		}
		for _, next := range g.next[v.at] {
			heap.Push(&open, &visit{next, v.seconds + g.cost(v.at, next, wanted), v, nowhere, v.moved ||
				g.along(v.at, next)})
		}
	}
	return reached
}

// leg is a run along one track.
type leg struct {
	track     *track
	from, to  float64
	direction direction
	start     float64 // on the line
}

// at gives the place on the line for a position of the track, or for the nearest that the leg has.
func (l leg) at(position float64) float64 {
	if l.direction == up {
		return l.start + min(max(position, l.from), l.to) - l.from
	}
	return l.start + l.from - max(min(position, l.from), l.to)
}

func (l leg) end() float64 { return l.at(l.to) }

// position is the inverse of at: the position on the track for a place on the line, or the nearest that the leg has.
func (l leg) position(at float64) float64 {
	switch {
	case at <= l.start:
		return l.from
	case at >= l.end():
		return l.to
	}
	return l.from + math.Copysign(at-l.start, l.to-l.from)
}

func routeLength(legs []leg) float64 { return legs[len(legs)-1].end() }

func (l leg) passes(position float64) bool {
	return min(l.from, l.to) <= position && position <= max(l.from, l.to)
}

// legs gives the route that ends with a visit.
func (g *graph) legs(last *visit) (legs []leg) {
	var path []vertex
	for v := last; v != nil; v = v.before {
		path = append(path, v.at)
	}
	slices.Reverse(path)
	start := 0.0
	for i, v := range path {
		if p := g.ports[v]; i > 0 && g.along(path[i-1], v) {
			legs[len(legs)-1].to = p.at
			start = legs[len(legs)-1].end()
		} else {
			legs = append(legs, leg{p.track, p.at, p.at, p.direction, start})
		}
	}
	return legs
}

// approach gives legs of no length over the tracks that lead to a route, as far back as there is no choice.
func (g *graph) approach(first leg) (legs []leg) {
	seen := map[*track]bool{first.track: true}
	for v := g.vertex(port{first.track, first.from, first.direction}); ; {
		prior := g.prior[v]
		if len(prior) > 0 && g.along(prior[0], v) {
			v = prior[0]
			continue
		}
		if len(prior) != 1 || seen[g.ports[prior[0]].track] {
			slices.Reverse(legs)
			return legs
		}
		v = prior[0]
		p := g.ports[v]
		seen[p.track], legs = true, append(legs, leg{p.track, p.at, p.at, p.direction, 0})
	}
}
