package network

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"
)

// limitsAlong gives the limits for a route's direction, at their places on the line. The classes for which
// merged is true count as the general one, so that a change in one of them ends the limit of another.
// merged may be nil.
func limitsAlong(legs []leg, merged func(class string) bool) (limits []limit) {
	add := func(l limit, a, b float64) {
		if merged != nil && merged(l.class) {
			l.class = ""
		}
		if l.from, l.to = min(a, b), max(a, b); l.to > l.from && !math.IsNaN(l.value) {
			limits = append(limits, l)
		}
	}
	current, before := map[string]limit{}, map[string]limit{} // by class
	for _, leg := range legs {
		for _, l := range leg.track.limits {
			if l.direction&leg.direction != 0 {
				add(l, leg.at(l.from), leg.at(l.to))
			}
		}
		for _, c := range mergeChanges(leg.changes(), merged) {
			old, held := current[c.class]
			if held {
				add(old, old.from, leg.at(c.from))
			}
			next := c.limit
			if earlier, known := before[c.class]; c.endsRestriction && known && c.class == "" {
				next = earlier
			} else if c.endsRestriction {
				next.value = math.NaN()
			} else if held && old.value != next.value {
				before[c.class] = old
			}
			next.from = leg.at(c.from)
			current[c.class] = next
		}
	}
	for _, class := range slices.Sorted(maps.Keys(current)) {
		add(current[class], current[class].from, routeLength(legs))
	}
	return limits
}

// mergeChanges makes the changes of the merged classes general. Of several at one place, the lowest holds.
func mergeChanges(changes []change, merged func(class string) bool) []change {
	var last *change
	for i := range changes {
		c := &changes[i]
		if merged == nil || !merged(c.class) {
			continue
		}
		if last != nil && last.from == c.from && !last.endsRestriction {
			c.value = min(c.value, last.value)
		}
		c.class, last = "", c
	}
	return changes
}

// changes gives those that a train meets up to the leg's end, as if it had run the whole track.
func (l leg) changes() (met []change) {
	for _, c := range l.track.changes {
		if c.direction == l.direction && (l.direction == up && c.from <= l.to ||
			l.direction == down && c.from >= l.to) {
			met = append(met, c)
		}
	}
	if l.direction == down {
		slices.SortStableFunc(met, func(a, b change) int { return cmp.Compare(b.from, a.from) })
	}
	return met
}

// lowest gives the lowest limit everywhere from zero to length, and the stretches that have none.
// A gap too short to be meant takes the limit beside it.
func lowest(limits []limit, length float64) (profile, gaps []stretch) {
	cuts := []float64{0, length}
	for _, l := range limits {
		cuts = append(cuts, l.from, l.to)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	// Each piece between two cuts gets the first limit that covers it, and the lowest limit comes first.
	// From any piece, free leads to the next piece that has no limit yet.
	assigned, free := make([]*limit, len(cuts)), make([]int, len(cuts))
	for i := range free {
		free[i] = i
	}
	nextFree := func(i int) int {
		for ; free[i] != i; i = free[i] {
			free[i] = free[free[i]]
		}
		return i
	}
	slices.SortStableFunc(limits, func(a, b limit) int { return cmp.Compare(a.value, b.value) })
	for n := range limits {
		first, _ := slices.BinarySearch(cuts, limits[n].from)
		for i := nextFree(first); cuts[i] < limits[n].to; i = nextFree(i) {
			assigned[i], free[i] = &limits[n], i+1
		}
	}
	for i, l := range assigned[:len(cuts)-1] {
		if l == nil && cuts[i+1]-cuts[i] < tolerance {
			l = cmp.Or(assigned[max(i-1, 0)], assigned[i+1])
		}
		if l != nil {
			profile = append(profile, stretch{cuts[i], cuts[i+1], l.value, l.line})
		} else {
			gaps = append(gaps, stretch{from: cuts[i], to: cuts[i+1]})
		}
	}
	return profile, gaps
}

// highest gives the highest of some limits everywhere, as limits without a class.
func highest(limits []limit, length float64) []limit {
	negated := slices.Clone(limits)
	for i := range negated {
		negated[i].value = -negated[i].value
	}
	profile, _ := lowest(negated, length)
	for i := range profile {
		profile[i].value = -profile[i].value
	}
	return asLimits(profile)
}

func asLimits(profile []stretch) (limits []limit) {
	for _, s := range profile {
		limits = append(limits, limit{stretch: s})
	}
	return limits
}

// outside gives the parts of some limits that lie where none of the covering limits does.
func outside(limits, covering []limit, length float64) (parts []limit) {
	if len(covering) == 0 {
		return slices.Clone(limits)
	}
	_, gaps := lowest(covering, length)
	for _, l := range limits {
		for _, gap := range overlapping(gaps, l.stretch) {
			part := l
			part.from, part.to = max(l.from, gap.from), min(l.to, gap.to)
			if parts = append(parts, part); len(parts) > maxLinks {
				return slices.Clone(limits) // Keeping the limits whole can only lower the speed.
			}
		}
	}
	return parts
}

// overlapping gives those of some stretches, which follow each other, that share a length with s.
func overlapping(sorted []stretch, s stretch) []stretch {
	first := sort.Search(len(sorted), func(i int) bool { return sorted[i].to > s.from })
	end := sort.Search(len(sorted), func(i int) bool { return sorted[i].from >= s.to })
	return sorted[first:max(first, end)]
}

// runningTimes gives a measure of the time from each cut to the next, by which routes are compared.
func (t *track) runningTimes(w direction) []float64 {
	whole := leg{track: t, to: t.length, direction: up}
	if w == down {
		whole = leg{track: t, from: t.length, direction: down}
	}
	all := limitsAlong([]leg{whole}, nil)
	general := slices.DeleteFunc(slices.Clone(all), func(l limit) bool { return l.class != "" })
	if len(general) > 0 {
		all = general
	}
	// Where changes carry over from other tracks, a track without any is likely a fast one.
	unknown := 1.0
	if t.inheritsLimits {
		unknown = 160
	}
	profile, _ := lowest(all, t.length)
	times := make([]float64, len(t.cuts)-1)
	for i := range times {
		from, to := min(whole.at(t.cuts[i]), whole.at(t.cuts[i+1])), max(whole.at(t.cuts[i]), whole.at(t.cuts[i+1]))
		rest := to - from
		first, _ := slices.BinarySearchFunc(profile, from, func(s stretch, at float64) int {
			return cmp.Compare(s.to, at)
		})
		for n := first; n < len(profile) && profile[n].from < to; n++ {
			metres := min(profile[n].to, to) - max(profile[n].from, from)
			times[i], rest = times[i]+metres/max(profile[n].value, 1), rest-metres
		}
		if times[i] += max(rest, 0) / unknown; t.siding {
			times[i] *= 10
		}
	}
	return times
}
