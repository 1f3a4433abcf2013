package event

import "log/slog"

// Undecodable reports that a peer's messages pass the link and cannot be decoded, or that this has
// ended. The peer sent them that way, so it is no error of the unit that reports it.
type Undecodable struct {
	Peer  Unit
	Ended bool
	// The first such message: the version that it claims, its length in bytes, and where and why decoding
	// stopped. They are not given when it has ended.
	Version, Length int
	Detail          string
}

// Kind implements Body.
func (Undecodable) Kind() string { return "undecodable" }

// Fields implements Body.
func (e Undecodable) Fields() []slog.Attr {
	if e.Ended {
		return []slog.Attr{text("state", "ended"), text("peer", e.Peer)}
	}
	return []slog.Attr{
		text("state", "began"), text("peer", e.Peer),
		slog.Int("version", e.Version), slog.Int("length", e.Length), text("detail", e.Detail),
	}
}
