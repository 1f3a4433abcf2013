package linefile

import "strings"

var slowLoop2 = railML2(track2("loop", 500, "s1", "s2", "both 0 100"),
	track2("main", 3000, "", "", "both 0 100", "ocp 0 a", "ocp 3000 b", "outgoing 1000 s1 loop0 40", "incoming 1600 s2 loop1 60"))

// switch3 is a switch from the track a to the tracks b and c, with the given branches.
func switch3(branches string) string {
	named := strings.NewReplacer(`<netRelation positionOnA="1"`, `<netRelation id="ab" positionOnA="1"`,
		`<netRelation positionOnA="0"`, `<netRelation id="ca" positionOnA="0"`)
	return railML3(three3+named.Replace(relation3("a", 1, "b", 0, "Both")+relation3("c", 0, "a", 1, "Both")), speed3(80, located3("both", "a", "b", "c"))+
		`<functionalInfrastructure><switchesIS><switchIS id="w">`+branches+`</switchIS></switchesIS></functionalInfrastructure>`)
}

var twoSpeeds3 = switch3(`<leftBranch netRelationRef="ca" branchingSpeed="50" joiningSpeed="30" length="25"/>` +
	`<rightBranch netRelationRef="ab" branchingSpeed="0"/>`)

var switches = []fileCase{
	{name: "2: switches are avoided", text: slowLoop2, flags: "--from Alder --to Birch", want: "0:100/0 3000, Alder@0, Birch@3000", warning: `by "loop"`},
	{name: "2: a facing and a trailing switch", text: slowLoop2, flags: "--from Alder --to Birch --via loop",
		want: "0:100/0 1000:40/0 1040:100/0 1460:60/0 1500:100/0 2900, Alder@0, Birch@2900"},
	{name: "2: the same downwards", text: slowLoop2, flags: "--from Birch --to Alder --via loop",
		want: "0:100/0 1400:60/0 1440:100/0 1860:40/0 1900:100/0 2900, Birch@0, Alder@2900"},
	{name: "3: branching", text: twoSpeeds3, flags: "--from a --to c", want: "0:80/0 1000:50/0 1025:80/0 1500"},
	{name: "3: joining", text: twoSpeeds3, flags: "--from c --to a", want: "0:80/0 475:30/0 500:80/0 1500"},
	{name: "3: a speed of 0", text: twoSpeeds3, flags: "--from a --to b", want: "0:80/0 3000", warning: `"0", which is no limit`},
	{name: "3: a slip", text: switch3(`<turningBranch netRelationRef="ca" joiningSpeed="30"/>`), flags: "--from a --to c", want: "0:80/0 960:30/0 1040:80/0 1500"},
	{name: "3: a branch without its relation", text: switch3(`<leftBranch branchingSpeed="30"/>`), flags: "--from a --to c",
		want: "0:80/0 1500", warning: `"w" allows 30 km/h`},
	{name: "3: a speed elsewhere", text: switch3(`<x><protection speedRestriction="20" designSpeed="200"/></x>`), flags: "--from a --to c",
		want: "0:80/0 1500", warning: "speedRestriction of <protection> is not used; its lowest value is 20 km/h"},
	{name: "2: a mandatory stop", text: strings.Replace(railML2(track2("p", 900, "", "", "up 0 60", "up 300 60")), `pos="300"`, `pos="300" mandatoryStop="true"`, 1),
		want: "0:60/0 900", warning: "must stop at 300 m"},
}

var late2 = railML2(track2("p", 1000, "", "", "up 200 60"))

