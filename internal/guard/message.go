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
	normal, indicating, overspeed, warning, intervention = 0, 1, 2, 3, 4 // statuses
	textRequest, modeRequest, brakeRequest, levelRequest = 1, 2, 3, 4
)

// order is the part of the EVC's message that the safety items depend on.
type order struct {
	number   uint32
	inCharge bool
	awaited  uint32 // the number that the driver's next entry must have

	requestID                              uint32
	requestKind, requestMode, requestLevel uint8
	requestText                            text

	mode, monitoring, status, level                      uint8
	braking, earlyTarget, override, withATO              bool
	speed, permitted, intervene, target, release, lowest speed
	distance                                             int // to the target, in metres

	messages              [messagesMax]message
	messageCount, omitted uint8

	mission []byte // the driver's data, as they are encoded
	added   []byte // what version 2 adds, as it is encoded; zeros in version 1
}

const messagesMax = 6

// message is one of the list of texts.
type message struct {
	text
	important bool
	clock     uint32 // in seconds from midnight
}

func (o *order) hasTarget() bool {
	return o.monitoring == targetSpeed || o.monitoring == releaseSpeed || o.earlyTarget
}

func (o *order) overspeeding() bool { return o.status == overspeed || o.status == warning }

// Where things stand in a message.
const (
	// From its start.
	atNumber, atInCharge, atTaken, atRequest, atRequestText = 2, 6, 8, 12, 18
	// From the end of the request's text.
	atMode, atOverride, atSpeeds, atDistance, atMission, atLevel = 4, 8, 9, 19, 30, 48
	atListLengths, atLists                                       = 75, 77
	// From the start of the mission's data.
	atMissionTrain = 19
	// From the start of what version 2 adds.
	atEarlyTarget, atAnnounced, atSigns, atLowest, atDirection = 6, 7, 8, 23, 32
	atSlippery, atReversing, atTrackFree, atStoredDetails      = 34, 35, 37, 39
	atCoverCount                                               = 93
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
		awaited:   binary.BigEndian.Uint32(b[atTaken:]) + 1,
		requestID: binary.BigEndian.Uint32(b[atRequest:]), requestKind: b[atRequest+4], requestMode: b[atRequest+5],
		requestText: text{english: b[atRequestText+1 : textEnd]},
		mode:        info[atMode], monitoring: info[atMode+1], status: info[atMode+2], braking: info[atMode+3] != 0,
		override: info[atOverride] != 0, level: info[atLevel], mission: info[atMission:],
		speed: speedAt(0), permitted: speedAt(1), intervene: speedAt(2), target: speedAt(3), release: speedAt(4),
		distance: int(int32(binary.BigEndian.Uint32(info[atDistance:]))), added: nothingAdded[:],
	}
	added, whole := o.decodeMessages(info)
	return whole && (b[0] == 1 || o.decodeAdded(added)) && o.known()
}

var nothingAdded [atCoverCount]byte

func (o *order) known() bool {
	return o.mode > 0 && int(max(o.mode, o.requestMode)) < len(modes) &&
		int(max(o.level, o.requestLevel)) < len(levels) &&
		o.status <= intervention && o.requestKind <= levelRequest && o.distance >= 0
}

// decodeMessages skips the planning lists, reads the texts, and gives the bytes that follow them.
func (o *order) decodeMessages(info []byte) (rest []byte, whole bool) {
	const planningEntry, atImportant, atClock, atText = 6, 2, 4, 8
	at := atLists + planningEntry*(int(info[atListLengths])+int(info[atListLengths+1]))
	if at >= len(info) || info[at] > messagesMax {
		return nil, false
	}
	o.messageCount, rest = info[at], info[at+1:]
	for i := range o.messageCount {
		if len(rest) <= atText || len(rest) <= atText+2*int(rest[atText]) {
			return nil, false
		}
		end := atText + 1 + 2*int(rest[atText])
		o.messages[i] = message{
			text{english: rest[atText+1 : end]}, rest[atImportant] != 0, binary.BigEndian.Uint32(rest[atClock:]),
		}
		rest = rest[end:]
	}
	return rest, true
}

// decodeAdded reads what version 2 adds. It ends with the phrase of each text.
func (o *order) decodeAdded(b []byte) bool {
	const coverBytes = 4
	if len(b) <= atCoverCount {
		return false
	}
	atATOStatus, atOmitted := atCoverCount+2+coverBytes*int(b[atCoverCount]), len(b)-1-int(o.messageCount)
	if atOmitted <= atATOStatus {
		return false
	}
	o.added, o.requestLevel, o.requestText.phrase = b, b[0], b[1]
	o.earlyTarget, o.withATO, o.omitted = b[atEarlyTarget] != 0, b[atATOStatus] != 0, b[atOmitted]
	o.lowest = speed(binary.BigEndian.Uint16(b[atLowest:]))
	highest := o.requestText.phrase
	for i, phrase := range b[atOmitted+1:] {
		o.messages[i].phrase, highest = phrase, max(highest, phrase)
	}
	return int(highest) < len(phrases)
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
