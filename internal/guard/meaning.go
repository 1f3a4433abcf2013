package guard

import (
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// shownPicture is the last picture that the guard passed. A press belongs to it, and not to the picture
// that is drawn after the press.
type shownPicture struct {
	frame  board.Frame
	layout *layout // nil while the failure picture is shown
	// request is the one that the picture asks the driver to acknowledge, or zero, and button is its frame.
	request uint32
	button  box
}

// meaning is what a press allows the DMI to send. The zero value allows nothing.
type meaning struct {
	request uint32 // may be acknowledged
	entry   entry
	needs   need
}

// need is the kind of press that a button takes.
type need uint8

const (
	anyPress   need = iota
	newPress        // not the repeat of an Enter that is held down
	heldFinger      // a finger that stays for two seconds; any other press only opens a confirmation
)

// hits reports whether a press is a button's key, or a touch in its box.
func hits(press board.Key, b box, key board.Key) bool {
	if col, row, touch := press.Touched(); touch {
		return col >= b.col && col < b.col+b.width && row >= b.row && row < b.row+b.height
	}
	return press == key
}

// meaningOf reads off the picture what a key or a touch stands for.
func (s *shownPicture) meaningOf(press board.Key) meaning {
	p := page{&s.frame, s.layout}
	switch {
	case s.request != 0 && hits(press, s.button, board.Enter):
		return meaning{request: s.request, needs: newPress}
	case !p.windowOpen():
		return p.defaultButton(press)
	case p.pressesYes(press):
		return meaning{entry: p.confirmed(), needs: newPress}
	case p.pressesEnter(press):
		return meaning{entry: p.entered(forms[:])}
	}
	for slot := range menuSlots {
		if m := p.button(press, p.slot(slot), menuButtons[:]); m.entry.kind() != noEntry {
			return m
		}
	}
	return meaning{}
}

func (p page) defaultButton(press board.Key) meaning {
	if m := p.button(press, p.ato, atoButtons[:]); m.entry.kind() != noEntry {
		return m
	}
	if m := p.button(press, p.skip, skipButtons[:]); m.entry.kind() != noEntry {
		return m
	}
	if p.readsAny(p.trackFree, trackFreeQuestion) {
		return p.button(press, p.trackFreeYes, trackFreeButtons[:])
	}
	return meaning{}
}

// button finds which of some buttons stands in a box and is pressed. An enabled button shows its label
// and then its key.
func (p page) button(press board.Key, place box, buttons []button) meaning {
	var room [3 * windowWidth / 2]rune
	for i := range buttons {
		b := &buttons[i]
		if !hits(press, place, b.key) {
			continue
		}
		if shown := p.lettersIn(place, room[:0]); len(shown) > 1 && b.is(shown) {
			return meaning{entry: b.entry(), needs: b.needs}
		}
	}
	return meaning{}
}

func (b *button) is(shown letters) bool {
	label, key := shown[:len(shown)-1], shown[len(shown)-1]
	if b.level == levelNTC { // The name of the national system follows.
		label = label[:min(len(label), len("NTC"))]
	}
	return key == rune(b.key) && label.spellAny(b.label)
}

func (b *button) entry() (e entry) {
	e[0], e[atEnteredLevel] = byte(b.kind), b.level
	return e
}

func (p page) pressesLabel(press board.Key, place box, label wordings) bool {
	var room [3 * windowWidth]rune
	return hits(press, place, board.Enter) && p.lettersIn(place, room[:0]).spellAny(label)
}

func (p page) pressesYes(press board.Key) bool {
	return slices.ContainsFunc(p.yesSlots[:], func(slot int) bool { return p.pressesLabel(press, p.slot(slot), yes) })
}

// pressesEnter reports whether a press is Enter, or a touch that does the same in a window with fields.
func (p page) pressesEnter(press board.Key) bool {
	for row := range fieldsMax {
		line := p.fieldRow(row)
		if hits(press, line, board.Enter) && p.at(line.plus(labelWidth, 0)).Background() == board.MediumGrey {
			return true // It is the selected field.
		}
	}
	return p.pressesLabel(press, p.keypadEnter, enter) || p.pressesLabel(press, p.complete, enter)
}

// confirmed reads what Yes confirms: the button that the title names, or the values that are listed.
func (p page) confirmed() entry {
	for _, buttons := range [...][]button{menuButtons[:], skipConfirmations[:]} {
		for i := range buttons {
			if b := &buttons[i]; b.needs == heldFinger && p.titled(b.label) {
				return b.entry()
			}
		}
	}
	return p.entered(validations[:])
}

// entered reads the values in the open window, if it is one of some forms and they are all legible.
func (p page) entered(among []form) entry {
	for i := range among {
		f := &among[i]
		if e := (entry{byte(f.kind)}); p.titled(f.title) && p.readFields(0, f.fields, &e) >= f.least {
			return e
		}
	}
	return entry{}
}

// readFields puts the values of fields, from a row on, into an entry. It gives how many it could read.
func (p page) readFields(row int, fields []field, into *entry) int {
	var room [windowWidth]rune
	for n := range fields {
		f, line := &fields[n], p.fieldRow(row+n)
		if !p.lettersIn(box{line.point, labelWidth, 1}, room[:0]).spellAny(f.label) {
			return n
		}
		value := p.lettersIn(box{line.plus(labelWidth, 0), windowWidth - labelWidth, 1}, room[:0])
		if len(value) > 0 && value[len(value)-1] == '_' { // the cursor
			value = value[:len(value)-1]
		}
		if !f.encode(value, into[f.at:][:f.size]) {
			return n
		}
	}
	return len(fields)
}

// encode writes a value as the answer holds it. It reports false for one that the field cannot have.
func (f *field) encode(value letters, to []byte) bool {
	if f.size == charactersMax {
		for i, c := range value[:min(len(value), charactersMax)] {
			to[i] = byte(min(c, 0xFF))
		}
		return len(value) <= charactersMax
	}
	n, ok := f.number(value)
	for i := range to {
		to[len(to)-1-i] = byte(n >> (8 * i))
	}
	return ok && n>>(8*len(to)) == 0
}

func (f *field) number(value letters) (n uint64, ok bool) {
	if f.choices != nil {
		choice := slices.IndexFunc(f.choices, value.spellAny)
		return uint64(choice), choice >= 0
	}
	for _, digit := range value {
		if digit < '0' || digit > '9' || n > 1<<32 {
			return 0, false
		}
		n = 10*n + uint64(digit-'0')
	}
	return n * max(f.unit, 1), len(value) > 0
}
