package linefile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func railML2(tracks ...string) string {
	return `<railml version="2.2"><infrastructure><tracks>` + strings.Join(tracks, "\n") + `</tracks><operationControlPoints>
<ocp id="a" name="Alder"/><ocp id="b" name="Birch"/><ocp id="c" name="Cedar"/>
<ocp id="j" name="Junction"><propOperational operationalType="junction"/></ocp></operationControlPoints></infrastructure></railml>`
}

// track2 has the connections ID0 at its beginning and ID1 at its end. Its items are such as
// "up 0 80", "slope 0 5", "ocp 0 a" and "outgoing 300 ID REF", which may end with the switch's speed.
func track2(id string, length int, begin, end string, items ...string) string {
	parts := map[string]string{}
	for _, item := range items {
		switch w := append(strings.Fields(item), ""); w[0] {
		case "slope":
			parts["g"] += fmt.Sprintf(`<gradientChange pos="%s" slope="%s"/>`, w[1], w[2])
		case "ocp":
			parts["x"] += fmt.Sprintf(`<crossSection pos="%s" ocpRef="%s"/>`, w[1], w[2])
		case "outgoing", "incoming":
			parts["s"] += fmt.Sprintf(`<switch pos="%s"><connection id="%s" ref="%s" orientation="%s" maxSpeed="%s"/></switch>`, w[1], w[2], w[3], w[0], w[4])
		default:
			parts["v"] += fmt.Sprintf(`<speedChange dir="%s" pos="%s" vMax="%s" profileRef="%s"/>`, w[0], w[1], w[2], w[3])
		}
	}
	joint := func(n int, ref string) string {
		if ref == "" {
			return "<openEnd/>"
		}
		return fmt.Sprintf(`<connection id="%s%d" ref="%s"/>`, id, n, ref)
	}
	return fmt.Sprintf(`<track id="%s"><trackTopology><trackBegin pos="0">%s</trackBegin><trackEnd pos="%d">%s</trackEnd><connections>%s</connections>`+
		`<crossSections>%s</crossSections></trackTopology><trackElements><speedChanges>%s</speedChanges><gradientChanges>%s</gradientChanges></trackElements></track>`,
		id, joint(0, begin), length, joint(1, end), parts["s"], parts["x"], parts["v"], parts["g"])
}

var (
	junction2 = railML2(track2("main", 3000, "", "", "up 0 100", "down 3000 90", "ocp 0 a", "ocp 1000 j", "ocp 3000 b", "outgoing 1000 s branch0"),
		track2("branch", 800, "s", "", "up 0 40", "down 800 50", "slope 0 10", "ocp 800 c"))
	loop2 = railML2(track2("loop", 500, "s1", "s2", "up 0 40"),
		track2("main", 3000, "", "", "up 0 100", "ocp 0 a", "ocp 3000 b", "outgoing 1000 s1 loop0", "incoming 1500 s2 loop1"))
)

func railML3(topology, rest string) string {
	return `<r:railML xmlns:r="https://www.railml.org/schemas/3.2"><r:infrastructure><topology>` + topology + `</topology>` + rest + `</r:infrastructure></r:railML>`
}

func relation3(a string, onA int, b string, onB int, navigability string) string {
	return fmt.Sprintf(`<netRelations><netRelation positionOnA="%d" positionOnB="%d" navigability="%s"><elementA ref="%s"/><elementB ref="%s"/></netRelation></netRelations>`,
		onA, onB, navigability, a, b)
}

func located3(direction string, elements ...string) (text string) {
	for _, e := range elements {
		id, rest, _ := strings.Cut(e, " ")
		text += fmt.Sprintf(`<associatedNetElement netElementRef="%s" %s/>`, id, rest)
	}
	return `<linearLocation applicationDirection="` + direction + `">` + text + "</linearLocation>"
}

