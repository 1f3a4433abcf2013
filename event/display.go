package event

import "log/slog"

// Mode is an operational mode of the DMI, as the log spells it.
type Mode string

// The five modes.
const (
	Startup       Mode = "startup"
	Configuration Mode = "configuration"
	Normal        Mode = "normal"
	Suspect       Mode = "suspect"
	Safe          Mode = "safe"
)

// ModeChange reports that the DMI changed its mode.
type ModeChange struct {
	From, To Mode
	Reason   string
}

// Kind implements Body.
func (ModeChange) Kind() string { return "mode" }

// Fields implements Body.
func (e ModeChange) Fields() []slog.Attr {
	return withText([]slog.Attr{text("from", e.From), text("to", e.To)}, "reason", e.Reason)
}

// Fault reports that the injector did its damage.
type Fault struct {
	Name       string
	Checkpoint string // where in the DMI's cycle it landed; empty for a fault of the link
	Detail     string // what exactly was damaged
}

// Kind implements Body.
func (Fault) Kind() string { return "fault" }

// Fields implements Body.
func (e Fault) Fields() []slog.Attr {
	fields := withText([]slog.Attr{text("name", e.Name)}, "checkpoint", e.Checkpoint)
	return withText(fields, "detail", e.Detail)
}

// Error reports that a mechanism detected an error.
type Error struct {
	Mechanism Mechanism
	Detail    string
}

// Kind implements Body.
func (Error) Kind() string { return "error" }

// Fields implements Body.
func (e Error) Fields() []slog.Attr {
	return []slog.Attr{text("mechanism", e.Mechanism), text("detail", e.Detail)}
}

// PictureState says which picture the driver sees.
type PictureState string

// The two pictures.
const (
	Live    PictureState = "live"
	Failure PictureState = "failure"
)

// Picture reports that the driver sees the other picture now.
type Picture struct {
	State  PictureState
	Reason string
}

// Kind implements Body.
func (Picture) Kind() string { return "picture" }

// Fields implements Body.
func (e Picture) Fields() []slog.Attr {
	return withText([]slog.Attr{text("state", e.State)}, "reason", e.Reason)
}
