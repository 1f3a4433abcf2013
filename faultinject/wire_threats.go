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
	act func(attack)
	// timed threats hit every frame for the link's oldest usable age, and the others burstMessages
	// in each direction.
	timed bool
}

var threats = []threat{
	{act: attack.repeat, Fault: Fault{
		Name: "repeat", Does: "Two messages each way arrive twice",
		CaughtBy: "SAI refuses the repeats by their sequence numbers",
		Symptoms: RepeatedMessage,
	}},
	{act: attack.delete, Fault: Fault{
		Name: "delete", Does: "Two messages each way are lost on both networks",
		CaughtBy: "SAI reports the gap, and the next message makes up for it",
		Symptoms: MissingMessage, SideEffects: ofLoss,
	}},
	{act: attack.insert, Fault: Fault{
		Name: "insert", Does: "Two messages each way come from a third node, with a good CRC",
		CaughtBy: "APL refuses their MAC; on a closed network SL refuses their node identifier",
		Symptoms: BadMAC | WrongNode,
	}},
	{act: attack.resequence, Fault: Fault{
		Name: "resequence", Does: "Two messages each way change places",
		CaughtBy: "SAI takes the newer and refuses the older",
		Symptoms: MissingMessage | OvertakenMessage, SideEffects: ofLoss | ofDelay,
	}},
	{act: attack.corrupt, Fault: Fault{
		Name: "corrupt", Does: "Two messages each way have a bit flipped on both networks",
		CaughtBy: "APL refuses their MAC; on a closed network SL refuses their CRC",
		Symptoms: BadMAC | BadCRC, SideEffects: ofLoss,
	}},
	{act: attack.delay, timed: true, Fault: Fault{
		Name: "delay", Does: "For as long as MAXD, every frame is held until it is too old",
		CaughtBy: "The link closes and reconnects; SAI refuses the late messages as too old",
		Symptoms: LinkDown | OldMessage | SilentA | SilentB, SideEffects: ofLoss | ofDelay,
	}},
	{act: attack.masquerade, Fault: Fault{
		Name: "masquerade", Does: "Two messages each way are forged in the sender's name, with a good CRC",
		CaughtBy: "APL refuses their MAC; a closed network takes them, shows half the speed, " +
			"and refuses the real ones as repeats",
		Symptoms: BadMAC, SideEffects: RepeatedMessage, Forges: true,
	}},
}

// attack is what a threat can reach when it acts on one packet.
type attack struct {
	wire   *Wire
	now    time.Duration
	way    direction
	packet link.Packet
	nth    uint64 // the message's place in the burst, from 0
}

func (a attack) forward(data []byte) {
	a.packet.Data = data
	a.wire.forward(a.now, a.way, a.packet)
}

func (a attack) repeat() {
	a.forward(a.packet.Data)
	a.forward(a.packet.Data)
}

func (attack) delete() {}

func (a attack) insert() {
	a.forward(forge(a.packet.Data, sourceAt, []byte{1}))
	a.forward(a.packet.Data)
}

func (a attack) masquerade() {
	at, flips := falsify(a.packet.Data)
	a.forward(forge(a.packet.Data, at, flips))
	a.forward(a.packet.Data)
}

func (a attack) corrupt() {
	data := bytes.Clone(a.packet.Data)
	text := safetyFrame(data)
	bit := a.wire.rng.IntN(8 * len(text))
	text[bit/8] ^= 1 << (bit % 8)
	a.forward(data)
}

func (a attack) delay() {
	a.wire.hold(heldPacket{Packet: a.packet, direction: a.way, due: a.now + a.wire.maxAge*5/4})
}

func (a attack) resequence() {
	if a.nth == 0 {
		a.wire.hold(heldPacket{Packet: a.packet, direction: a.way, due: a.now + a.wire.maxAge, reorder: true})
		return
	}
	a.forward(a.packet.Data)
	a.wire.release(a.now, func(h *heldPacket) bool {
		return h.reorder && h.Network == a.packet.Network && streamOf(h.direction, h.Data) == streamOf(a.way, a.packet.Data)
	})
}
