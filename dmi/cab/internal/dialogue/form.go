package dialogue

import (
	"bytes"
	"strconv"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

// field names an input field.
type field uint8

const (
	lengthField field = iota
	brakesField
	speedField
	driverField
	numberField
)

var fields = [...]struct {
	label, rule string
	length      int // in characters
}{
	lengthField: {"Length (m)", "1 to 4095", 4},
	brakesField: {"Brake percentage", "30 to 250", 3},
	speedField:  {"Max speed (km/h)", "5 to 400, in steps of 5", 3},
	driverField: {"Driver ID", "1 to 16 letters and digits", len(etcs.DriverID{})},
	numberField: {"Running number", "1 to 99999999", 8},
}

const trainFields = 3

// form is the content of a window with fields.
type form struct {
	train    etcs.TrainData // the accepted values; always valid
	text     [len(etcs.DriverID{})]byte
	first    field
	count    uint8
	selected uint8 // the field that text belongs to
	typed    bool  // until then, the first key replaces the text
	refused  bool  // the text failed its range check
}

func newForm(window Window, mission *etcs.Mission) (f form) {
	switch window {
	case DriverID:
		f = form{first: driverField, count: 1, text: mission.Driver}
	case RunningNumber:
		f = form{first: numberField, count: 1}
		if mission.RunningNumber != 0 {
			f.setNumber(uint32(mission.RunningNumber))
		}
	case TrainData:
		f = form{first: lengthField, count: trainFields, train: mission.Train}
		f.focus(0)
	}
	return f
}

func (f *form) field() field { return f.first + field(f.selected) }

func trainValue(train etcs.TrainData, of field) uint32 {
	return [trainFields]uint32{uint32(train.Length), uint32(train.Brakes), uint32(train.MaxSpeed / etcs.KmH)}[of]
}

// focus selects a field of the train data.
func (f *form) focus(index uint8) {
	f.selected, f.typed, f.refused = index, false, false
	f.setNumber(trainValue(f.train, f.field()))
}

func (f *form) setNumber(n uint32) {
	clear(f.text[:])
	strconv.AppendUint(f.text[:0], uint64(n), 10)
}

func (f *form) content() []byte {
	if end := bytes.IndexByte(f.text[:], 0); end >= 0 {
		return f.text[:end]
	}
	return f.text[:]
}

// number is the text's value, or zero, which no field takes, if it is too long for its field.
func (f *form) number() (n uint32) {
	if len(f.content()) > fields[f.field()].length {
		return 0
	}
	for _, digit := range f.content() {
		n = 10*n + uint32(digit-'0')
	}
	return n
}

func (f *form) takes(key board.Key) bool {
	letter := key|0x20 >= 'a' && key|0x20 <= 'z'
	return key >= '0' && key <= '9' || letter && f.field() == driverField
}

// write takes more digits than a field allows: dropping the last of 1600 would make a valid 160.
func (f *form) write(key board.Key) {
	if !f.typed {
		clear(f.text[:])
	}
	if length := len(f.content()); length < len(f.text) {
		f.text[length] = byte(key)
	}
	f.typed, f.refused = true, false
}

func (f *form) erase() {
	if length := len(f.content()); length > 0 {
		f.text[length-1] = 0
	}
	f.typed, f.refused = true, false
}

// check records the result of a range check. After a refusal the next key starts afresh.
func (f *form) check(valid bool) bool {
	f.refused, f.typed = !valid, false
	return valid
}

// accept takes the text into the train data if it passes the range check.
func (f *form) accept() bool {
	train := f.train
	switch n := f.number(); f.field() {
	case lengthField:
		train.Length = etcs.Metres(n)
	case brakesField:
		train.Brakes = etcs.Percent(n)
	default:
		train.MaxSpeed = etcs.Speed(n) * etcs.KmH
	}
	if f.check(train.Valid()) {
		f.train = train
	}
	return !f.refused
}

// edit acts on a key in a window with fields.
func (s *State) edit(key board.Key, order *etcs.Order) {
	switch f := &s.form; {
	case f.takes(key):
		f.write(key)
	case key == board.Backspace:
		f.erase()
	case key == board.Enter || key == firstFieldKey+board.Key(f.selected):
		s.enter(order)
	case s.Window == TrainData:
		s.navigate(key)
	}
}

func (s *State) enter(order *etcs.Order) {
	switch f := &s.form; s.Window {
	case DriverID:
		if id := etcs.DriverID(f.text); f.check(id.Valid()) {
			s.send(etcs.DriverEntry{Kind: etcs.EnterDriverID, Driver: id}, order)
		}
	case RunningNumber:
		if number := etcs.RunningNumber(f.number()); f.check(number.Valid()) {
			s.send(etcs.DriverEntry{Kind: etcs.EnterRunningNumber, RunningNumber: number}, order)
		}
	default:
		s.moveTo(f.selected + 1)
	}
}

func (s *State) navigate(key board.Key) {
	switch {
	case key == board.Up:
		s.moveTo((s.form.selected + trainFields - 1) % trainFields)
	case key == board.Down:
		s.moveTo((s.form.selected + 1) % trainFields)
	case key == completeKey:
		s.moveTo(trainFields)
	case key >= firstFieldKey && key < firstFieldKey+trainFields:
		s.moveTo(uint8(key - firstFieldKey))
	}
}

// moveTo leaves a field of the train data only with a valid value. Validation follows the last.
func (s *State) moveTo(index uint8) {
	switch {
	case !s.form.accept():
	case index == trainFields:
		s.Window = Validation
	default:
		s.form.focus(index)
	}
}
