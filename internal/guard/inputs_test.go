package guard

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
)

// standing is an order that allows every entry.
func standing() *etcs.Order {
	return &etcs.Order{InCharge: true, Info: etcs.CyclicInfo{
		Mode: etcs.FS, Allowed: ^etcs.EntrySet(0), MoreAllowed: ^etcs.MoreEntries(0),
		Mission: etcs.Mission{
			Valid: 0b11110, Driver: etcs.DriverID{'4', 'b'}, Level: etcs.Level2, RunningNumber: 568,
			Train: etcs.TrainData{Length: 200, Brakes: 135, MaxSpeed: 160 * etcs.KmH},
		},
		Stored: etcs.Stored{
			Details: etcs.TrainDetails{Category: 3, AxleLoad: 5, Gauge: 1}, Levels: 0b110110,
			National: etcs.NationalName{'P', 'Z', 'B'}, Staff: etcs.StaffLimits{Speed: 300, Distance: 2000},
			NetworkType: etcs.GSMR, Network: 22806, Networks: [3]etcs.NetworkID{22806, 26210},
			RBC: etcs.RBC{ID: 7421953, Phone: [16]byte{'1', '5'}},
		},
		Indicators: etcs.Indicators{TrackAheadFree: true},
		ATO:        etcs.ATO{Selector: etcs.ATOOn, Status: etcs.ATOReady, Skip: etcs.NoSkip},
	}}
}

// session is a driver who presses at random, a cab, a guard, and an EVC that changes its order at random.
type session struct {
	*bench
	t     *testing.T
	rng   *rand.Rand
	order *etcs.Order
	sent  map[way]bool
}

// way is a kind of entry, or an acknowledgement if the kind is none, and how the driver has given it.
type way struct {
	kind  etcs.EntryKind
	touch bool
}

// step runs a cycle that must pass. If that gives a new answer, it also tries the wrong ones.
func (s *session) step(key board.Key) {
	before, guard := s.answer, s.shown
	inputs := s.inputs
	if o := s.show(s.order, s.order, key); o != nil {
		s.t.Fatalf("%+v at %s, key %#x: %v\n%+v", s.layout, s.now, key, o, s.answer)
	}
	_, _, touch := key.Touched()
	newEntry := s.answer.Entry.Kind != etcs.NoEntry && s.answer.Entry != before.Entry
	if newEntry || s.answer.Reply.ID != 0 && before.Reply.ID == 0 {
		s.refuseWrongAnswers(&Guard{config: s.config, inputs: inputs, shown: guard})
		s.sent[way{map[bool]etcs.EntryKind{true: s.answer.Entry.Kind}[newEntry], touch}] = true
	}
}

// refuseWrongAnswers replays the last cycle without its press, with other presses, and with a flipped bit.
func (s *session) refuseWrongAnswers(before *Guard) {
	encoded := s.answer.AppendAs(nil, etcs.Newest)
	passes := func(key board.Key) bool {
		g, c := *before, s.cycle
		c.Key, c.Press.Key = key, key
		g.Begin(c)
		return g.checkAnswer(&s.cells, encoded) == nil
	}
	for _, key := range []board.Key{board.NoKey, board.Escape, 'Q', board.Touch(24, 6), board.Touch(60, before.shown.layout.window.row)} {
		if passes(key) {
			s.t.Fatalf("%+v: the key %#x accounts for %+v", s.layout, key, s.answer)
		}
	}
	for range 8 {
		at, bit := atEntryNumber+s.rng.IntN(len(encoded)-atEntryNumber), byte(1<<s.rng.IntN(8))
		encoded[at] ^= bit
		if passes(s.cycle.Key) {
			s.t.Fatalf("%+v: a flip of %#x in byte %d of %+v passes", s.layout, bit, at, s.answer)
		}
		encoded[at] ^= bit
	}
}

// changeOrder plays the EVC: it takes the answer, and may replace buttons or ask for something.
func (s *session) changeOrder() {
	o, i, rng := s.order, &s.order.Info, s.rng
	o.Number++
	if s.answer.Entry.Kind != etcs.NoEntry && rng.IntN(2) == 0 {
		o.EntryTaken = s.answer.Entry.Number
	}
	if s.answer.Reply.ID != 0 && rng.IntN(2) == 0 {
		o.Request = etcs.AckRequest{}
	}
	switch rng.IntN(120) {
	case 0:
		o.Request = anyRequest(rng)
		o.Request.ID = o.Number
	case 1, 2, 3:
		i.Mode = oneOf(rng, etcs.FS, etcs.AD, etcs.AD, etcs.SH, etcs.SM, etcs.SR, etcs.SB)
		i.Indicators.BMMInhibited, i.ATO.Skip = rng.IntN(2) == 0, oneOf(rng, etcs.NoSkip, etcs.SkipByDriver)
		i.ATO.Status = map[bool]etcs.ATOStatus{false: etcs.ATOReady, true: etcs.ATOEngaged}[i.Mode == etcs.AD]
		i.Stored.Details = etcs.TrainDetails{
			Category: etcs.Category(1 + rng.IntN(18)), AxleLoad: etcs.AxleLoad(1 + rng.IntN(13)),
			Gauge: etcs.Gauge(1 + rng.IntN(5)), Airtight: rng.IntN(2) == 0,
		}
	case 4:
		i.Stored.NetworkType, i.Stored.Details = etcs.NetworkType(1+rng.IntN(3)), etcs.TrainDetails{}
	}
	i.Allowed, i.MoreAllowed = ^etcs.EntrySet(0), ^etcs.MoreEntries(0)
	if rng.IntN(15) == 0 {
		i.Allowed, i.MoreAllowed = etcs.EntrySet(rng.Uint32()), etcs.MoreEntries(rng.Uint32())
	}
}