func speed3(kmh int, content string) string {
	return fmt.Sprintf(`<functionalInfrastructure><speeds><speedSection maxSpeed="%d">%s</speedSection></speeds></functionalInfrastructure>`, kmh, content)
}

func gradient3(attributes, location string) string {
	return `<geometry><gradientCurves><gradientCurve id="g" ` + attributes + `>` + location + `</gradientCurve></gradientCurves></geometry>`
}

const (
	three3   = `<netElements><netElement id="a" length="1000"/><netElement id="b" length="2000"/><netElement id="c" length="500"/></netElements>`
	two3     = `<netElements><netElement id="a" length="1000"/><netElement id="b" length="2000"/></netElements>`
	falling3 = `<netElements><netElement id="a"><associatedPositioningSystem>
<intrinsicCoordinate intrinsicCoord="0"><linearCoordinate positioningSystemRef="km" measure="9000"/></intrinsicCoordinate>
<intrinsicCoordinate intrinsicCoord="1"><linearCoordinate positioningSystemRef="km" measure="7000"/></intrinsicCoordinate></associatedPositioningSystem></netElement>
<netElement id="whole"><elementCollectionUnordered><elementPart ref="a"/></elementCollectionUnordered></netElement></netElements>`
)

var turnout3 = railML3(three3+relation3("a", 1, "b", 0, "Both")+relation3("a", 1, "c", 0, "Both")+relation3("b", 0, "c", 0, "None"), speed3(80, located3("both", "a", "b", "c")))

// railJSON has tracks of 1000 m, which all have 90 km/h.
func railJSON(ids, switches, rest string) string {
	var tracks, ranges []string
	for id := range strings.FieldsSeq(ids) {
		tracks = append(tracks, fmt.Sprintf(`{"id": %q, "length": 1000, "slopes": null}`, id))
		ranges = append(ranges, fmt.Sprintf(`{"track": %q, "begin": 0, "end": 1000, "applicable_directions": "BOTH"}`, id))
	}
	return fmt.Sprintf(`{"track_sections": [%s], "switches": [%s], "speed_sections": [{"speed_limit": 25, "track_ranges": [%s]}%s}`,
		strings.Join(tracks, ","), switches, strings.Join(ranges, ","), rest)
}

func switchJSON(kind string, ports ...string) string {
	for i, p := range ports {
		w := strings.Fields(p)
		ports[i] = fmt.Sprintf(`%q: {"track": %q, "endpoint": %q}`, w[0], w[1], w[2])
	}
	return fmt.Sprintf(`{"switch_type": %q, "ports": {%s}}`, kind, strings.Join(ports, ","))
}

var crossingJSON = railJSON("w e n s", switchJSON("crossing", "A1 w END", "B1 e BEGIN", "A2 n END", "B2 s BEGIN"), "]")

