package guard

import (
	"encoding/binary"
	"sync"
)

// speed is in tenths of a kilometre an hour.
type speed int

const kmh speed = 10

// The values that a message's bytes stand for.
const (
	ceiling, targetSpeed, releaseSpeed                   = 1, 2, 3       // kinds of monitoring
	normal, indication, overspeed, warning, intervention = 0, 1, 2, 3, 4 // statuses
	textRequest, modeRequest, brakeRequest, levelRequest = 1, 2, 3, 4
)

// order is the part of the EVC's message that the safety items depend on.
type order struct {
	number   uint32
	inCharge bool

	requestID                              uint32
	requestKind, requestMode, requestLevel uint8
	requestText                            []byte // two bytes a character
	translatable                           bool   // the text is one of the EVC's own

	mode, monitoring, status, level              uint8
	braking, earlyTarget                         bool
	speed, permitted, intervene, target, release speed
	distance                                     int // to the target, in metres
}

func (o *order) hasTarget() bool {
	return o.monitoring == targetSpeed || o.monitoring == releaseSpeed || o.earlyTarget
}

func (o *order) overspeeding() bool { return o.status == overspeed || o.status == warning }

// Where things stand in a message: from its start, and from the end of the request's text.
const (
	atNumber, atInCharge, atRequest, atRequestText = 2, 6, 12, 18

	atMode, atSpeeds, atDistance, atLevel = 4, 9, 19, 48
	atListLengths, atLists                = 75, 77

	atEarlyTarget = 6 // among the additions: a target is to be shown in ceiling speed monitoring
)

// decode reports false for a message that is too short, or holds a value that the guard does not know.
func (o *order) decode(b []byte) bool {
	if len(b) <= atRequestText || b[0] < 1 || b[0] > 2 || b[1] != 'O' {
		return false
	}
	textEnd := atRequestText + 1 + 2*int(b[atRequestText])
	if len(b) <= textEnd+atLists {
		return false
	}
	info := b[textEnd:]
	speedAt := func(n int) speed { return speed(binary.BigEndian.Uint16(info[atSpeeds+2*n:])) }
	*o = order{
		number: binary.BigEndian.Uint32(b[atNumber:]), inCharge: b[atInCharge] == 1,
		requestID: binary.BigEndian.Uint32(b[atRequest:]), requestKind: b[atRequest+4], requestMode: b[atRequest+5],
		requestText: b[atRequestText+1 : textEnd],
		mode:        info[atMode], monitoring: info[atMode+1], status: info[atMode+2],
		braking: info[atMode+3] != 0, level: info[atLevel],
		speed: speedAt(0), permitted: speedAt(1), intervene: speedAt(2), target: speedAt(3), release: speedAt(4),
		distance: int(int32(binary.BigEndian.Uint32(info[atDistance:]))),
	}
	if added := additions(info); len(added) > atEarlyTarget {
		o.requestLevel, o.translatable, o.earlyTarget = added[0], added[1] != 0, added[atEarlyTarget] != 0
	}
	return o.known()
}

func (o *order) known() bool {
	return o.mode > 0 && int(max(o.mode, o.requestMode)) < len(modes) &&
		int(max(o.level, o.requestLevel)) < len(levels) &&
		o.status <= intervention && o.requestKind <= levelRequest && o.distance >= 0
}

// additions skips the planning lists and the texts, and gives the bytes that version 2 adds.
func additions(info []byte) []byte {
	const planningEntry, textHead = 6, 8
	at := atLists + planningEntry*(int(info[atListLengths])+int(info[atListLengths+1]))
	if at >= len(info) {
		return nil
	}
	texts := info[at]
	for at++; texts > 0 && at+textHead < len(info); texts-- {
		at += textHead + 1 + 2*int(info[at+textHead])
	}
	return info[min(at, len(info)):]
}

// answer is the part of the DMI's message that is about the picture.
type answer struct {
	live  bool
	shown uint32 // the number of the order in the picture
	reply uint32 // the request that the driver has acknowledged
}

func decodeAnswer(b []byte) answer {
	if len(b) < 12 {
		return answer{}
	}
	return answer{live: b[3] != 0, shown: binary.BigEndian.Uint32(b[4:]), reply: binary.BigEndian.Uint32(b[8:])}
}

// unseal checks a frame of the safety layer against the sender's CRC, and gives its payload.
func unseal(frame []byte, closed bool) (payload []byte, intact bool) {
	const crcBytes = 8
	header := 49
	if closed {
		header = 41
	}
	end := len(frame) - crcBytes
	if end < header {
		return nil, false
	}
	return frame[header:end], crc(frame[:end]) == binary.LittleEndian.Uint64(frame[end:])
}

// crc is CRC-64/Jones, eight bytes at a step.
func crc(data []byte) uint64 {
	t, c := crcTables(), ^uint64(0)
	for ; len(data) >= 8; data = data[8:] {
		c ^= binary.LittleEndian.Uint64(data)
		c = t[7][byte(c)] ^ t[6][byte(c>>8)] ^ t[5][byte(c>>16)] ^ t[4][byte(c>>24)] ^
			t[3][byte(c>>32)] ^ t[2][byte(c>>40)] ^ t[1][byte(c>>48)] ^ t[0][c>>56]
	}
	for _, b := range data {
		c = t[0][byte(c)^b] ^ c>>8
	}
	return c
}

// crcTables say what a byte adds to the CRC when none, one and up to seven bytes follow it.
var crcTables = sync.OnceValue(func() *[8][256]uint64 {
	const reflected = 0x95AC9329AC4BC9B5
	var t [8][256]uint64
	for b := range 256 {
		c := uint64(b)
		for following := range t {
			for range 8 {
				c = c>>1 ^ reflected*(c&1)
			}
			t[following][b] = c
		}
	}
	return &t
})
