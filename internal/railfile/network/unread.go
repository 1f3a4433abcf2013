package network

import (
	"encoding/xml"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
)

// unreadSpeed is the lowest value of an attribute that states a speed, and that the reader does not use.
type unreadSpeed struct {
	element, attribute string
	kmh                float64
	line               int
}

// speedsRead lists the attributes for speeds that the readers of railML use, by their element.
var speedsRead = map[string][]string{
	"speedChange": {"vMax"}, "connection": {"maxSpeed"}, "speedSection": {"maxSpeed", "vMax"},
	"leftBranch": branchSpeeds, "rightBranch": branchSpeeds, "straightBranch": branchSpeeds,
	"turningBranch": branchSpeeds,
}

var branchSpeeds = []string{"branchingSpeed", "joiningSpeed"}

// noteUnreadSpeeds looks at every element of a file. railML and its extensions have many places for
// a speed, such as a level crossing or a signal, and none of them may be lost without a word.
func (n *Network) noteUnreadSpeeds(scanner *markup.Scanner, e xml.StartElement, kept bool) {
	if !slices.Contains(scanner.Path(), "infrastructure") && !slices.Contains(scanner.Path(), "interlocking") {
		return
	}
	for _, a := range e.Attr {
		name := a.Name.Local
		isSpeed := strings.Contains(name, "peed") || strings.EqualFold(name, "vMax")
		if !isSpeed || kept && slices.Contains(speedsRead[e.Name.Local], name) {
			continue
		}
		kmh, ok := tree.ParseDecimal(strings.TrimSpace(a.Value))
		found := unreadSpeed{e.Name.Local, name, kmh, scanner.Line()}
		i := slices.IndexFunc(n.unread, func(u unreadSpeed) bool {
			return u.element == found.element && u.attribute == name
		})
		switch {
		case !ok || kmh <= 0:
		case i < 0 && len(n.unread) < remarks.Max:
			n.unread = append(n.unread, found)
		case i >= 0 && kmh < n.unread[i].kmh:
			n.unread[i] = found
		}
	}
}

// warnOfUnreadSpeeds names the speeds that could lower a limit of the route.
func (j *router) warnOfUnreadSpeeds(profile []stretch) {
	for _, u := range j.unread {
		if slices.ContainsFunc(profile, func(s stretch) bool { return s.value > u.kmh }) {
			j.line.Warn(u.line, "the attribute %s of <%s> is not used; "+
				"its lowest value is %s km/h, so check whether it limits this route",
				remarks.Tidy(u.attribute), remarks.Tidy(u.element), remarks.Plain(u.kmh))
		}
	}
}
