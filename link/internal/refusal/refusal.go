// Package refusal lists why a layer may turn a frame down, and keeps the tally. Reasons are small
// numbers, so that a flood of bad frames costs no memory.
package refusal

import "github.com/cabwatch/cabwatch/event"

// Reason is a layer's verdict on a frame.
type Reason uint8

// The reasons, from the wire upwards.
const (
	None Reason = iota
	NotAFrame
	OtherVersion
	BadChecksum
	Stranger
	Flood
	OtherKind
	NoKeys
	BadMAC
	BadCRC
	Malformed
	WrongNode
	NoConnection
	OutOfTurn
	Replayed
	Abandoned
	Rejected
	Repeated
	OutOfOrder
	Missing
	TooOld
	BadTime
	Miscoded
	count
)

// Layer indexes Layers.
type Layer uint8

// The layers, from the wire upwards.
const (
	ALE Layer = iota
	APL
	SL
	SAI
)

// Layers gives each layer its name in the log.
var Layers = [...]event.Layer{ALE: event.ALE, APL: event.APL, SL: event.SL, SAI: event.SAI}

var reasons = [count]struct {
	layer Layer
	text  string
}{
	NotAFrame:    {ALE, "not a PVS frame"},
	OtherVersion: {ALE, "another version of the wire format"},
	BadChecksum:  {ALE, "bad header checksum"},
	Stranger:     {ALE, "from or for an unknown node"},
	Flood:        {ALE, "too many frames from a new address"},
	OtherKind:    {APL, "the other kind of network"},
	NoKeys:       {APL, "no keys for that connection"},
	BadMAC:       {APL, event.BadMAC},
	BadCRC:       {SL, event.BadCRC},
	Malformed:    {SL, "malformed frame"},
	WrongNode:    {SL, event.WrongNode},
	NoConnection: {SL, "not of a standing connection"},
	OutOfTurn:    {SL, "frame out of turn"},
	Replayed:     {SL, "replayed handshake"},
	Abandoned:    {SL, "handshake never completed"},
	Rejected:     {SL, "call rejected by the other end"},
	Repeated:     {SAI, event.MessageRepeated},
	OutOfOrder:   {SAI, event.MessageOvertaken},
	Missing:      {SAI, event.MessageMissing},
	TooOld:       {SAI, event.MessageTooOld},
	BadTime:      {SAI, "impossible time stamp"},
	Miscoded:     {SAI, "coded counter disagrees"},
}

// String is the reason as the log gives it.
func (r Reason) String() string { return reasons[r].text }

// Layer is the layer that gives this reason.
func (r Reason) Layer() Layer { return reasons[r].layer }