var networks = []fileCase{
	{name: "2: two ends meet", text: railML2(track2("p", 1000, "", "q1", "up 0 60", "slope 0 2"), track2("q", 2000, "", "p1", "down 2000 100", "down 500 50", "up 0 30", "slope 0 4", "slope 1500 -6")),
		want: "0:60/2 1000:100/6 1500:100/-4 2500:50/-4 3000"},
	{name: "2: out of order", text: railML2(track2("q", 500, "p1", "", "up 0 40"), track2("p", 1000, "", "q0", "up 0 60")), want: "0:60/0 1000:40/0 1500"},
	{name: "2: limits only downwards", text: railML2(track2("p", 1000, "", "", "down 1000 70", "slope 0 3")), want: "0:70/-3 1000"},
	{name: "2: values carry over", text: railML2(track2("p", 1000, "", "q0", "up 0 60", "slope 0 3"), track2("q", 500, "p1", "r0", "ocp 100 a"), track2("r", 500, "q1", "", "up 200 90", "slope 300 0")),
		flags: "--from Alder --to r", want: "0:60/3 600:90/3 700:90/0 900, Alder@0", warning: `"q" has no limit of its own`},
	{name: "2: a late first limit", text: railML2(track2("p", 1000, "", "", "up 200 60")), refusal: `no speed limit in this direction on the track "p" from 0 to 200 m`},
	{name: "2: a restriction ends", text: railML2(track2("p", 1000, "", "", "up 0 100", "up 300 40", "up 500 end")), want: "0:100/0 300:40/0 500:100/0 1000"},
	{name: "2: a restriction over two tracks", text: railML2(track2("p", 1000, "", "q0", "up 0 100 line", "up 800 40 works"), track2("q", 1000, "p1", "", "up 0 120 line", "up 100 999.9 works")),
		want: "0:100/0 800:40/0 1100:120/0 2000"},
	{name: "2: profiles", text: railML2(track2("p", 1000, "", "", "up 0 100 plain", "up 0 130 tilting")), refusal: "choose one", follow: "tilting", want: "0:130/0 1000", warning: `"plain"`},
	{name: "2: a profile beside the general limit", text: railML2(track2("p", 1000, "", "", "up 0 100", "up 0 80 goods")), want: "0:100/0 1000", warning: `only for "goods"`},
	{name: "2: no directions", text: railML2(track2("p", 1000, "", "", "both 0 100", "both 700 50")), flags: "--from p@end", want: "0:50/0 300:100/0 1000"},
	{name: "2: a junction", text: junction2, refusal: `a choice of routes, between the tracks "main" and "branch"`, follow: `"main", "branch"`, want: "0:100/0 1000:40/10 1800, Alder@0, Cedar@1800"},
	{name: "2: back over a junction", text: junction2, flags: "--from Cedar --to Alder", want: "0:50/-10 800:90/0 1800, Cedar@0, Alder@1800"},
	{name: "2: no reversing", text: junction2, flags: "--from Cedar --to Birch", refusal: "without reversing"},
	{name: "2: one end is not enough", text: junction2, flags: "--from Alder", refusal: "give both --from and --to"},
	{name: "2: one end is enough", text: junction2, flags: "--to Birch", want: "0:100/0 3000, Alder@0, Birch@3000"},
	{name: "2: a slip in a name", text: junction2, flags: "--from Aldre --to Birch", refusal: `did you mean "Alder"?`},
	{name: "2: a loop", text: loop2, refusal: "a choice of routes"},
	{name: "2: past a loop", text: loop2, flags: "--from Alder --to Birch", want: "0:100/0 3000, Alder@0, Birch@3000", warning: `other routes from "Alder" to "Birch", by "loop"`},
	{name: "2: through a loop", text: loop2, flags: "--from Alder --to Birch --via loop", want: "0:100/0 1000:40/0 1500:100/0 3000, Alder@0, Birch@3000"},
	{name: "2: tracks apart", text: railML2(track2("p", 1000, "", "", "up 0 60"), track2("q", 500, "", "", "up 0 40")), refusal: `do not join up`},
	{name: "2: one of them", text: railML2(track2("p", 1000, "", "", "up 0 60"), track2("q", 500, "", "", "up 0 40")), flags: "--from q --to q", want: "0:40/0 500"},
	{name: "2: a ring", text: railML2(track2("p", 1000, "q1", "q0", "up 0 60"), track2("q", 500, "p1", "p0", "up 0 40")), refusal: "do not join up"},
	{name: "2: off the track", text: railML2(track2("p", 1000, "", "", "up 0 60", "up 20400 80")), refusal: `position 20400 m is not on the track "p"`},
	{name: "2: a code page", text: `<?xml version="1.0" encoding="ISO-8859-2"?>` + strings.ReplaceAll(railML2(track2("p", 900, "", "", "up 0 60", "ocp 0 a")), "Alder", "Plze\xf2"), want: "0:60/0 900, Plzeň@0"},
	{name: "2: a condition", text: strings.Replace(railML2(track2("p", 900, "", "", "up 0 60")), "<speedChanges>", `<trackConditions><trackCondition pos="100" length="50" type="radioHole"/></trackConditions><speedChanges>`, 1),
		want: "0:60/0 900, radio-hole 100-150"},

	{name: "3: an element turned round", text: railML3(two3+relation3("a", 1, "b", 1, "Both"), speed3(80, located3("both", "a", "b"))+speed3(30, located3("normal", `b posBegin="0" posEnd="500"`))+
		speed3(50, located3("reverse", `b intrinsicCoordBegin="0.5" intrinsicCoordEnd="1"`))+gradient3(`gradient="4"`, located3("", `a keepsOrientation="true"`, `b keepsOrientation="false" posBegin="2000" posEnd="500"`))),
		want: "0:80/4 1000:50/4 2000:80/4 2500:80/0 3000"},
	{name: "3: a falling mileage, and a coarser level", text: railML3(falling3, speed3(80, located3("both", "whole"))+speed3(40, `<linearLocation><associatedNetElement netElementRef="a">
<linearCoordinateBegin positioningSystemRef="km" measure="8800"/><linearCoordinateEnd positioningSystemRef="km" measure="8500"/></associatedNetElement></linearLocation>`)+
		`<functionalInfrastructure><operationalPoints><operationalPoint id="o"><name name="Elm"/><spotLocation netElementRef="whole"><linearCoordinate positioningSystemRef="km" measure="7400"/></spotLocation>
</operationalPoint></operationalPoints><restrictionAreas><restrictionArea type="noStopping">`+located3("both", `a posBegin="10" posEnd="90"`)+`</restrictionArea></restrictionAreas></functionalInfrastructure>`),
		want: "0:80/0 200:40/0 500:80/0 2000, Elm@1600, non-stopping 10-90", warning: "taken from their mileage"},
	{name: "3: an arc", text: railML3(two3+relation3("a", 1, "b", 0, "AB"), speed3(80, located3("both", "a", "b"))+gradient3(`curveType="arc" deltaGradient="-6"`, located3("", `a posBegin="800" posEnd="1000"`))+
		gradient3(`gradient="8"`, located3("", `a posBegin="0" posEnd="800"`))), want: "0:80/8 800:80/5 1000:80/0 3000"},
	{name: "3: one way only", text: railML3(two3+relation3("a", 1, "b", 0, "BA"), speed3(80, located3("both", "a"))+speed3(60, located3("both", "b"))), want: "0:60/0 2000:80/0 3000"},
	{name: "3: a turnout", text: turnout3, refusal: `between the tracks "b" and "c"`},
	{name: "3: over a turnout", text: turnout3, flags: "--from c --to a", want: "0:80/0 1500"},
	{name: "3: not from leg to leg", text: turnout3, flags: "--from c --to b", refusal: "no route leads"},
	{name: "3: a stretch without a limit", text: railML3(two3+relation3("a", 1, "b", 0, "Both"), speed3(80, located3("both", "a", `b posBegin="300" posEnd="2000"`))), refusal: `the track "b" from 0 to 300 m`},
	{name: "3: two gradients", text: railML3(two3+relation3("a", 1, "b", 0, "Both"), speed3(80, located3("both", "a", "b"))+gradient3(`gradient="8"`, located3("", "a"))+gradient3(`gradient="3"`, located3("", "a"))),
		refusal: `two gradients on the track "a"`},
	{name: "3: a sign in doubt", text: railML3(two3, gradient3(`gradient="8"`, located3("", `a keepsOrientation="true" posBegin="900" posEnd="0"`))), refusal: "its sign is in doubt"},
	{name: "3: an unknown element", text: railML3(two3, speed3(80, located3("both", "z"))), refusal: `there is no track "z"`},

	{name: "json: a crossing", text: crossingJSON, refusal: "do not join up"},
	{name: "json: over a crossing", text: crossingJSON, flags: "--from w --to e", want: "0:90/0 2000"},
	{name: "json: no turn at a crossing", text: crossingJSON, flags: "--from w --to s", refusal: "no route leads"},
	{name: "json: points", text: railJSON("a b c", switchJSON("point_switch", "A a END", "B1 b BEGIN", "B2 c END"),
		`, {"speed_limit": 11.11, "track_ranges": [{"track": "c", "begin": 900, "end": 1000, "applicable_directions": "STOP_TO_START"}]}, {"speed_limit": null, "track_ranges": []}],
"operational_points": [{"id": "x", "name": "Ash", "parts": [{"track": "b", "position": 300}, {"track": "c", "position": 400}]}],
"neutral_sections": [{"lower_pantograph": true, "track_ranges": [{"track": "a", "begin": 900, "end": 1000, "direction": "START_TO_STOP"},
{"track": "c", "begin": 950, "end": 1000, "direction": "STOP_TO_START"}, {"track": "a", "begin": 0, "end": 50, "direction": "STOP_TO_START"}]}]`),
		flags: "--from a --to c", want: "0:90/0 1000:40/0 1100:90/0 2000, Ash@1600, lower-pantograph 900-1050"},
	{name: "json: a switch type of its own", text: railJSON("a b", switchJSON("bridge", "L a END", "R b BEGIN"), `], "extended_switch_types": [{"id": "bridge", "groups": {"shut": [{"src": "L", "dst": "R"}]}}]`), want: "0:90/0 2000"},
	{name: "json: an unknown switch type", text: railJSON("a b", switchJSON("bridge", "L a END", "R b BEGIN"), "]"), refusal: `"bridge" is not known`},
	{name: "json: no limits", text: `{"track_sections": [{"id": "a", "length": 500}]}`, refusal: "no speed limit on any track",
		follow: "40 km/h", want: "0:40/0 500", warning: "no limit for 500 m"},
	{name: "json: a misspelt key", text: `{"track_sections": [{"id": "a", "length": 500, "slope": []}]}`, refusal: `did you mean "slopes"?`},
	{name: "json: a column", text: railJSON("a", "", "]"), flags: "--column a=speed", refusal: "--column is for tables"},

	{name: "other XML", text: `<?xml version="1.0"?><gpx/>`, refusal: `not railML: its root is "gpx"`},
	{name: "a timetable", text: `<railml><timetable/></railml>`, refusal: "0 <infrastructure>"},
	{name: "cut short", text: junction2[:300], refusal: "line 1: "},
	{name: "entities", text: `<!DOCTYPE railml [<!ENTITY a "b">]><railml a="&a;"/>`, refusal: "not valid XML"},
	{name: "rolling stock", text: "schema: x\nvehicles: []\n", refusal: "give it to --train"},
}

func TestNetworks(t *testing.T) {
	checkAll(t, append(slices.Concat(networks, switches, routes, profiles),
		fileCase{name: "deep", text: "<railml>" + strings.Repeat("<a>", 1e5), refusal: "nested deeper than the limit of 32"},
		fileCase{name: "a long tag", text: "<railml" + strings.Repeat(` a=""`, 3e5) + "/>", refusal: "longer than the limit of 1 MiB"}))
}

// Verifies: SR-19.
func TestNamesInANetworkAreMadeHarmless(t *testing.T) {
	text := strings.ReplaceAll(railJSON("a", "", `], "operational_points": [{"id": "\u001b[2J", "name": "\u202eA", "parts": [{"track": "a", "position": 0}]}]`), `"a"`, `"\u009ba"`)
	reading, err := Parse("a", []byte(text), Choices{})
	if got := fmt.Sprint(reading.Network, reading.Notes); err != nil || strings.ContainsAny(got, "\x1b\u202e\u009b") || reading.Line.Stops()[0].Name != "?A" {
		t.Errorf("got %q, %v", got, err)
	}
}