// someKey finds a cell that shows the key of a button or, failing that, any cell on the right.
func (s *session) someKey(colour board.Colour) (col, row int, key board.Key) {
	for range 400 {
		col, row = 42+s.rng.IntN(38), s.rng.IntN(s.layout.Rows())
		c := s.cells[row*board.Columns+col]
		if c.Foreground() == colour && c.Glyph() >= '0' && c.Glyph() <= 'z' {
			return col, row, board.Key(c.Glyph())
		}
	}
	return col, row, 'M'
}

func (s *session) act() {
	col, row, key := s.someKey(oneOf(s.rng, board.MediumGrey, board.MediumGrey, board.MediumGrey, board.Grey))
	if s.shown.request != 0 && s.rng.IntN(2) == 0 {
		col, row = s.shown.button.col+s.rng.IntN(11), s.shown.button.row+s.rng.IntN(3)
	}
	switch n := s.rng.IntN(20); {
	case n < 5:
		s.step(key)
	case n < 8:
		s.step(board.Enter)
	case n < 10:
		s.step(oneOf(s.rng, board.Escape, board.Escape, board.Backspace, board.Down, board.Right, '1', '5', '0', 'x'))
	case n < 17:
		s.step(board.Touch(col, row))
	default:
		s.step(board.Finger(col, row))
		s.now += oneOf(s.rng, 0, time.Second, 2*time.Second)
		s.changeOrder()
		s.step(board.Lift(col+oneOf(s.rng, 0, 0, 0, 5), row))
	}
}

func (s *session) run(presses int) {
	for range presses {
		s.now += oneOf(s.rng, 0, time.Second, time.Second)
		s.changeOrder()
		s.act()
		switch s.rng.IntN(400) {
		case 0:
			s.restart(s.t)
		case 1:
			s.layout.Compact = !s.layout.Compact
			s.act()
			s.layout.Compact = !s.layout.Compact
		}
	}
}

// Verifies: SR-16, SR-17, SR-37.
func TestEveryRightAnswerIsPassedAndNoOther(t *testing.T) {
	t.Parallel()
	all := map[way]bool{}
	for n := range 8 {
		layout := cab.Layout{Compact: n%2 == 0, Words: n%3 == 0}
		layout.Language = cab.Language(n / 2)
		s := session{newBench(cab.Dial180, layout), t, rand.New(rand.NewPCG(uint64(n), 5)), standing(), all}
		if eachCabSendsEverything {
			s.sent = map[way]bool{}
		}
		s.run(randomPresses)
		if eachCabSendsEverything || n == 7 {
			s.requireEveryWay()
		}
	}
}

func (s *session) requireEveryWay() {
	for kind := etcs.NoEntry; kind <= etcs.LastEntryKind; kind++ {
		byKey, byTouch := s.sent[way{kind, false}], s.sent[way{kind, true}]
		if !byKey && !byTouch || eachCabSendsEverything && byKey != byTouch {
			s.t.Errorf("%+v: %q was sent by key: %t, by touch: %t", s.layout, kind, byKey, byTouch)
		}
		if kind != etcs.NoEntry && kind.String() != entryKind(kind).String() {
			s.t.Errorf("the guard calls %q %q", kind, entryKind(kind))
		}
	}
}

// typeIn presses keys a second apart, and gives the first objection. A carriage return is Enter.
func (b *bench) typeIn(order *etcs.Order, keys string) *Objection {
	for _, c := range keys {
		b.now += time.Second
		key := map[rune]board.Key{'\r': board.Enter, ' ': board.NoKey}[c]
		if c > ' ' {
			key = board.Key(c)
		}
		if o := b.show(order, order, key); o != nil {
			return o
		}
	}
	return nil
}

// restart shows the failure picture for a cycle, after which the cab has forgotten everything.
func (b *bench) restart(t *testing.T) {
	t.Helper()
	b.state, b.answer = cab.State{}, etcs.Answer{}
	if _, o := b.Inspect(nil, b.answer.AppendAs(nil, etcs.Newest)); o != nil {
		t.Fatal(o)
	}
}

