package dmi

import (
	"errors"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/checks"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// receive gives a new message to both channels, and checks it.
func (d *DMI) receive() *checks.Alarm {
	first, second := &d.channels[0], &d.channels[1]
	firstNew, secondNew := first.take(d.in.Message), second.take(d.in.Message)
	if !firstNew && !secondNew {
		return nil
	}
	d.board.Processor.Reach(receivedCheckpoint, nil)
	decoded := first.decode()
	if alarm := d.agree("decoded the message differently", decoded == second.decode()); alarm != nil {
		return alarm
	}
	if alarm := d.admit(decoded); alarm != nil || d.undecodable {
		return alarm
	}
	d.board.Processor.Reach(StoredCheckpoint, nil)
	return nil
}

// admit checks the order that the first channel has decoded. A message that has a right CRC and still
// cannot be decoded was sent that way, so it is no error of this unit.
func (d *DMI) admit(decoded decoding) *checks.Alarm {
	sealed := d.in.Message.Sealed
	tooLong := len(sealed) > len(inbox{}.bytes)
	switch {
	case tooLong, decoded.crcRight && !decoded.decoded:
		d.undecodable = true
		return nil
	case sealed != nil && !decoded.crcRight && !d.panel.Off(event.Integrity):
		return d.panel.Raise(event.Integrity, errors.New("the message does not agree with the sender's CRC"))
	case !decoded.decoded:
		return d.panel.Raise(event.Plausibility, etcs.ErrMalformed)
	default:
		return d.panel.Raise(event.Plausibility, checks.Plausible(d.channels[0].order.Load()))
	}
}

// agree raises the alarm of the mechanism Duplicate unless the two channels' results are the same. The
// first argument says what the channels did differently.
func (d *DMI) agree(otherwise string, same bool) *checks.Alarm {
	if same {
		return nil
	}
	return d.panel.Raise(event.Duplicate, errors.New("the two channels "+otherwise))
}

func (d *DMI) takeKeys() *checks.Alarm {
	scans := [2]board.Scan{d.channels[0].scan(), d.channels[1].scan()}
	if alarm := d.agree("read different keys", scans[0] == scans[1]); alarm != nil {
		return alarm
	}
	for i := range d.channels {
		d.channels[i].update(&d.in, scans[i].Stroke)
	}
	return d.checkHeld(scans[0].Held)
}

// checkHeld raises an alarm if the same key is down in two scans in a row. A terminal reports only whole
// strokes, so such a key is stuck. It has had no effect, because a key acts when it comes up.
//
// Implements: SR-09.
func (d *DMI) checkHeld(held board.Key) *checks.Alarm {
	before := *d.heldKey.Load()
	d.heldKey.Store(held)
	if held == board.NoKey || held != before {
		return nil
	}
	return d.panel.Raise(event.Plausibility, errors.New("a key is stuck down"))
}

func (d *DMI) draw() *checks.Alarm {
	d.channels[0].draw(&d.in)
	d.channels[1].draw(&d.in)
	return nil
}

func (d *DMI) compare() *checks.Alarm {
	first, second := &d.channels[0], &d.channels[1]
	differ := checks.SameCells("the two channels drew different cells", first.cells(), second.cells())
	return d.panel.Raise(event.Duplicate, differ)
}

func (d *DMI) show() *checks.Alarm {
	d.board.Display.Show(d.channels[0].cells())
	return nil
}

// readBack reads the display's memory and compares it with the frame of the channel that did not write it.
//
// Implements: SR-07.
func (d *DMI) readBack() *checks.Alarm {
	shown := d.board.Display.Cells()
	err := checks.SameCells("the display differs from the frame", shown[:], d.reference().cells())
	if err == nil && d.panel.Off(event.Duplicate) {
		err = d.sameSpeed(shown)
	}
	if err == nil {
		err = d.terminalTakesOutput()
	}
	return d.panel.Raise(event.Readback, err)
}

// reference returns the channel with which the read-back compares the display. That is the second one,
// unless the mechanism Duplicate is switched off: comparing with the second would then do that mechanism's
// work, so only the speed is compared with it.
func (d *DMI) reference() *channel {
	if d.panel.Off(event.Duplicate) {
		return &d.channels[0]
	}
	return &d.channels[1]
}

func (d *DMI) sameSpeed(shown *board.Frame) error {
	const digits = 3
	end := cab.SpeedCell(shown) + 1
	if !slices.Equal(shown[end-digits:end], d.channels[1].cells()[end-digits:end]) {
		return errors.New("the display shows another speed than the second channel drew")
	}
	return nil
}

// referenceSum returns the CRC of the reference channel's frame. Whoever copies the picture later checks
// the copy against it.
//
// Implements: SR-40.
func (d *DMI) referenceSum() uint32 {
	if d.panel.Off(event.Readback) {
		return sum(d.board.Display.Cells()[:])
	}
	return sum(d.reference().cells())
}

// terminalTakesOutput returns an error if the host reports a blocked terminal, which freezes the picture.
//
// Implements: SR-20.
func (d *DMI) terminalTakesOutput() error {
	if d.in.TerminalBlocked {
		return errors.New("the terminal has stopped taking output, so the display is frozen")
	}
	return nil
}

// reply puts what the driver has acknowledged or entered into the answer. It is the last use of the
// channels' orders and states in a cycle, so it also checks that the two copies of each are equal.
//
// Implements: SR-16, SR-17.
func (d *DMI) reply() *checks.Alarm {
	state, order := d.channels[0].state.Load(), d.channels[0].order.Load()
	d.answer.Reply, d.answer.Entry = state.Answer()
	d.answer.Status.Shown, d.protocol, d.out.Diagnostics.Moving = order.Number, order.Protocol, order.Info.Speed > 0
	if alarm := d.agree("hold different orders", *order == *d.channels[1].order.Load()); alarm != nil {
		return alarm
	}
	if alarm := d.agree("hold different states of the cab", *state == *d.channels[1].state.Load()); alarm != nil {
		return alarm
	}
	d.out.Diagnostics.Preferences = state.Preferences(d.in.Layout.Preferences)
	return nil
}

// blank is the step of a cycle that has no live picture. It discards the keys that the driver presses.
func (d *DMI) blank() *checks.Alarm {
	for i := range d.channels {
		d.channels[i].forget()
	}
	d.peekAtOrder()
	d.board.Keyboard.Scan(1)
	return d.checkHeld(d.board.Keyboard.Scan(0).Held)
}

// peekAtOrder reads the protocol, and whether the train moves, straight from the message. It serves the
// cycles in which the channels do not run and the RAM may be under test or broken. Nothing of it is shown.
func (d *DMI) peekAtOrder() {
	heard := d.peeked.Decode(d.in.Message.Payload) == nil
	d.out.Diagnostics.Moving = d.in.Message.Serial != 0 && (!heard || d.peeked.Info.Speed > 0)
	if heard {
		d.protocol = d.peeked.Protocol
	}
}
