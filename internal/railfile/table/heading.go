package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// rank is how sure a column's role is. Of several columns for a role, the surest is used.
type rank uint8

const (
	noRank      rank = iota
	doubtful         // The heading may mean something else. The column is used only if the user chooses it.
	partlyKnown      // The heading has a known word among unknown ones.
	weak             // The heading is known, but vague, such as "Distance".
	plain            // Every word of the heading is known.
	canonical        // The heading is one of the four of docs/lines.md.
	chosen           // The user gave the role with --column.
)

// heading is what a cell of a header says.
type heading struct {
	words     words
	units     []unit
	canonical role            // if it has one of the four names of docs/lines.md
	kind      evc.FeatureKind // if it names a track condition, or levels
}

// canonicalNames are compared by their letters alone, so that "Speed (km/h)" is speed_kmh.
var canonicalNames = map[string]heading{
	"positionm":        {words: wPosition, units: []unit{metres}, canonical: position},
	"speedkmh":         {words: wSpeed, units: []unit{kmh}, canonical: speed},
	"gradientpermille": {words: wGradient, units: []unit{permille}, canonical: gradient},
	"stop":             {words: wStop, canonical: stop},
}

func canonicalHeading(text string) (heading, bool) {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "‰", "permille"), "%", "percent")
	h, ok := canonicalNames[strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, text)]
	return h, ok
}

func readHeading(text string) heading {
	h, ok := canonicalHeading(text)
	if ok || text == "" {
		return h
	}
	text = remarks.Shorten(text, 100)
	if h.kind = kindOfHeading(text); h.kind != 0 {
		return heading{words: wCondition, kind: h.kind}
	}
	l := known()
	for i, word := range l.split(text) {
		if u := l.units[word]; u == noUnit {
			h.words |= l.lookUp(word, i == 0)
		} else if !slices.Contains(h.units, u) {
			h.units = append(h.units, u)
		}
	}
	if slices.Equal(h.units, []unit{miles, chains}) || slices.Equal(h.units, []unit{metres, chains}) {
		h.units = []unit{milesChains}
	}
	if slices.Equal(h.units, []unit{kilometres, metres}) && strings.Contains(text, "+") {
		h.words, h.units = h.words|wPosition|wKilometres, nil
	}
	if h.words&wSlope != 0 && signsReversed(text) {
		h.words |= wDoubt
	}
	return h
}

// signsReversed suspects a heading such as "Gefälle (+), Steigung (-)".
func signsReversed(text string) bool {
	var order []words
	for _, word := range known().split(text) {
		if means := known().lookUp(word, false); means&(wRise|wUp|wFall|wDown|wPente) != 0 {
			order = append(order, means)
		}
	}
	plus, minus := strings.Index(text, "+"), strings.IndexAny(text, "-−–")
	return len(order) > 1 && plus >= 0 && (order[0]&(wRise|wUp) != 0) != (minus < 0 || plus < minus)
}

func (h heading) has(d dimension) bool {
	return slices.ContainsFunc(h.units, func(u unit) bool { return units[u].of == d })
}

// meaning gives the role that the words and units point to.
func (h heading) meaning() (role, rank) {
	r, sure := h.role()
	switch {
	case h.canonical != unused:
		return h.canonical, canonical
	case r == unused || h.words&wOther != 0:
		return unused, noRank
	case h.words&wDoubt != 0:
		return r, doubtful
	case h.words&wUnknown != 0 || h.words&(wArrival|wDeparture) != 0 && roles[r].of != noDimension ||
		h.words&(wUp|wDown) != 0 && r == speed:
		return r, min(sure, partlyKnown)
	}
	return r, sure
}

func (h heading) role() (role, rank) {
	valued := h.words&(wSpeed|wSlope|wCondition) != 0
	switch {
	case valued && h.words&wPlace != 0 && h.has(distances) && !h.has(speeds) && !h.has(slopes):
		r, _ := h.placeRole()
		return r, partlyKnown
	case h.words&wSpeed != 0 && h.words&wSlope == 0 || h.has(speeds):
		return speed, plain
	case h.words&wSlope != 0 || h.has(slopes):
		return h.slopeRole()
	case h.words&wCondition != 0:
		return condition, plain
	case h.words&wPlace != 0 || h.has(distances):
		return h.placeRole()
	case h.words&wArrival != 0:
		return arrival, plain
	case h.words&wStop != 0:
		return stop, plain
	case h.words&wDeparture != 0:
		return stop, weak
	}
	return unused, noRank
}

func (h heading) slopeRole() (role, rank) {
	switch {
	case h.words&(wFall|wDown) != 0 && h.words&(wRise|wUp) == 0:
		return fall, plain
	case h.words&wSlope == 0 && h.words&(wUnknown|wArrival|wDeparture) != 0 && slices.Contains(h.units, percent):
		return unused, noRank // Too much is measured in per cent.
	}
	return gradient, plain
}

func (h heading) placeRole() (role, rank) {
	switch {
	case h.words&wLength != 0:
		return length, plain
	case h.words&(wTo|wFrom) == wTo:
		return end, plain
	case h.words&(wFrom|wPosition) != 0:
		return position, plain
	case h.words&wDistance != 0:
		return position, weak
	case h.words&(wUnknown|wArrival|wDeparture) != 0:
		return position, doubtful
	case slices.Equal(h.units, []unit{metres}):
		return position, weak
	}
	return position, plain
}

// under joins a heading with the one above it. The lower is the more particular. A title that runs
// over several columns, such as "Speed limits" over "From", gives way to it.
func (h heading) under(upper heading) heading {
	const implied = wKilometres | wMiles | wKmh
	own, _ := h.role()
	above, _ := upper.role()
	joined := heading{words: h.words | upper.words, canonical: upper.canonical, kind: upper.kind}
	if (h.words&wRole != 0 || len(upper.units) == 0 && (h.in(kilometres) || h.in(miles))) && upper.canonical == unused {
		if above != unused && roles[own].of != roles[above].of ||
			h.words&wRole != 0 && (above == unused || roles[own].of == noDimension) {
			return h
		}
		if h.words&wRole != 0 {
			joined.words = h.words | upper.words&(implied|wFrom|wTo|wDoubt)
		}
	}
	joined.units = slices.Clone(upper.units)
	for _, u := range h.units {
		if !slices.Contains(joined.units, u) {
			joined.units = append(joined.units, u)
		}
	}
	return joined
}