// Verifies: SR-17.
func TestEachWrongAnswerIsNamed(t *testing.T) {
	override := etcs.DriverEntry{Number: 1, Kind: etcs.SelectOverride}
	for want, c := range map[string]struct {
		keys   string
		key    board.Key
		change func(*etcs.Answer)
	}{
		"has not pressed that button": {" G", 'W', func(a *etcs.Answer) { a.Entry = override }},
		"has pressed start":           {" M", 'S', func(a *etcs.Answer) { a.Entry = override }},
		"other values":                {" MT\r\r\r", board.Enter, func(a *etcs.Answer) { a.Entry.Train.Brakes++ }},
		"the EVC waits for 1":         {" O", 'E', func(a *etcs.Answer) { a.Entry.Number++ }},
		"repeats entry 1":             {" MS", board.NoKey, func(a *etcs.Answer) { a.Entry = override }},
		"sends shunting, and":         {" M", 'H', func(a *etcs.Answer) { a.Entry = etcs.DriverEntry{Number: 1, Kind: etcs.SelectShunting} }},
		"unknown kind 99":             {" ", board.NoKey, func(a *etcs.Answer) { a.Entry = etcs.DriverEntry{Number: 1, Kind: 99} }},
		"cannot be read":              {" ", board.NoKey, func(a *etcs.Answer) { a.Status.Mode = etcs.DMISafe }},
	} {
		b, order := newBench(cab.Dial180, cab.Layout{}), standing()
		if o := b.typeIn(order, c.keys); o != nil {
			t.Fatal(o)
		}
		b.now, b.tamper = b.now+time.Second, c.change
		if o := b.show(order, order, c.key); o == nil || !strings.Contains(o.Error(), want) {
			t.Errorf("want %q, got %v", want, o)
		}
	}
}

// Verifies: SR-16, SR-17.
func TestAPressAccountsForOneAnswerOnly(t *testing.T) {
	b, order := newBench(cab.Dial180, cab.Layout{}), standing()
	if o := b.typeIn(order, " OE  "); o != nil {
		t.Fatal(o)
	}
	order.EntryTaken++
	b.tamper = func(a *etcs.Answer) { a.Entry = etcs.DriverEntry{Number: 2, Kind: etcs.SelectOverride} }
	if b.typeIn(order, " ") == nil {
		t.Error("one press selects Override twice")
	}
}

func TestAKeyThatOnlyTheCoreWasGivenIsAnError(t *testing.T) {
	b := newBench(cab.Dial180, cab.Layout{})
	_ = b.typeIn(braking(), " ")
	c := b.cycle
	c.Key = 'M'
	b.Begin(c)
	if _, o := b.Inspect(&b.cells, nil); o == nil || o.Item != "answer" {
		t.Error(o)
	}
}

// Verifies: SR-17.
func TestAnEntryThatARestartCutsShortIsReportedOnceUnlessTheEVCHasIt(t *testing.T) {
	for taken, want := range []string{"override", ""} {
		b, order := newBench(cab.Dial180, cab.Layout{}), standing()
		_ = b.typeIn(order, " OE")
		b.restart(t)
		order.EntryTaken = uint32(taken)
		if o := b.typeIn(order, " "); o != nil || b.Unconfirmed() != want {
			t.Errorf("%d taken: %v, or no report of %q", taken, o, want)
		}
		if o := b.typeIn(order, " MS "); o != nil || b.Unconfirmed() != "" || b.answer.Entry.Kind != etcs.SelectStart {
			t.Errorf("%d taken, and then %+v: %v", taken, b.answer.Entry, o)
		}
	}
}

func TestAGuardThatWasSwitchedOffRaisesNoFalseAlarm(t *testing.T) {
	b, order := newBench(cab.Dial180, cab.Layout{}), standing()
	b.off = true
	_ = b.typeIn(order, " OE")
	b.off = false
	if o := b.typeIn(order, " "); o != nil || b.answer.Entry.Kind != etcs.SelectOverride {
		t.Errorf("%v, %+v", o, b.answer.Entry)
	}
}

func TestPressesWaitInOrderUpToTheirLimit(t *testing.T) {
	var p Presses
	for n := range PressesMax + 1 {
		if p.Add(Press{Key: board.Key(n + 1)}) != (n < PressesMax) {
			t.Errorf("press %d", n)
		}
	}
	for n := range PressesMax + 1 {
		if key := p.Next().Key; int(key) != (n+1)%(PressesMax+1) {
			t.Errorf("press %d is %d", n, key)
		}
	}
	if !p.Add(Press{}) {
		t.Error("an empty record has no room")
	}
}

func TestNoFlippedBitMakesAValidFlag(t *testing.T) {
	for _, f := range []Flag{FlagOf(false), FlagOf(true)} {
		for bit := range 32 {
			if !f.Valid() || (f ^ 1<<bit).Valid() || (f^1<<bit).Mended() != f {
				t.Errorf("%#x, bit %d", f, bit)
			}
		}
	}
}
