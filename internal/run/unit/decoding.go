package unit

import (
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// decodingLog logs when one peer's messages begin to be undecodable, and when that ends. It decides nothing.
type decodingLog struct{ failing bool }

// note takes the peer's freshest message, if there is one, with the reason why it cannot be decoded, if
// it cannot.
func (d *decodingLog) note(now time.Duration, events event.Sink, peer event.Unit, message []byte, reason string) {
	if failing := reason != ""; failing != d.failing {
		d.failing = failing
		report := event.Undecodable{Peer: peer, Ended: !failing}
		if failing {
			report.Version, report.Length, report.Detail = int(etcs.VersionOf(message)), len(message), reason
		}
		events.Emit(now, report)
	}
}
