package event

import (
	"fmt"
	"log/slog"
)

// Format is the version of the log format.
const Format = 1

// Start is a unit's first event.
type Start struct {
	Version string
	// RAMAddr and RAMBytes tell a debugger where a live DMI keeps its RAM. They are zero otherwise.
	RAMAddr  uintptr
	RAMBytes int
}

// Kind implements Body.
func (Start) Kind() string { return "start" }

// Fields implements Body.
func (e Start) Fields() []slog.Attr {
	fields := []slog.Attr{slog.Int("format", Format), text("version", e.Version)}
	if e.RAMBytes == 0 {
		return fields
	}
	return append(fields, text("ram_addr", fmt.Sprintf("%#x", e.RAMAddr)), slog.Int("ram_bytes", e.RAMBytes))
}

// Summary is a unit's last event: its totals.
type Summary []slog.Attr

// Kind implements Body.
func (Summary) Kind() string { return "summary" }

// Fields implements Body.
func (e Summary) Fields() []slog.Attr { return e }
