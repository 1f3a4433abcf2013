package network

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// allProfiles is what FILE#PROFILE says to use every profile, for a file that has one for each stretch.
const allProfiles = "all"

// speedProfile describes a class of limits, such as those for tilting trains.
type speedProfile struct {
	increasing, decreasing bool // the influence that the file states
	basic                  bool // The file says that it holds for all trains.
	ends                   bool // It holds for a stretch only, and the file marks where it ends.
}

// restricts reports whether the profile is a restriction for every train, such as one for works.
func (p speedProfile) restricts() bool { return p.ends && !p.increasing }

func (r railML) readProfiles(profiles []*markup.Element) {
	for _, e := range profiles {
		r.profiles[e.Get("id")] = speedProfile{
			increasing: e.Get("influence") == "increasing", decreasing: e.Get("influence") == "decreasing",
			basic: isTrue(e.Get("isBasicSpeedProfile")),
		}
	}
}

// chosenProfiles gives the profiles that FILE#PROFILE,PROFILE names. all is true for FILE#all.
func (j *router) chosenProfiles() (names []string, all bool) {
	switch _, known := j.profiles[j.choices.Part]; {
	case j.choices.Part == "" || j.generalOnly:
		return nil, false
	case known:
		return []string{j.choices.Part}, false
	case j.choices.Part == allProfiles:
		return nil, true
	}
	return strings.Split(j.choices.Part, ","), false
}

// checkProfiles refuses the name of a profile that the file does not have.
func (j *router) checkProfiles() {
	names, _ := j.chosenProfiles()
	j.line.PartUsed = len(j.profiles) > 0 && !j.generalOnly
	for _, name := range names {
		if _, known := j.profiles[name]; !known && j.line.PartUsed {
			j.line.Refuse(0, "the file has no speed profile %s; it has %s",
				remarks.Quote(name), remarks.QuoteSome(slices.Sorted(maps.Keys(j.profiles))))
		}
	}
}

// sortedLimits are the limits along a route, by what they mean for the train.
type sortedLimits struct {
	general      []limit // for all trains
	restrictions []limit // which nothing raises: those of works, and of chosen profiles that only decrease
	increasing   []limit // of chosen profiles that replace lower limits
	chosen       []limit // of the other chosen profiles
	alternatives []limit // of profiles that are not chosen, and that could be the train's only one
	additions    []limit // of profiles that are not chosen, and that raise the limit for a stretch
}

func (j *router) sortLimits(legs []leg) (s sortedLimits) {
	names, all := j.chosenProfiles()
	merged := func(class string) bool { return all && !j.profiles[class].ends }
	for _, l := range limitsAlong(slices.Concat(j.approach(legs[0]), legs), merged) {
		group := &s.alternatives
		switch p, chosen := j.profiles[l.class], slices.Contains(names, l.class); {
		case l.class == "" || p.basic:
			group = &s.general
		case p.restricts() || chosen && p.decreasing:
			group = &s.restrictions
		case chosen && p.increasing:
			group = &s.increasing
		case chosen:
			group = &s.chosen
		case p.ends:
			group = &s.additions
		}
		*group = append(*group, l)
	}
	return s
}

// selection is the limits that hold for the train along a route.
type selection struct {
	limits []limit
	unused []limit
	// undecided holds the profiles between which the user must choose. It is empty if nothing is open.
	undecided []limit
	// borrowed holds the limits of other profiles that are used where the chosen ones have none.
	borrowed []limit
	// replaced holds the general limits that an increasing profile may replace.
	replaced, raised []limit
}

// selectLimits chooses among the limits along a route. Those for all trains and those of the chosen profiles
// hold. If the file has none for all trains, the other profiles hold too, as long as they do not differ.
func (j *router) selectLimits(legs []leg) selection {
	s, length := j.sortLimits(legs), routeLength(legs)
	result := selection{raised: highest(s.increasing, length), unused: s.additions}
	others := j.otherProfiles(s, length)
	switch {
	case len(s.general) > 0 || j.generalOnly:
		result.unused = append(result.unused, s.alternatives...)
	case differ(others):
		result.undecided = others
	default:
		result.borrowed = others
		used := classesOf(others)
		result.unused = append(result.unused, slices.DeleteFunc(s.alternatives, func(l limit) bool {
			_, found := slices.BinarySearch(used, l.class)
			return found
		})...)
	}
	// General limits that leave gaps are local restrictions, which no profile replaces.
	if _, gaps := lowest(s.general, length); len(gaps) == 0 && len(result.raised) > 0 {
		result.replaced, s.general = s.general, outside(s.general, result.raised, length)
	}
	result.limits = slices.Concat(s.general, s.restrictions, result.raised, outside(s.chosen, result.raised, length),
		result.borrowed, result.undecided)
	return result
}

