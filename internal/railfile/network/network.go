// Package network reads railway networks, and makes a line of one route through them.
package network

import (
	"cmp"
	"slices"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// The limits of a network.
const (
	maxTrackLength = float64(evc.MaxLineLength)
	maxLinks       = 1_000_000
	maxVias        = 20
)

// direction is a set of directions along a track.
type direction uint8

const (
	up direction = 1 + iota // towards rising positions
	down
	bothWays = up | down
)

func (w direction) reversed() direction {
	return [...]direction{up: down, down: up, bothWays: bothWays}[w]
}

// track is a track, with its positions in metres from its beginning.
type track struct {
	id, name         string
	line             int // in the file
	length           float64
	siding           bool
	inheritsLimits   bool // its format lets a limit carry over from the track before
	inheritsGradient bool // its first gradient is that of the track before

	limits         []limit
	changes        []change // in the order of their positions
	gradients      []stretch
	features       []feature
	spots          []spot
	mandatoryStops []limit // at from

	cuts  []float64 // describeStretch routes can begin, end, join or part, in order
	first int       // the vertex of the first cut
}

// stretch is a value between two positions.
type stretch struct {
	from, to, value float64
	line            int
}

// limit is a speed limit in km/h.
type limit struct {
	stretch
	direction direction
	// class is the trains that it is for, or empty for all.
	class string
}

// change is a speed limit that holds onwards in its direction, over the ends of tracks too.
type change struct {
	limit                // at from
	endsRestriction bool // it ends a restriction, and has no value
}

type feature struct {
	stretch
	direction direction
	kind      evc.FeatureKind
}

// place is a station, or another point that has a name.
type place struct {
	id, name string
	stop     bool
	spots    []spot
}

func (p *place) String() string { return cmp.Or(p.name, p.id) }

type spot struct {
	place *place
	track *track
	at    float64
}

// port is where a train can leave a track, and the direction in which it then runs.
type port struct {
	track     *track
	at        float64
	direction direction
}

func (t *track) begin() port { return port{t, 0, down} }
func (t *track) end() port   { return port{t, t.length, up} }

func (p port) reversed() port { return port{p.track, p.at, p.direction.reversed()} }

// Network is the tracks of a file, and how they are joined.
type Network struct {
	Format       string
	problems     remarks.List
	name         string
	tracks       []*track
	byID         map[string]*track
	places       []*place
	links        [][2]port                 // a train that leaves by the first enters by the second
	switchLimits map[[2]port][]switchLimit // by link
	profiles     map[string]speedProfile   // by class
	unread       []unreadSpeed
	// generalOnly tells that a class's limit replaces the general one, and so cannot be chosen.
	generalOnly bool
}

func newNetwork(format string, problems remarks.List) *Network {
	return &Network{
		Format: format, problems: problems, byID: map[string]*track{},
		switchLimits: map[[2]port][]switchLimit{}, profiles: map[string]speedProfile{},
	}
}

// Size is a measure of the work that Follow has, in the things that it looks at.
func (n *Network) Size() int {
	size := len(n.links)
	for _, t := range n.tracks {
		size += 4 + len(t.limits) + len(t.changes) + len(t.gradients) + len(t.spots) + len(t.features)
	}
	return size
}

func (n *Network) hasLimits() bool {
	return slices.ContainsFunc(n.tracks, func(t *track) bool { return len(t.limits)+len(t.changes) > 0 })
}

func (n *Network) addTrack(t *track) {
	switch {
	case t.id == "":
		n.problems.Refuse(t.line, "a track has no id; give it one")
	case n.byID[t.id] != nil:
		n.problems.Refuse(t.line, "there are two tracks %s; give each its own id", remarks.Quote(t.id))
	case !(t.length > 0 && t.length <= maxTrackLength):
		n.problems.Refuse(t.line, "the track %s is %s m long; give it a length from above 0 to %s m",
			remarks.Quote(t.id), remarks.Plain(t.length), remarks.Plain(maxTrackLength))
	}
	n.tracks, n.byID[t.id] = append(n.tracks, t), t
}

// track finds a track that the file refers to.
func (n *Network) track(line int, id string) *track {
	t := n.byID[id]
	if t == nil {
		n.problems.Refuse(line, "there is no track %s; add it, or remove what refers to it", remarks.Quote(id))
	}
	return t
}

// tolerance is how far a position may miss a track or its neighbour, in metres: lengths are often rounded.
const tolerance = 1.0

// on keeps a position on its track.
func (n *Network) on(t *track, line int, at float64) float64 {
	if !(at >= -tolerance && at <= t.length+tolerance) {
		n.problems.Refuse(line, "position %s m is not on the track %s, which is %s m long", remarks.Plain(at),
			remarks.Quote(t.id), remarks.Plain(t.length))
		return 0
	}
	return min(max(at, 0), t.length)
}

func (n *Network) link(from, to port) {
	if len(n.links) == maxLinks {
		n.problems.Refuse(0, "the tracks are joined in more than the limit of %d ways; export a part of the network",
			maxLinks)
	}
	if len(n.links) <= maxLinks {
		n.links = append(n.links, [2]port{from, to})
	}
}

func (n *Network) join(a, b port) {
	n.link(a, b)
	n.link(b, a)
}

func (n *Network) addPlace(id, name string, stop bool) *place {
	p := &place{id: id, name: remarks.Tidy(name), stop: stop}
	n.places = append(n.places, p)
	return p
}

func (p *place) put(t *track, at float64) {
	p.spots, t.spots = append(p.spots, spot{p, t, at}), append(t.spots, spot{p, t, at})
}
