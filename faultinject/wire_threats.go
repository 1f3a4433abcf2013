package faultinject

import (
	"bytes"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

// wireFaults lists the seven threats of EN 50159, then the conditions of the networks.
func wireFaults() []Fault {
	var faults []Fault
	for _, t := range threats {
		faults = append(faults, t.Fault)
	}
	faults = append(faults, conditions[:]...)
	for i := range faults {
		faults[i].Target, faults[i].OnWire = Link, true
	}
	return faults
}

type threat struct {
	Fault
	act func(strike)
	// timed threats hit every frame for the link's oldest usable age, and the others burstMessages
	// in each direction.
	timed bool
}

var threats = []threat{
	{act: strike.repeat, Fault: Fault{
		Name: "repeat", Does: "Two messages each way arrive twice",
		CaughtBy: "SAI refuses the repeats by their sequence numbers",
		Symptoms: RepeatedMessage,
	}},
	{act: strike.delete, Fault: Fault{
		Name: "delete", Does: "Two messages each way are lost on both networks",
		CaughtBy: "SAI reports the gap, and the next message makes up for it",
		Symptoms: MissingMessage, SideEffects: ofLoss,
	}},
	{act: strike.insert, Fault: Fault{
		Name: "insert", Does: "Two messages each way come from a third node, with a good CRC",
		CaughtBy: "APL refuses their MAC; on a closed network SL refuses their node identifier",
		Symptoms: BadMAC | WrongNode,
	}},
	{act: strike.resequence, Fault: Fault{
		Name: "resequence", Does: "Two messages each way change places",
		CaughtBy: "SAI takes the newer and refuses the older",
		Symptoms: MissingMessage | OvertakenMessage, SideEffects: ofLoss | ofDelay,
	}},
	{act: strike.corrupt, Fault: Fault{
		Name: "corrupt", Does: "Two messages each way have a bit flipped on both networks",
		CaughtBy: "APL refuses their MAC; on a closed network SL refuses their CRC",
		Symptoms: BadMAC | BadCRC, SideEffects: ofLoss,
	}},
	{act: strike.delay, timed: true, Fault: Fault{
		Name: "delay", Does: "For as long as MAXD, every frame is held until it is too old",
		CaughtBy: "The link closes and reconnects; SAI refuses the late messages as too old",
		Symptoms: LinkDown | OldMessage | SilentA | SilentB, SideEffects: ofLoss | ofDelay,
	}},
	{act: strike.masquerade, Fault: Fault{
		Name: "masquerade", Does: "Two messages each way are forged in the sender's name, with a good CRC",
		CaughtBy: "APL refuses their MAC; a closed network takes them, shows half the speed, " +
			"and refuses the real ones as repeats",
		Symptoms: BadMAC, SideEffects: RepeatedMessage, Forges: true,
	}},
}

// strike is one threat meeting one packet.
type strike struct {
	wire   *Wire
	now    time.Duration
	way    direction
	packet link.Packet
	nth    uint64 // the message's place in the burst, from 0
}

func (s strike) forward(data []byte) {
	s.packet.Data = data
	s.wire.forward(s.now, s.way, s.packet)
}

func (s strike) repeat() {
	s.forward(s.packet.Data)
	s.forward(s.packet.Data)
}

func (strike) delete() {}

func (s strike) insert() {
	s.forward(forge(s.packet.Data, sourceAt, []byte{1}))
	s.forward(s.packet.Data)
}

func (s strike) masquerade() {
	at, flips := lie(s.packet.Data)
	s.forward(forge(s.packet.Data, at, flips))
	s.forward(s.packet.Data)
}

func (s strike) corrupt() {
	data := bytes.Clone(s.packet.Data)
	text := safetyFrame(data)
	bit := s.wire.rng.IntN(8 * len(text))
	text[bit/8] ^= 1 << (bit % 8)
	s.forward(data)
}

func (s strike) delay() {
	s.wire.hold(heldPacket{Packet: s.packet, direction: s.way, due: s.now + s.wire.maxAge*5/4})
}

func (s strike) resequence() {
	if s.nth == 0 {
		s.wire.hold(heldPacket{Packet: s.packet, direction: s.way, due: s.now + s.wire.maxAge, reorder: true})
		return
	}
	s.forward(s.packet.Data)
	s.wire.release(s.now, func(h *heldPacket) bool {
		return h.reorder && h.Network == s.packet.Network && streamOf(h.direction, h.Data) == streamOf(s.way, s.packet.Data)
	})
}
