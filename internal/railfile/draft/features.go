package draft

import (
	"cmp"
	"slices"

	"github.com/cabwatch/cabwatch/evc"
)

// AddFeature notes a feature between two positions, in either order.
func (d *Line) AddFeature(f evc.Feature, a, b evc.Metres) {
	f.From, f.To = min(a, b), max(a, b)
	d.features = append(d.features, f)
}

// joinedFeatures makes one feature of those that go on from row to row, or from track to track.
func (d *Line) joinedFeatures() (joined []evc.Feature) {
	slices.SortStableFunc(d.features, func(a, b evc.Feature) int { return cmp.Compare(a.From, b.From) })
	latest := map[evc.Feature]int{}
	var level evc.FeatureKind
	for _, f := range d.features {
		if f.Kind >= evc.ToLevel0 && f.Kind <= evc.ToLevelNTC {
			if f.To = f.From; f.Kind != level {
				joined, level = append(joined, f), f.Kind
			}
			continue
		}
		sort := evc.Feature{Kind: f.Kind, Limit: f.Limit, Manual: f.Manual}
		if i, ok := latest[sort]; ok && f.From <= joined[i].To {
			joined[i].To = max(joined[i].To, f.To)
		} else {
			latest[sort], joined = len(joined), append(joined, f)
		}
	}
	return joined
}
