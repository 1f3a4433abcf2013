package faultinject

import (
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

func (l *landing) bitIn(r board.Region) board.Bit {
	return board.Bit{Addr: r.Start + board.Addr(l.rng.IntN(r.Words)), Index: uint8(l.rng.IntN(board.WordBits))}
}

func (l *landing) coin() bool { return l.rng.IntN(2) == 1 }

func place(memory string, b board.Bit) string {
	return fmt.Sprintf("bit %d of %s word %#04x", b.Index, memory, int(b.Addr))
}

// flipSpeed picks a bit worth 12.8 to 51.2 km/h, so that the harm is plain to see.
func (l *landing) flipSpeed(copies ...board.Bit) (bit uint8) {
	bit = 7 + uint8(l.rng.IntN(3))
	for _, lowest := range copies {
		l.board.RAM.Flip(lowest.Addr, 1<<(lowest.Index+bit))
	}
	return bit
}

func flipSpeed(l *landing) string {
	return fmt.Sprintf("bit %d of channel 1's speed", l.flipSpeed(l.marks.Speed))
}

func flipBothSpeeds(l *landing) string {
	return fmt.Sprintf("bit %d of the speed in both channels", l.flipSpeed(l.marks.Speed, l.marks.OtherSpeed))
}

// stickSpeed holds the bit worth 102.4 km/h, which has no effect until the speed has changed enough.
func stickSpeed(l *landing) string {
	bit := board.Bit{Addr: l.marks.Speed.Addr, Index: l.marks.Speed.Index + 10}
	l.board.RAM.Damage(board.Defect{Kind: board.StuckAt, Victim: bit, Value: l.board.RAM.Load(bit.Addr)>>bit.Index&1 == 1})
	return "bit 10 of channel 1's speed"
}

func flipRAM(l *landing) string {
	bit := l.bitIn(l.board.RAM.All())
	l.board.RAM.Flip(bit.Addr, 1<<bit.Index)
	return place("RAM", bit)
}

func burstRAM(l *landing) string {
	words := 2 + l.rng.IntN(15)
	start := board.Addr(l.rng.IntN(l.board.RAM.All().Words - words + 1))
	for n := range board.Addr(words) {
		l.board.RAM.Flip(start+n, board.Word(l.rng.Uint32()))
	}
	return fmt.Sprintf("%d bytes from RAM word %#04x", words*board.WordBytes, int(start))
}

// neighbourhood is how many words apart the two cells of a coupling or decoder fault may lie.
const neighbourhood = 16

// damageRAM strikes the channels' RAM. Damage to the supervisor's few words is left to blind faults,
// since it may end in Safe without the restarts that these faults are there to show.
func damageRAM(kind board.DefectKind) func(*landing) string {
	return func(l *landing) string {
		victim := l.bitIn(board.Region{Start: l.marks.Channels.Start, Words: l.marks.Channels.Words - neighbourhood})
		aggressor := l.bitIn(board.Region{Start: victim.Addr + 1, Words: neighbourhood})
		l.board.RAM.Damage(board.Defect{Kind: kind, Victim: victim, Aggressor: aggressor, Trigger: l.coin(), Value: l.coin()})
		switch kind {
		case board.Alias:
			return fmt.Sprintf("RAM words %#04x and %#04x", int(victim.Addr), int(aggressor.Addr))
		case board.InversionCoupling:
			return place("RAM", aggressor) + " disturbs " + place("RAM", victim)
		default:
			return place("RAM", victim)
		}
	}
}

func corruptROM(l *landing) string {
	bit := l.bitIn(l.marks.Tables)
	stickWord(&l.board.ROM, bit.Addr, l.board.ROM.Load(bit.Addr)^(board.Word(l.rng.Uint32())|1<<bit.Index))
	return fmt.Sprintf("ROM word %#04x", int(bit.Addr))
}

// misplaceNeedle damages the words of the tables that place the needle at a higher speed than the present one.
// So it has no effect until the train has gained that speed.
func misplaceNeedle(l *landing) string {
	const gain, words = 25, 4
	shown, _ := cab.Read(l.board.Display.Cells())
	rom, tables := &l.board.ROM, l.marks.Tables
	first := tables.Start + board.Addr(cab.NeedleWord(rom.View(tables), etcs.Speed(shown.Speed+gain)*etcs.KmH))
	wrong := rom.Load(tables.Start + board.Addr(cab.NeedleWord(rom.View(tables), 0)))
	for addr := first; addr < first+words; addr++ {
		stickWord(rom, addr, wrong)
	}
	return fmt.Sprintf("%d words from ROM word %#04x", words, int(first))
}

func flipROM(l *landing) string {
	bit := l.bitIn(l.marks.Tables)
	l.board.ROM.Flip(bit.Addr, 1<<bit.Index)
	return place("ROM", bit)
}

func stickWord(m *board.Memory, addr board.Addr, value board.Word) {
	for index := range uint8(board.WordBits) {
		m.Damage(board.Defect{Kind: board.StuckAt, Victim: board.Bit{Addr: addr, Index: index}, Value: value>>index&1 == 1})
	}
}

// writeStrayText imitates a kernel message whose last number falls on the speed.
func writeStrayText(l *landing) string {
	const text = "irq 38"
	units := cab.SpeedCell(l.board.Display.Cells())
	l.board.Stray = board.Stray{Cell: units + 1 - len(text), Text: text}
	return fmt.Sprintf("%q in row %d", text, units/board.Columns+1)
}

// wrongDigit gives a cell like the one given, that shows another digit.
func wrongDigit(cell board.Cell) board.Cell {
	digit := '8'
	if cell.Glyph() == digit {
		digit = '3'
	}
	return board.NewCell(digit, cell.Foreground(), cell.Background())
}

func misdraw(l *landing) string {
	units := cab.SpeedCell((*board.Frame)(l.result))
	l.result[units] = wrongDigit(l.result[units])
	return "channel 1 draws a wrong digit"
}

func stickDisplay(l *landing) string {
	display := &l.board.Display
	units := cab.SpeedCell(display.Cells())
	wrong := wrongDigit(display.Cells()[units])
	stickWord(&display.Memory, board.Addr(units), wrong)
	return fmt.Sprintf("row %d, column %d shows %c", units/board.Columns+1, units%board.Columns+1, wrong.Glyph())
}

func freezeDisplay(l *landing) string {
	l.board.Display.Freeze()
	return ""
}

func misreadKey(l *landing) string {
	l.result[0] ^= board.Word(board.Enter)
	return "channel 1 computes another key"
}

func stickKey(l *landing) string {
	l.board.Keyboard.Stick(board.Enter)
	return "Enter"
}

func ghostKey(l *landing) string {
	l.board.Keyboard.Ghost(0, board.Stroke{Key: board.Enter, At: l.now})
	return "Enter on line 1"
}

func muteSounder(l *landing) string {
	l.board.Sounder.Mute()
	return ""
}

func divert(effect board.Effect, detail string) func(*landing) string {
	return func(l *landing) string {
		l.effect = effect
		return detail
	}
}

func breakDetectorAndPanic(l *landing) string {
	l.effect = panicking
	return breakDetector(l)
}

func breakDetector(l *landing) string {
	l.board.Alarms.Break(event.Duplicate)
	return "the duplication's alarm line"
}

func cutPower(l *landing) string {
	l.board.PowerLost.Pull()
	return ""
}
