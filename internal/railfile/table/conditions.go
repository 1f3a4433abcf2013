package table

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// levels stands for a column whose cells are ETCS levels.
const levels = ^evc.FeatureKind(0)

// kindNames gives other names for a kind than its own, as phrase spells them.
var kindNames = map[evc.FeatureKind]string{
	evc.NeutralSection: "neutral sections,neutral,phase break,schutzstrecke,trennstelle,sectionnement,section " +
		"de separation,zone neutre,tratto neutro",
	evc.LowerPantograph: "pantograph,pantograph down,stromabnehmer senken,bugel ab,baissez panto,baisser " +
		"pantographe,abbassamento archetti",
	evc.TunnelStoppingArea: "tunnel,galleria",
	evc.NonStopping:        "non stopping area,no stopping,halteverbot,arret interdit,divieto di fermata",
	evc.SoundHorn:          "horn,whistle,pfeifen,pfeiftafel,sifflet,siffler,fischio",
	evc.RadioHole:          "funkloch,trou radio,buco radio",
	evc.LevelCrossing:      "grade crossing,lx,bahnubergang,bu,passage a niveau,pn,passaggio a livello,pl",
	evc.ReversingArea:      "reversing",
	evc.LowAdhesion:        "slippery rail,geringer haftwert,faible adherence,bassa aderenza",
	evc.ToLevel0:           "l0,niveau 0,livello 0",
	evc.ToLevel1:           "l1,niveau 1,livello 1",
	evc.ToLevel2:           "l2,niveau 2,livello 2",
	evc.ToLevelNTC:         "ntc,stm,niveau ntc,livello ntc",
	levels:                 "etcs level,ertms level,niveau etcs,livello etcs,livello ertms",
}

func phrase(text string) string {
	return strings.Join(strings.FieldsFunc(fold(strings.ToLower(remarks.Shorten(text, 60))), notInWord), " ")
}

var kindsByName = sync.OnceValue(func() map[string]evc.FeatureKind {
	kinds := map[string]evc.FeatureKind{}
	for _, kind := range evc.FeatureKinds() {
		kinds[phrase(kind.String())] = kind
	}
	for kind, others := range kindNames {
		for name := range strings.SplitSeq(others, ",") {
			kinds[name] = kind
		}
	}
	return kinds
})

// kindOfHeading recognises a column of ticks, such as "Neutral section". One that lists a line's tunnels
// or crossings does not say that trains should stop in them, or that they are unprotected.
func kindOfHeading(text string) evc.FeatureKind {
	kind := kindsByName()[phrase(text)]
	if len(text) < 4 || kind == evc.LevelCrossing || kind == evc.TunnelStoppingArea {
		return 0
	}
	return kind
}

// findConditions takes a column of conditions only if it has one, since "Condition" may be the rails'.
func (t *table) findConditions() {
	for _, c := range t.own {
		if c.role != condition || c.rank < partlyKnown || c.large || c.fractional && c.numeric() ||
			len(t.conditions) == len(kindNames) {
			continue
		}
		c.used = c.rank == chosen || slices.ContainsFunc(t.rows, func(row Row) bool {
			features, _ := c.featuresIn(row)
			return len(features) > 0
		})
		if c.used {
			t.conditions, t.of[condition] = append(t.conditions, c), c
		}
	}
}

func (t *table) featuresIn(row Row) (all []evc.Feature) {
	for _, c := range t.conditions {
		features, unknown := c.featuresIn(row)
		if all = append(all, features...); unknown != "" {
			t.Warn(row.Number, "%s is no track condition that is known, and is not used; the kinds are %s",
				remarks.Quote(unknown), kindList())
		}
	}
	return all
}

func kindList() string {
	var names []string
	for _, kind := range evc.FeatureKinds() {
		names = append(names, kind.String())
	}
	return strings.Join(names, ", ")
}

func (c *column) featuresIn(row Row) (features []evc.Feature, unknown string) {
	text := strings.ToLower(remarks.Shorten(row.Cell(c.index).Text, 200))
	switch {
	case c.heading.kind == levels && len(text) == 1 && !isEmpty(text):
		text = "level " + text
	case slices.Contains(no, text):
		return nil, ""
	case c.heading.kind != 0 && c.heading.kind != levels:
		return []evc.Feature{{Kind: c.heading.kind}}, ""
	}
	for name := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(",;+&\n", c) }) {
		if f, ok := parseFeature(strings.TrimSpace(name)); !ok {
			unknown = strings.TrimSpace(name)
		} else if !slices.Contains(features, f) {
			features = append(features, f)
		}
	}
	return features, unknown
}

var featureParts = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(manual )?(.*?)(?: \(?(\d+) ?(km/h|mph)\)?)?$`)
})

// parseFeature reads a name such as "manual neutral section" or "level crossing 20 km/h".
func parseFeature(text string) (f evc.Feature, ok bool) {
	parts := featureParts().FindStringSubmatch(text)
	if parts == nil {
		return f, false
	}
	f = evc.Feature{Kind: kindsByName()[phrase(parts[2])], Manual: parts[1] != "",
		Limit: evc.KmH(convert(float(parts[3]), commonUnits[parts[4]]))}
	return f, f.Kind != 0 && f.Kind != levels
}
