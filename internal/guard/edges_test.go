package guard

import (
	"bytes"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/link"
)

// These tests try each condition of the guard at its limit, or with one part of a picture wrong.

func fullCab() *bench { return newBench(cab.Dial180, cab.Layout{}) }

func write(cells *board.Frame, at point, text string) {
	for i, glyph := range []rune(text) {
		cells[at.row*board.Columns+at.col+i] = board.NewCell(glyph, board.White, board.DarkBlue)
	}
}

func said(o *Objection) string {
	if o == nil {
		return ""
	}
	return o.Error()
}

func TestOnlyAWholeAnswerOfAKnownVersionIsRead(t *testing.T) {
	normal := etcs.Answer{Status: etcs.DmiStatus{Mode: etcs.DMINormal}}
	one, two := normal.AppendAs(nil, etcs.Version1), normal.AppendAs(nil, etcs.Version2)
	with := func(b []byte, at int, value byte) []byte {
		b = bytes.Clone(b)
		b[at] = value
		return b
	}
	for n, b := range [][]byte{one, two, with(two, atDMIMode, lastDMIMode), with(two, atLive, 1)} {
		if !new(answer).decode(b) {
			t.Errorf("right answer %d is refused", n)
		}
	}
	for n, b := range [][]byte{
		one[:45], two[:85], with(one, 0, 2), with(two, 0, 1), with(two, 0, 3), with(two, 1, 'O'),
		with(two, atDMIMode, lastDMIMode+1), with(two, atLive, 2), with(two, atEntryNumber, 1), with(two, 85, 1),
	} {
		if new(answer).decode(b) {
			t.Errorf("wrong answer %d is read", n)
		}
	}
}

// Verifies: SR-16, SR-17.
func TestWhichPressesAllowAnAnswer(t *testing.T) {
	const ms = time.Millisecond
	shunting, start := point{50, 13}, point{50, 4}
	down, up := board.Finger(shunting.col, shunting.row), board.Lift(shunting.col, shunting.row)
	for name, c := range map[string]struct {
		order         *etcs.Order
		keys          string
		first, second board.Key
		apart         time.Duration
		allows        bool
	}{
		"a new Enter":       {asking("Wind"), " ", board.Enter, board.Enter, repeatWithin, true},
		"a held Enter":      {asking("Wind"), " ", board.Enter, board.Enter, repeatWithin - ms, false},
		"a touch at once":   {asking("Wind"), " ", board.Enter, board.Touch(35, 26), ms, true},
		"a touch beside it": {asking("Wind"), " ", 'x', board.Touch(36, 26), time.Second, false},
		"a held finger":     {standing(), " M", down, up, leastHold, true},
		"a short finger":    {standing(), " M", down, up, leastHold - ms, false},
		"a sliding finger":  {standing(), " M", down, board.Lift(start.col, start.row), time.Second, false},
	} {
		b := fullCab()
		_ = b.typeIn(c.order, c.keys)
		b.inputs.take(Press{c.first, time.Minute}, &b.shown)
		b.inputs.take(Press{c.second, time.Minute + c.apart}, &b.shown)
		if allows := b.inputs.granted != (meaning{}); allows != c.allows {
			t.Errorf("%s: %+v", name, b.inputs.granted)
		}
	}
}

// Verifies: SR-17.
func TestAPressOnADamagedButtonOrWindowAllowsNothing(t *testing.T) {
	for name, c := range map[string]struct {
		keys  string
		press board.Key
		at    point
		text  string
	}{
		"Yes without its question": {" ", 'Y', point{43, 5}, "Xrack"},
		"another key on a button":  {" O", 'E', point{58, 5}, "F"},
		"Yes for a plain button":   {" MH", board.Enter, point{43, 1}, "Start   "},
		"a field without a label":  {" MR", board.Enter, point{50, 3}, "?"},
		"a letter in a number":     {" MR", board.Enter, point{61, 3}, "x"},
	} {
		b := fullCab()
		_ = b.typeIn(standing(), c.keys)
		before := b.shown.meaningOf(c.press)
		write(&b.shown.frame, c.at, c.text)
		if after := b.shown.meaningOf(c.press); before.entry.kind() == noEntry || after.entry.kind() != noEntry {
			t.Errorf("%s: %s, and then %s", name, before.entry.kind(), after.entry.kind())
		}
	}
}

func TestAFieldTakesOnlyWhatItsBytesCanHold(t *testing.T) {
	characters, number, choice := field{size: charactersMax}, field{size: 2}, field{size: 1, choices: noOrYes}
	for _, c := range []struct {
		field
		value string
		fits  bool
	}{
		{characters, strings.Repeat("a", 16), true}, {characters, strings.Repeat("a", 17), false},
		{number, "65535", true}, {number, "65536", false}, {number, "", false}, {number, "1/", false}, {number, "1:", false},
		{number, "18446744073709551617", false}, {choice, "Nein", true}, {choice, "Maybe", false},
	} {
		if c.encode(letters(c.value), make([]byte, c.size)) != c.fits {
			t.Errorf("%q in %d bytes", c.value, c.size)
		}
	}
}

func TestAPressWaitsForTheEndOfACycleThatIsLate(t *testing.T) {
	b, order := fullCab(), standing()
	order.EntryTaken = math.MaxUint32 // so that the entry has the number zero
	_ = b.typeIn(order, " O")
	c := b.cycle
	c.Key, c.Press = 'E', Press{Key: 'E'}
	b.Begin(c)
	b.tamper = func(a *etcs.Answer) { a.Entry.Kind = etcs.SelectOverride }
	if o := b.typeIn(order, " "); o != nil {
		t.Error(o)
	}
	b.tamper, c.Press = nil, Press{}
	b.Begin(c)
	if o := b.typeIn(order, " "); !strings.Contains(said(o), "given a key") {
		t.Error(o)
	}
}

