package network

import (
	"encoding/xml"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

// railML is what the readers of both versions share.
type railML struct{ *Network }

// ReadRailML reads the infrastructure of railML 2 or 3.
func ReadRailML(problems remarks.List, text string) *Network {
	scanner := markup.NewScanner(strings.NewReader(strings.TrimLeft(text, " \t")))
	r := railML{newNetwork("railML", problems)}
	scanner.OnElement = func(e xml.StartElement, kept bool) { r.noteUnreadSpeeds(scanner, e, kept) }
	const shared = "infrastructure common speedProfiles speedProfile "
	root, err := scanner.Parse(strings.Fields(shared + elements2 + " " + elements3)...)
	if err != nil {
		problems.Refuse(scanner.Line(), "%v", err)
		return nil
	}
	infrastructures := root.All("infrastructure")
	if root.Name == "infrastructure" {
		infrastructures = []*markup.Element{root}
	}
	r.readProfiles(root.All("common/speedProfiles/speedProfile"))
	for _, infrastructure := range infrastructures {
		r.readProfiles(infrastructure.All("speedProfiles/speedProfile"))
	}
	switch {
	case !strings.EqualFold(root.Name, "railml") && root.Name != "infrastructure":
		problems.Refuse(root.Line, "this is XML, but not railML: its root is %s", remarks.Quote(root.Name))
	case len(infrastructures) != 1:
		problems.Refuse(root.Line, "the file has %d <infrastructure>, and a line needs one; export that part",
			len(infrastructures))
	case infrastructures[0].First("topology") != nil:
		r.Format = "railML 3"
		r.read3(infrastructures[0])
	case infrastructures[0].First("tracks/track") != nil:
		r.Format, r.name = "railML 2", infrastructures[0].Get("name")
		r.read2(infrastructures[0])
	default:
		problems.Refuse(infrastructures[0].Line,
			"the infrastructure has no <tracks> of railML 2 and no <topology> of railML 3; export them too")
	}
	return r.Network
}

// number gives an attribute that must be there.
func (r railML) number(e *markup.Element, attribute string) float64 {
	value, ok := tree.ParseDecimal(e.Get(attribute))
	if e.Get(attribute) == "" {
		r.problems.Refuse(e.Line, "<%s> has no %s; add it", e.Name, attribute)
	} else if !ok {
		r.problems.Refuse(e.Line, "%s is %s; it must be a number such as 12.5", attribute,
			remarks.Quote(e.Get(attribute)))
	}
	return value
}

// direction reads a direction, in the words of either version.
func (r railML) direction(e *markup.Element, attribute string) direction {
	switch word := e.Get(attribute); word {
	case "up", "normal":
		return up
	case "down", "reverse":
		return down
	case "", "both", "none", "unknown":
	default:
		r.problems.Refuse(e.Line, "%s is %s, which is no direction of railML", attribute, remarks.Quote(word))
	}
	return bothWays
}

// isStop goes by the type of an operational point. One without a type is taken for a station.
func isStop(operationalType string) bool {
	return operationalType == "" || operationalType == "station" || operationalType == "stoppingPoint"
}

// conditionKind gives the feature for the type of a track condition or restriction area, or 0.
func conditionKind(name string) evc.FeatureKind {
	return map[string]evc.FeatureKind{
		"lowerPantograph": evc.LowerPantograph, "mainPowerSwitchOff": evc.NeutralSection, "radioHole": evc.RadioHole,
		"noStopping": evc.NonStopping, "nonStoppingArea": evc.NonStopping, "airTightness": evc.CloseAirIntake,
		"noRegenerativeBrake": evc.NoRegenerativeBrake, "noMagneticShoeBrake": evc.NoMagneticBrake,
		"noEddyCurrentBrakeForServiceBrake":   evc.NoEddyCurrentBrake,
		"noEddyCurrentBrakeForEmergencyBrake": evc.NoEddyCurrentBrake,
	}[name]
}
