package event

import "log/slog"

// AckState is how far an acknowledgement request has got.
type AckState string

// The states of a request.
const (
	Requested AckState = "requested"
	Answered  AckState = "answered"
	Withdrawn AckState = "withdrawn"
	TimedOut  AckState = "timeout"
)

// Ack reports a change in an acknowledgement request.
type Ack struct {
	ID    uint32
	State AckState
	Text  string // what the driver is asked to acknowledge
}

// Kind implements Body.
func (Ack) Kind() string { return "ack" }

// Fields implements Body.
func (e Ack) Fields() []slog.Attr {
	return withText([]slog.Attr{slog.Uint64("id", uint64(e.ID)), text("state", e.State)}, "text", e.Text)
}

// BrakeKind says which brake the EVC commands.
type BrakeKind string

// The two brakes.
const (
	Service   BrakeKind = "service"
	Emergency BrakeKind = "emergency"
)

// BrakeState says whether a brake command begins or ends.
type BrakeState string

// The two ends of a brake command.
const (
	Applied  BrakeState = "applied"
	Released BrakeState = "released"
)

// BrakeCause is the EVC's reason for a brake command.
type BrakeCause string

// The causes.
const (
	DMITimeout  BrakeCause = "dmi-timeout"
	DMISafe     BrakeCause = "dmi-safe"
	DMIUnsteady BrakeCause = "dmi-unsteady" // too much time without a picture, in several outages
	AckTimeout  BrakeCause = "ack-timeout"
	Overspeed   BrakeCause = "overspeed"
	Trip        BrakeCause = "trip"
)

// Brake reports a brake command of the EVC.
type Brake struct {
	Brake BrakeKind
	State BrakeState
	Cause BrakeCause
}

// Kind implements Body.
func (Brake) Kind() string { return "brake" }

// Fields implements Body.
func (e Brake) Fields() []slog.Attr {
	return []slog.Attr{text("kind", e.Brake), text("state", e.State), text("cause", e.Cause)}
}
