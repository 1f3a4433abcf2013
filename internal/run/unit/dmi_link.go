package unit

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// dmiLink is a DMI's end of the link, with the latest message from the EVC.
type dmiLink struct {
	port
	closed   bool // the network is a closed one
	silent   bool // the unit has left the link for good
	sealed   []byte
	serial   uint64
	decoding decodingLog
}

// freshest serves the link, and gives the newest message that is not too old. The message is valid
// until the next call.
func (l *dmiLink) freshest(now time.Duration) dmi.Message {
	if l.silent {
		return dmi.Message{}
	}
	l.tick(now)
	message, fresh := l.newest(now, event.EVC)
	if !fresh || len(message.Payload) == 0 {
		l.sealed = l.sealed[:0]
		l.decoding.note(now, l.events, event.EVC, nil, "")
		return dmi.Message{}
	}
	if !slices.Equal(message.Sealed, l.sealed) {
		l.sealed = append(l.sealed[:0], message.Sealed...)
		l.serial++
		l.decoding.note(now, l.events, event.EVC, message.Payload, etcs.ExplainOrder(message.Payload))
	}
	const crcBytes = 8
	payload := l.sealed[len(l.sealed)-crcBytes-len(message.Payload):][:len(message.Payload)]
	return dmi.Message{Serial: l.serial, Payload: payload, Expires: message.Expires, Sealed: l.sealed, Closed: l.closed}
}
