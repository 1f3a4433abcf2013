package network

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// Listing is what a network offers to choose from.
type Listing struct {
	Tracks   []ListedTrack   `json:"tracks"`
	Stations []ListedStation `json:"stations"`
	Route    []string        `json:"route"` // the tracks of the line, in order
}

// ListedTrack is a track of a Listing.
type ListedTrack struct {
	ID     string  `json:"id"`
	Name   string  `json:"name,omitempty"`
	Length float64 `json:"length_m"`
}

// ListedStation is a station of a Listing.
type ListedStation struct {
	ID     string   `json:"id"`
	Name   string   `json:"name"`
	Tracks []string `json:"tracks"`
}

func (n *Network) listing() *Listing {
	l := &Listing{Tracks: []ListedTrack{}, Stations: []ListedStation{}, Route: []string{}}
	for _, t := range n.tracks {
		l.Tracks = append(l.Tracks, ListedTrack{remarks.Tidy(t.id), remarks.Tidy(t.name),
			math.Round(t.length*1000) / 1000})
	}
	for _, p := range n.places {
		if p.stop && len(p.spots) > 0 {
			station := ListedStation{ID: remarks.Tidy(p.id), Name: p.name}
			for _, s := range p.spots {
				station.Tracks = append(station.Tracks, remarks.Tidy(s.track.id))
			}
			station.Tracks = slices.Compact(station.Tracks)
			l.Stations = append(l.Stations, station)
		}
	}
	return l
}

// summary lists the first tracks and stations, for a message.
func (l *Listing) summary() string {
	var tracks, stations []string
	for _, t := range l.Tracks {
		tracks = append(tracks, t.ID)
	}
	for _, s := range l.Stations {
		stations = append(stations, (&place{id: s.ID, name: s.Name}).String())
	}
	if stations == nil {
		return "the tracks are " + remarks.QuoteSome(tracks)
	}
	return "the tracks are " + remarks.QuoteSome(tracks) + ", and the stations " + remarks.QuoteSome(stations)
}

// String spells a port as --from and --to take it.
func (p port) String() string {
	switch id := remarks.Tidy(p.track.id); p.at {
	case 0:
		return id + "@begin"
	case p.track.length:
		return id + "@end"
	default:
		return id + "@" + remarks.Plain(math.Round(p.at*1000)/1000)
	}
}

func bothDirections(t *track, at float64) []port { return []port{{t, at, up}, {t, at, down}} }

// stage is something that a route must pass: any of some ports, or any part of a track. The zero stage is
// an end of the network.
type stage struct {
	ports []port
	track *track
}

// find gives the stage that a user's name stands for: a place, a track, or TRACK@POSITION. The route runs
// over the whole of a track that is named by --from or --to.
func (j *router) find(flag, name string) (s stage) {
	if name == "" {
		return s
	}
	t, named := j.byID[name], j.placesNamed(name)
	switch {
	case len(named) > 1 && t == nil:
		j.problems.Refuse(0, "%s: two places are called %s; choose by the id, %s or %s",
			flag, remarks.Quote(name), remarks.Quote(named[0].id), remarks.Quote(named[1].id))
		return s
	case len(named) == 1 && (t == nil || named[0].name == name):
		for _, spot := range named[0].spots {
			s.ports = append(s.ports, bothDirections(spot.track, spot.at)...)
		}
		return s
	}
	switch t = j.trackNamed(name); {
	case t != nil && flag == "--from":
		return stage{ports: []port{t.begin().reversed(), t.end().reversed()}}
	case t != nil && flag == "--to":
		return stage{ports: []port{t.begin(), t.end()}}
	case t != nil:
		return stage{track: t}
	}
	if i := strings.LastIndex(name, "@"); i > 0 {
		if t = j.trackNamed(name[:i]); t != nil {
			at, ok := tree.ParseDecimal(strings.NewReplacer("begin", "0", "end",
				remarks.Plain(t.length)).Replace(name[i+1:]))
			if ok {
				return stage{ports: bothDirections(t, j.on(t, 0, at))}
			}
		}
	}
	j.problems.Refuse(0, "%s: there is no station or track %s;%s %s", flag, remarks.Quote(name), j.didYouMean(name),
		j.listing.summary())
	return s
}

func (n *Network) placesNamed(name string) (named []*place) {
	for _, p := range n.places {
		if len(p.spots) > 0 && p.id == name {
			return []*place{p}
		}
		if len(p.spots) > 0 && strings.EqualFold(p.name, remarks.Tidy(name)) {
			named = append(named, p)
		}
	}
	return named
}

// trackNamed goes by the id, or by a name that one track alone has.
func (n *Network) trackNamed(name string) (found *track) {
	if t := n.byID[name]; t != nil {
		return t
	}
	for _, t := range n.tracks {
		if strings.EqualFold(t.name, name) || remarks.Tidy(t.id) == name {
			if found != nil {
				return nil
			}
			found = t
		}
	}
	return found
}

func (n *Network) didYouMean(name string) string {
	var names []string
	for _, p := range n.places {
		if len(p.spots) > 0 && p.name != "" {
			names = append(names, p.name)
		}
	}
	if meant, ok := suggest.Nearest(name, names); ok {
		return fmt.Sprintf(" did you mean %q?", meant)
	}
	return ""
}
