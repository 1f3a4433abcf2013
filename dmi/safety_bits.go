package dmi

import (
	"math"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/internal/stored"
	"github.com/cabwatch/cabwatch/etcs"
)

// SafetyBits lists the bits that hold the safety items now, for a fault injector: their fields in both
// channels' orders, and the speed's digits in both frames and on the display. Only the goroutine that
// calls Step may call it.
func (d *DMI) SafetyBits() (ram, display []board.Bit) {
	fields := stored.New[etcs.Order](new(board.Memory), false)
	markSafetyItems(fields.Blank())
	const cellBits = board.Bold<<1 - 1
	digits := []board.Word{cellBits, cellBits, cellBits}
	hub := board.Addr(cab.SpeedCell((*board.Frame)(d.board.Display.Peek())) + 1 - len(digits))
	for i := range d.channels {
		c := &d.channels[i]
		ram = appendBits(appendBits(ram, c.order.Region().Start, fields.Register()), c.frame.Start+hub, digits)
	}
	return ram, appendBits(nil, hub, digits)
}

func markSafetyItems(o *etcs.Order) {
	const octet, speed = math.MaxUint8, math.MaxUint16
	i := &o.Info
	i.Speed, i.Permitted, i.Target, i.Release, i.TargetDistance = speed, speed, speed, speed, -1
	i.Mode, i.Mission.Level, i.Monitoring, i.Status, i.Brake = octet, octet, octet, octet, octet
	o.Request.ID, o.Request.Kind, o.Request.Mode = math.MaxUint32, octet, octet
}

// appendBits adds the bits that are set in some masks, which stand for the words from an address on.
func appendBits(bits []board.Bit, start board.Addr, masks []board.Word) []board.Bit {
	for offset, mask := range masks {
		for index := uint8(0); mask>>index != 0; index++ {
			if mask>>index&1 == 1 {
				bits = append(bits, board.Bit{Addr: start + board.Addr(offset), Index: index})
			}
		}
	}
	return bits
}
