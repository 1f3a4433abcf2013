package guard

import "encoding/binary"

// Where things stand in the DMI's answer, and its length in versions 1 and 2.
const (
	atDMIMode, atLive, atShown, atReply, atEntryNumber, atEntry = 2, 3, 4, 8, 12, 16

	answerBytes1, answerBytes2 = 46, 86
)

// The DMI's modes that the guard must tell apart.
const normalMode, lastDMIMode = 3, 5

// entry is a button or a set of values as the answer encodes it, without its number. Its first byte is
// its kind. The bytes that do not belong to that kind are zero, and so is all of it if there is no entry.
type entry [answerBytes2 - atEntry]byte

func (e *entry) kind() entryKind { return entryKind(e[0]) }

// answer is the whole of the DMI's message to the EVC.
type answer struct {
	live   bool
	shown  uint32 // the number of the order in the picture
	reply  uint32 // the request that the driver has acknowledged
	number uint32 // of the entry
	entry  entry
}

// decode reports false for bytes that are no answer. No bytes at all are a keep-alive, which says nothing.
func (a *answer) decode(b []byte) bool {
	*a = answer{}
	if len(b) == 0 {
		return true
	}
	if !wellFormed(b) {
		return false
	}
	a.live, a.shown = b[atLive] == 1, binary.BigEndian.Uint32(b[atShown:])
	a.reply, a.number = binary.BigEndian.Uint32(b[atReply:]), binary.BigEndian.Uint32(b[atEntryNumber:])
	copy(a.entry[:], b[atEntry:])
	return a.entry.kind() != noEntry || a.number == 0 && a.entry == entry{}
}

func wellFormed(b []byte) bool {
	whole := b[0] == 1 && len(b) == answerBytes1 || b[0] == 2 && len(b) == answerBytes2
	return whole && b[1] == 'A' && b[atDMIMode] <= lastDMIMode &&
		(b[atLive] == 0 || b[atLive] == 1 && b[atDMIMode] == normalMode)
}
