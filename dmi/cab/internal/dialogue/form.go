package dialogue

import (
	"bytes"
	"strconv"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

// checkResult is the result of checking a value. A failed technical check must be corrected; the driver
// can overrule an operational one.
type checkResult uint8

const (
	sound      checkResult = iota
	outOfRange             // technical range or step: a red ++++
	unusual                // operational range: a yellow ++++
	conflict               // technical cross-check: a red ????
	doubtful               // operational cross-check: a yellow ????
)

func (f checkResult) operational() bool { return f == unusual || f == doubtful }

// form is the content of a window with fields.
type form struct {
	values      values   // the accepted numbers and choices, or zero where none was proposed
	characters  [16]byte // the accepted value of the field that has characters
	text        [16]byte // what the selected field holds; for a choice, its number
	first       field
	count       uint8
	selected    uint8
	typed       bool // until then, the first key replaces the text
	changed     bool // a value differs from the one that was proposed
	checkResult checkResult
}

func (f *form) field() field { return f.first + field(f.selected) }

// page gives the fields that are shown with the selected one.
func (f *form) page() (from, to uint8) {
	if f.selected < firstPage {
		return 0, min(f.count, firstPage)
	}
	return firstPage, f.count
}

func (f *form) focus(index uint8) {
	f.selected, f.typed, f.checkResult = index, false, sound
	if fields[f.field()].characters != 0 {
		f.text = f.characters
	} else {
		f.set(f.values[index])
	}
}

// set puts a number into the selected field. Zero leaves it empty, unless the driver has entered that.
func (f *form) set(n uint32) {
	clear(f.text[:])
	if n != 0 || f.changed && f.selected == 0 {
		strconv.AppendUint(f.text[:0], uint64(n), 10)
	}
}

func (f *form) content() []byte { return beforeZero(f.text[:]) }

func beforeZero(text []byte) []byte {
	if end := bytes.IndexByte(text, 0); end >= 0 {
		return text[:end]
	}
	return text
}

// number is the value of the text, whose sixteen digits cannot overflow it.
func (f *form) number() (n uint64) {
	for _, digit := range f.content() {
		n = 10*n + uint64(digit-'0')
	}
	return n
}

func (f *form) takes(key board.Key) bool {
	letter := key|0x20 >= 'a' && key|0x20 <= 'z'
	return !f.field().chosen() && (key >= '0' && key <= '9' || letter && f.field() == driverField)
}

// write adds a character to the field. It takes more digits than the field allows, since dropping the last
// of 1600 would make a valid 160.
func (f *form) write(key board.Key) {
	if !f.typed {
		clear(f.text[:])
	}
	if length := len(f.content()); length < len(f.text) {
		f.text[length] = byte(key)
	}
	f.typed, f.checkResult = true, sound
}

func (f *form) erase() {
	if length := len(f.content()); length > 0 {
		f.text[length-1] = 0
	}
	f.typed, f.checkResult = true, sound
}

// check makes the range checks of the selected field. What was proposed needs no overruling.
func (f *form) check() checkResult {
	spec, n := &fields[f.field()], f.number()
	switch {
	case f.text[0] == 0 && f.field() != phoneField:
		return outOfRange
	case spec.most == 0:
		return sound
	case n < uint64(spec.least) || n > uint64(spec.most) || n%uint64(max(spec.step, 1)) != 0:
		return outOfRange
	case spec.usual != 0 && n > uint64(spec.usual) && n != uint64(f.values[f.selected]):
		return unusual
	default:
		return sound
	}
}

// accept takes the text if it passes its checks, or the driver overrules one that is on show. After
// a refusal the next key starts afresh.
func (f *form) accept(overrule bool) bool {
	if found := f.check(); found != sound && (found != f.checkResult || found != unusual || !overrule) {
		f.checkResult, f.typed = found, false
		return false
	}
	if fields[f.field()].characters != 0 {
		f.characters = f.text
		return true
	}
	n := uint32(f.number())
	f.changed, f.values[f.selected] = f.changed || n != f.values[f.selected] || n == 0, n
	return true
}

// moveTo leaves a field only with a valid value.
func (f *form) moveTo(index uint8, overrule bool) {
	if index < f.count && f.accept(overrule) {
		f.focus(index)
	}
}

// choiceKey is a digit, or a letter in a list that has more choices than there are digits.
func choiceKey(i, of int) board.Key {
	if of > 9 {
		return board.Key('A' + i)
	}
	return board.Key('1' + i)
}

// choices is the number of those that the selected field offers.
func (f *form) choices(info *etcs.CyclicInfo) (n int) {
	for _, network := range &info.Stored.Networks {
		if network != 0 && f.field() == networkField {
			n++
		}
	}
	return n + len(fields[f.field()].choices)
}

// pick reports whether a key was that of a choice.
func (f *form) pick(key board.Key, info *etcs.CyclicInfo) bool {
	n := f.choices(info)
	i := int(key) - int(choiceKey(0, n))
	if i < 0 || i >= n {
		return false
	}
	f.checkResult = sound
	if f.field() == networkField {
		f.set(uint32(info.Stored.Networks[i]))
	} else {
		f.set(uint32(i + 1))
	}
	return true
}