// otherProfiles gives the limits of the profiles that are not chosen, where the chosen ones leave room for them.
func (j *router) otherProfiles(s sortedLimits, length float64) []limit {
	covered := slices.Concat(s.increasing, s.chosen)
	// A decreasing profile lowers another, but between several that differ it is the user's choice.
	if differ(s.alternatives) || slices.ContainsFunc(s.alternatives,
		func(l limit) bool { return j.profiles[l.class].decreasing }) {
		for _, l := range s.restrictions {
			if !j.profiles[l.class].restricts() {
				covered = append(covered, l)
			}
		}
	}
	return outside(s.alternatives, covered, length)
}

// reportProfiles says which profiles were used and which not, or asks for one.
func (j *router) reportProfiles(s selection, profile []stretch) {
	if s.undecided != nil {
		j.line.Ask(0, j.profileOffers(s.undecided), "the limits differ between the speed profiles; choose one")
		return
	}
	if len(s.unused) > 0 {
		j.line.Warn(0, "the limits that are only for %s are not used", remarks.QuoteSome(classesOf(s.unused)))
	}
	names, _ := j.chosenProfiles()
	if len(names) > 0 && len(s.borrowed) > 0 {
		j.line.Notes = append(j.line.Notes,
			"Beside the chosen speed profile, the limits of "+remarks.QuoteSome(classesOf(s.borrowed))+" hold.")
	}
	if l, found := firstBelow(s.replaced, profile); found {
		j.line.Warn(l.line, "the chosen speed profile is an increasing one, so it replaces lower limits for all "+
			"trains, such as %s km/h here",
			remarks.Plain(l.value))
	}
	for _, l := range s.limits {
		if slices.Contains(names, l.class) && !j.profiles[l.class].decreasing && exceeds(l, profile) {
			j.line.Warn(l.line, "the profile %s allows %s km/h, but a lower limit holds there, "+
				`since the file does not give the profile influence="increasing"`,
				remarks.Quote(l.class), remarks.Plain(l.value))
			return
		}
	}
}

// exceeds reports whether a limit is higher than the profile over all of its length.
func exceeds(l limit, profile []stretch) bool {
	return !slices.ContainsFunc(overlapping(profile, l.stretch), func(piece stretch) bool {
		return piece.value >= l.value
	})
}

// firstBelow gives the first limit that is lower than the profile somewhere.
func firstBelow(limits []limit, profile []stretch) (limit, bool) {
	for _, l := range limits {
		if slices.ContainsFunc(overlapping(profile, l.stretch),
			func(piece stretch) bool { return piece.value > l.value }) {
			return l, true
		}
	}
	return limit{}, false
}

// profileOffers offers each profile of some limits, in addition to those already chosen.
func (j *router) profileOffers(limits []limit) (offers []remarks.Offer) {
	chosen, all := j.chosenProfiles()
	if j.generalOnly || all {
		return nil
	}
	choices, names := j.choices, classesOf(limits)
	if len(chosen) == 0 && beginApart(limits) {
		choices.Part = allProfiles
		offers = append(offers, remarks.Offer{When: "if each profile is for one stretch, and all hold in turn",
			Choices: choices})
	}
	for _, name := range names[:min(len(names), 8)] {
		choices.Part = strings.Join(append(slices.Clone(chosen), name), ",")
		offers = append(offers, remarks.Offer{When: "for " + remarks.Quote(name), Choices: choices})
	}
	return offers
}

// beginApart reports whether the profiles of some limits do not all begin at one place.
func beginApart(limits []limit) bool {
	begins := map[string]float64{}
	for _, l := range limits {
		if at, seen := begins[l.class]; !seen || l.from < at {
			begins[l.class] = l.from
		}
	}
	return len(slices.Compact(slices.Sorted(maps.Values(begins)))) > 1
}

func classesOf(limits []limit) []string {
	classes := map[string]bool{}
	for _, l := range limits {
		classes[l.class] = true
	}
	return slices.Sorted(maps.Keys(classes))
}

// differ reports whether two profiles give different limits for one place.
func differ(limits []limit) bool {
	slices.SortStableFunc(limits, func(a, b limit) int { return cmp.Compare(a.from, b.from) })
	var farthest limit
	for _, l := range limits {
		if l.from < farthest.to-tolerance && l.class != farthest.class && l.value != farthest.value {
			return true
		}
		if l.to > farthest.to {
			farthest = l
		}
	}
	return false
}