var routes = []fileCase{
	{name: "the part with limits", text: late2, refusal: "from 0 to 200 m", follow: "for 800 m", want: "0:60/0 800"},
	{name: "a default speed", text: late2, refusal: "from 0 to 200 m", follow: "40 km/h", want: "0:40/0 200:60/0 1000", warning: "no limit for 200 m"},
	{name: "the other direction", text: railML2(track2("p", 1000, "", "", "up 0 60")), flags: "--from p@end --to p@begin",
		refusal: "no speed limit", follow: "other direction", want: "0:60/0 1000"},
	{name: "via a track that has the first station", text: strings.Replace(junction2, `pos="800" ocpRef`, `pos="100" ocpRef`, 1),
		flags: "--from Cedar --to Alder --via branch", want: "0:50/-10 100:90/0 1100, Cedar@0, Alder@1100"},
	{name: "via a track that has both stations", text: railML2(track2("fast", 400, "s1", "s2", "up 0 100"),
		track2("main", 3000, "", "", "up 0 100", "ocp 0 a", "ocp 3000 b", "outgoing 100 s1 fast0", "incoming 900 s2 fast1")),
		flags: "--from Alder --to Birch --via main", want: "0:100/0 3000, Alder@0, Birch@3000", warning: `by "fast"`},
}

// withProfiles2 describes profiles such as "tilting increasing" in a file of railML 2.
func withProfiles2(text string, profiles ...string) string {
	var described strings.Builder
	for _, p := range profiles {
		id, influence, _ := strings.Cut(p, " ")
		described.WriteString(`<speedProfile id="` + id + `" influence="` + influence + `"/>`)
	}
	return strings.Replace(text, "</infrastructure>", "<speedProfiles>"+described.String()+"</speedProfiles></infrastructure>", 1)
}

var (
	faster2   = railML2(track2("p", 1000, "", "", "up 0 90", "up 200 115 t", "up 800 end t", "up 400 30 works", "up 500 end works"))
	stretches = railML2(track2("p", 1000, "", "", "up 0 60 x", "up 300 140 y", "up 700 90 x"))
	tilting3  = railML3(two3+relation3("a", 1, "b", 0, "Both"), speed3(80, `<validForSpeedProfile ref="base"/>`+located3("both", "a", "b"))+
		speed3(110, `<validForSpeedProfile ref="tilt"/>`+located3("both", "b")))
)

var profiles = []fileCase{
	{name: "an increasing profile, and works", text: withProfiles2(faster2, "t increasing", "works decreasing"), flags: "#t",
		want: "0:90/0 200:115/0 400:30/0 500:115/0 800:90/0 1000", warning: "replaces lower limits"},
	{name: "a faster profile without its influence", text: faster2, flags: "#t", want: "0:90/0 400:30/0 500:90/0 1000", warning: "allows 115 km/h"},
	{name: "a decreasing profile", text: withProfiles2(railML2(track2("p", 1000, "", "", "up 0 100 line", "up 600 50 line", "up 0 70 goods")),
		"line increasing", "goods decreasing"), flags: "#goods", want: "0:70/0 600:50/0 1000"},
	{name: "profiles in turn that rise", text: stretches, refusal: "choose one", follow: "in turn", want: "0:60/0 300:140/0 700:90/0 1000"},
	{name: "a second choice", text: withProfiles2(railML2(track2("p", 1000, "", "", "up 0 100 a", "up 0 80 b", "up 200 120 t", "up 500 end t")), "t increasing"),
		flags: "#t", refusal: "choose one", follow: `for "b"`, want: "0:80/0 200:120/0 500:80/0 1000", warning: `only for "a"`},
	{name: "no such profile", text: stretches, flags: "#z", refusal: `no speed profile "z"; it has "x", "y"`},
	{name: "3: a profile for a part", text: tilting3, flags: "#tilt", want: "0:80/0 1000:110/0 3000"},
	{name: "3: a basic profile", text: strings.Replace(tilting3, "<r:infrastructure>",
		`<common><speedProfiles><speedProfile id="base" isBasicSpeedProfile="true"/></speedProfiles></common><r:infrastructure>`, 1),
		want: "0:80/0 3000", warning: `only for "tilt"`},
}
