package event

import "log/slog"

// State says whether a connection or a network carries messages.
type State string

// The two states.
const (
	Up   State = "up"
	Down State = "down"
)

// The reasons of a Link that programs act on. Like every reason below, they are words of the log format.
const (
	// LinkReleased says that this end closed the connection in good order.
	LinkReleased = "released"
	// PeerReleased says that the other end closed the connection in good order.
	PeerReleased = "closed by the other end: released"
	// PeerReplaced says that another program has called the other end in this one's name.
	PeerReplaced = "closed by the other end: the same node called again"
)

// The reasons of a Network that is Down.
const (
	NetworkSilent  = "nothing arrives"
	NetworkDamaged = "its frames are refused"
	NetworkLate    = "its frames come late"
)

// The reasons of a Refused that tell one threat to the link from another.
const (
	BadMAC           = "bad MAC"
	BadCRC           = "bad CRC"
	WrongNode        = "wrong node identifier"
	MessageRepeated  = "repeated message"
	MessageOvertaken = "message out of order"
	MessageMissing   = "message missing"
	MessageTooOld    = "message too old"
)

// Link reports that the safe connection opened, closed or could not be opened.
type Link struct {
	State  State
	Reason string
	Peer   string // the other end, where a unit has several
}

// Kind implements Body.
func (Link) Kind() string { return "link" }

// Fields implements Body.
func (e Link) Fields() []slog.Attr {
	return withText([]slog.Attr{text("state", e.State), text("reason", e.Reason)}, "peer", e.Peer)
}

// Network reports that one of the two redundant networks fell silent or came back.
type Network struct {
	Name   string // "a" or "b"
	State  State
	Reason string
}

// Kind implements Body.
func (Network) Kind() string { return "network" }

// Fields implements Body.
func (e Network) Fields() []slog.Attr {
	return withText([]slog.Attr{text("name", e.Name), text("state", e.State)}, "reason", e.Reason)
}

// Layer is a layer of the PVS stack.
type Layer string

// The layers, from the wire upwards.
const (
	ALE Layer = "ale"
	APL Layer = "apl"
	SL  Layer = "sl"
	SAI Layer = "sai"
)

// Refused reports frames that a layer would not take. A flood is summed into Count.
type Refused struct {
	Layer  Layer
	Reason string
	Count  int
}

// Kind implements Body.
func (Refused) Kind() string { return "refused" }

// Fields implements Body.
func (e Refused) Fields() []slog.Attr {
	return []slog.Attr{text("layer", e.Layer), text("reason", e.Reason), slog.Int("count", e.Count)}
}