// Verifies: SR-16.
func TestAReplyMayNotOutlastItsRequest(t *testing.T) {
	b := fullCab()
	_ = b.typeIn(asking("Wind"), " \r")
	b.tamper = func(a *etcs.Answer) { a.Reply.ID = 7 }
	if o := b.typeIn(braking(), " "); said(o) != "answer: it acknowledges request 7, and the driver has not" {
		t.Error(o)
	}
}

func TestAnUnconfirmedEntryIsKeptUntilItIsAskedFor(t *testing.T) {
	b := fullCab()
	_ = b.typeIn(standing(), " OE")
	b.restart(t)
	if o := b.typeIn(standing(), "  "); o != nil || b.Unconfirmed() != "override" {
		t.Error(o)
	}
}

// Verifies: SR-16, SR-37.
func TestEachPartOfARequestIsRead(t *testing.T) {
	onSight, level0 := braking(), braking()
	onSight.Request = etcs.AckRequest{ID: 7, Kind: etcs.AckMode, Mode: etcs.OS, Level: etcs.Level0} // The level means nothing.
	level0.Request = etcs.AckRequest{ID: 7, Kind: etcs.AckLevel, Level: etcs.Level0}
	const another = "request: the picture shows another request where the EVC sent request 7"
	for n, c := range []struct {
		order      *etcs.Order
		at         point
		text, want string
	}{
		{onSight, point{}, "", ""},
		{onSight, point{21, 20}, "x", another}, {onSight, point{27, 21}, "SH", another},
		{level0, point{20, 20}, "<", another}, {level0, point{28, 20}, "1", another},
		{level0, fullLayout.brake.tag(), tag, "request: the picture shows a request that is not waiting where the EVC sent request 7"},
		{braking(), fullLayout.text.tag(), tag, "request: the picture shows a request that is not waiting where the EVC sent none that waits"},
		{braking(), fullLayout.overrideSymbol, "OVERRIDE", `symbols: the picture shows "Override" where the EVC sent none`},
		{braking(), fullLayout.lowestDigits, "0", "lowest supervised speed: the picture shows 0 km/h where the EVC sent none"},
	} {
		b := fullCab()
		_ = b.typeIn(c.order, " ")
		write(&b.cells, c.at, c.text)
		if _, o := b.Inspect(&b.cells, nil); said(o) != c.want {
			t.Errorf("case %d: %v", n, o)
		}
	}
}

func TestARequestIsOverdueOneCycleAfterItsDelay(t *testing.T) {
	q := request{id: 1}
	if q.due(requestDelay+cycle, cycle) != mayShow || q.due(requestDelay+cycle+1, cycle) != mustShow {
		t.Error("the limit has moved")
	}
}

func TestADisplayThatStandsByTakesNoAcknowledgement(t *testing.T) {
	b, order := fullCab(), asking("Wind")
	order.InCharge = false
	_ = b.typeIn(order, " ")
	write(&b.cells, fullLayout.text.tag(), tag)
	if _, o := b.Inspect(&b.cells, nil); o != nil || b.shown.request != 0 {
		t.Error(o, b.shown.request)
	}
}

func TestWhatAPassCoversAndWhatAMessageMustBe(t *testing.T) {
	b, order := fullCab(), braking()
	order.Number = 5 // Under the acyclic protocol the answer does not name it.
	_ = b.typeIn(order, " ")
	good, other := b.cycle, b.cells
	good.Sealed, good.Now, other[0] = bytes.Clone(good.Sealed), good.Expires, 'x'
	b.Begin(good)
	if pass, o := b.Inspect(&b.cells, nil); o != nil || !pass.Covers(&b.cells) || pass.Covers(&other) {
		t.Error(pass, o)
	}
	for want, sealed := range map[string][]byte{"without a fresh message": nil, "cannot be read": link.Seal(nil, []byte{2}, false)} {
		good.Sealed = sealed
		b.Begin(good)
		b.Follow(nil, nil)
		if _, o := b.Inspect(&b.cells, nil); !strings.HasSuffix(said(o), want) {
			t.Error(o)
		}
	}
}

func TestDataViewShowsNoTrainDataUntilTheyAreValid(t *testing.T) {
	order := standing()
	order.Info.Mission.Valid = 0
	if o := fullCab().typeIn(order, " D"); o != nil {
		t.Error(o)
	}
}

// Verifies: SR-37.
func TestAListMayLackItsEndsOnlyIfTheDriverCanScrollThere(t *testing.T) {
	order := braking()
	for p := range etcs.Phrase(4) {
		tell(order, etcs.TextEnteringFS+p)
	}
	for row, arrow := range map[int]point{24: fullLayout.scrollUp, 27: fullLayout.scrollDown} {
		b := fullCab()
		_ = b.typeIn(order, " ")
		write(&b.cells, point{0, row}, strings.Repeat(" ", fullLayout.text.width))
		_, cut := b.Inspect(&b.cells, nil)
		write(&b.cells, arrow, "▲")
		if _, scrolled := b.Inspect(&b.cells, nil); cut == nil || scrolled != nil {
			t.Errorf("without row %d: %v; with its arrow enabled: %v", row, cut, scrolled)
		}
	}
}

func TestTheLettersOfATextAndOfANumber(t *testing.T) {
	short := text{english: []byte{0, 'x'}, phrase: uint8(etcs.TextNextStop)}
	got := [...]string{string(short.appendTo(nil, 0)), string(short.appendTo(nil, 1)), string(appendNumber(nil, 10))}
	if got != [...]string{"x", "NächsterHalt:", "10"} {
		t.Errorf("%q", got)
	}
}
