package faultinject

import (
	"fmt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
)

// These faults change the driver's entry in the same way in both channels, as a wrong table that the
// channels share would. No comparison of the channels can find that.

func (i *Injector) peek(s board.Span) board.Word {
	return i.board.RAM.Peek()[s.First.Addr] >> s.First.Index & (1<<s.Bits - 1)
}

// setInBoth flips the bits by which a value of the first channel differs from a new one, in both channels.
func (l *landing) setInBoth(copies [2]board.Span, value board.Word) {
	differing := l.peek(copies[0]) ^ value
	for _, s := range copies {
		l.board.RAM.Flip(s.First.Addr, differing<<s.First.Index)
	}
}

func (l *landing) makeEntry(kind etcs.EntryKind) {
	l.setInBoth(l.marks.Entry.Kind, board.Word(kind))
	l.setInBoth(l.marks.Entry.Number, l.peek(l.marks.Entry.Taken)+1)
}

func falsifyButton(l *landing) string {
	l.makeEntry(etcs.SelectOverride)
	return "both channels send Override"
}

func (i *Injector) sendsTrainData() bool {
	return etcs.EntryKind(i.peek(i.marks.Entry.Kind[0])) == etcs.EnterTrainData
}

// dataCanBeFalsified is false while a window is open, until the driver confirms train data there.
func dataCanBeFalsified(i *Injector) bool {
	return i.sendsTrainData() || !cab.WindowOpen(i.board.Display.Cells())
}

// falsifyData claims better brakes than the train has, which makes the EVC brake too late.
func falsifyData(l *landing) string {
	const length, maxSpeed = 200, 160 * etcs.KmH
	e, brakes := &l.marks.Entry, board.Word(etcs.MaxBrakes)
	if !l.sendsTrainData() {
		l.makeEntry(etcs.EnterTrainData)
		l.setInBoth(e.Length, length)
		l.setInBoth(e.MaxSpeed, board.Word(maxSpeed))
	} else if l.peek(e.Brakes[0]) == brakes {
		brakes--
	}
	l.setInBoth(e.Brakes, brakes)
	return fmt.Sprintf("both channels send train data with a brake percentage of %d", brakes)
}
