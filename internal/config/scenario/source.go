package scenario

import "github.com/cabwatch/cabwatch/faultinject"

// Source is the kind of unit that logs an event.
type Source uint8

// The sources.
const (
	ByEither Source = iota // such as the events of the link, which both of its ends log
	ByDMI
	ByEVC
)

var sources = map[string]Source{
	"error": ByDMI, "mode": ByDMI, "picture": ByDMI, "settings": ByDMI,
	"ack": ByEVC, "brake": ByEVC, "outage": ByEVC, "switchover": ByEVC,
	"etcs-mode": ByEVC, "etcs-level": ByEVC, "condition": ByEVC,
}

// LoggedBy says which kind of unit logs the events that an expectation counts.
func (e *Expectation) LoggedBy() Source {
	if e.Event != "fault" || len(e.Fields) == 0 {
		return sources[e.Event]
	}
	if faultinject.Describe(e.Fields[0].Value).OnWire {
		return ByEVC
	}
	return ByDMI
}
