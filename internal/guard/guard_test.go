package guard

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/link"
)

const cycle = 100 * time.Millisecond

var dials = []cab.DialRange{cab.Dial140, cab.Dial180, cab.Dial250, cab.Dial400}

var tables = sync.OnceValue(func() map[cab.DialRange][]board.Word {
	all := map[cab.DialRange][]board.Word{}
	for _, dial := range dials {
		all[dial] = cab.BuildTables(dial)
	}
	return all
})

// bench is a guard in front of the real drawing code.
type bench struct {
	*Guard
	dial   cab.DialRange
	layout cab.Layout
	state  cab.State
	cells  board.Frame
	now    time.Duration
	answer etcs.Answer
	tamper func(*etcs.Answer) // changes the answer before the guard reads it
	off    bool               // the guard only follows
}

func newBench(dial cab.DialRange, layout cab.Layout) *bench {
	return &bench{Guard: New(Config{DialKmH: int(dial), Cycle: cycle, Watchdog: 5 * cycle}), dial: dial, layout: layout}
}

// show has the cab draw one order, and the guard read that beside another.
func (b *bench) show(drawn, sent *etcs.Order, key board.Key) *Objection {
	b.now += cycle
	in := cab.Input{Now: b.now, Order: drawn, Layout: b.layout, Key: key, PressedAt: b.now}
	b.state.Update(in)
	cab.Draw(&b.cells, tables()[b.dial], &b.state, in)
	b.Begin(Cycle{
		Now: b.now, Sealed: link.Seal(nil, sent.AppendAs(nil, etcs.Newest), false),
		Expires: b.now + time.Second, Key: key, Press: Press{key, b.now},
		Compact: b.layout.Compact, Words: b.layout.Words,
	})
	answer := etcs.Answer{Status: etcs.DmiStatus{Mode: etcs.DMINormal, Live: true, Shown: drawn.Number}}
	answer.Reply, answer.Entry = b.state.Answer()
	if b.tamper != nil {
		b.tamper(&answer)
	}
	b.answer = answer
	if b.off {
		b.Follow(&b.cells, answer.AppendAs(nil, etcs.Newest))
		return nil
	}
	_, objection := b.Inspect(&b.cells, answer.AppendAs(nil, etcs.Newest))
	return objection
}

func braking() *etcs.Order {
	return &etcs.Order{InCharge: true, Info: etcs.CyclicInfo{
		Mode: etcs.FS, Monitoring: etcs.TSM, Status: etcs.IndS, Mission: etcs.Mission{Level: etcs.Level2},
		Speed: 1010, Permitted: 1200, Intervention: 1280, Target: 600, TargetDistance: 760,
	}}
}

// lastMode is the last mode that the cab draws.
const lastMode = etcs.NL

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

func upTo(rng *rand.Rand, most etcs.Speed) etcs.Speed { return etcs.Speed(rng.IntN(int(most) + 1)) }

// anyOrder makes a random order. Its values agree with each other wherever that affects the picture.
func anyOrder(rng *rand.Rand, top etcs.Speed) *etcs.Order {
	o := &etcs.Order{Number: rng.Uint32(), InCharge: rng.IntN(50) > 0}
	i := &o.Info
	i.Mode = oneOf(rng, etcs.FS, etcs.Mode(1+rng.IntN(int(lastMode))))
	i.Brake, i.Speed = etcs.Brake(rng.IntN(3)), upTo(rng, top+100)
	i.Mission.Level = oneOf(rng, 0, etcs.Level0, etcs.Level1, etcs.Level2, etcs.LevelNTC)
	i.Indicators = etcs.Indicators{
		SetSpeed: upTo(rng, top), Direction: etcs.Direction(rng.IntN(3)), TimeToIndication: uint8(rng.IntN(141)),
	}
	i.ATO.AdviceSpeed = upTo(rng, top)
	if modes[i.Mode].has(gauge|hooks|release) || i.Mode == etcs.UN {
		addLimits(rng, i, top)
		addTarget(rng, i)
	}
	if o.InCharge && rng.IntN(3) == 0 {
		o.Request = anyRequest(rng)
	}
	return o
}

func addLimits(rng *rand.Rand, i *etcs.CyclicInfo, top etcs.Speed) {
	i.Monitoring, i.Status = etcs.Monitoring(1+rng.IntN(3)), etcs.Status(rng.IntN(5))
	i.Permitted = upTo(rng, top+100)
	i.Intervention = i.Permitted + upTo(rng, 150)
	if i.Mode == etcs.SH || i.Mode == etcs.RV {
		i.Monitoring = etcs.CSM
	}
	if i.Mode == etcs.AD {
		i.Status = min(i.Status, etcs.WaS)
	}
	noTargets := slices.Contains([]etcs.Mode{etcs.SH, etcs.RV, etcs.LS}, i.Mode)
	i.Indicators.TargetInCSM = i.Monitoring == etcs.CSM && !noTargets && rng.IntN(3) == 0
}

func addTarget(rng *rand.Rand, i *etcs.CyclicInfo) {
	if i.Monitoring > etcs.CSM || i.Mode == etcs.RV || i.Indicators.TargetInCSM {
		i.TargetDistance = etcs.Metres(rng.IntN(1 << rng.IntN(18)))
	}
	if i.Monitoring == etcs.RSM || i.Monitoring == etcs.TSM && rng.IntN(3) == 0 {
		i.Release = 1 + upTo(rng, min(600, i.Intervention))
	} else if i.Monitoring == etcs.TSM || i.Indicators.TargetInCSM {
		i.Target = upTo(rng, i.Permitted)
	}
}

func anyRequest(rng *rand.Rand) etcs.AckRequest {
	const words = "A word or two, and then a few more of it"
	r := etcs.AckRequest{ID: 1 + rng.Uint32N(9), Kind: etcs.AckKind(1 + rng.IntN(int(etcs.AckLevel)))}
	switch r.Kind {
	case etcs.AckText:
		r.Text = etcs.NewText(words[:1+rng.IntN(len(words))])
	case etcs.AckMode:
		r.Mode = oneOf(rng, etcs.SR, etcs.OS, etcs.SH, etcs.TR, etcs.LS, etcs.UN, etcs.SN, etcs.RV)
	case etcs.AckLevel:
		r.Level = oneOf(rng, etcs.Level0, etcs.LevelNTC)
	}
	return r
}

// Verifies: SR-12, SR-37.
func TestEveryRightPictureIsPassedAndServesForTheSelfTest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range rightPictures {
		b := newBench(dials[rng.IntN(len(dials))], cab.Layout{Compact: rng.IntN(2) == 0, Words: rng.IntN(2) == 0})
		b.layout.Language, b.layout.Brightness = cab.Language(rng.IntN(4)), int8(rng.IntN(3)-1)
		order := anyOrder(rng, etcs.Speed(b.dial)*etcs.KmH)
		addObjects(rng, order)
		// The touch calls up the limits, Down scrolls the texts, and a letter opens a window.
		for _, key := range []board.Key{board.NoKey, board.Touch(24, 9), board.Down, oneOf(rng, board.Down, 'D', 'M')} {
			if objection := b.show(order, order, key); objection != nil {
				t.Fatalf("dial %d, %+v, key %d: %v\n%+v", b.dial, b.layout, key, objection, order.Info)
			}
			if before := b.cells; b.SelfTest(&b.cells) == nil || b.cells != before {
				t.Fatalf("dial %d, %+v: the self-test fails or leaves a trace\n%+v", b.dial, b.layout, order.Info)
			}
		}
	}
}

// Verifies: SR-37.
func TestEachWrongItemIsNamed(t *testing.T) {
	for want, changes := range map[string][]func(*etcs.Order){
		"speed":         {func(o *etcs.Order) { o.Info.Speed++ }, func(o *etcs.Order) { o.Info.Speed /= 2 }},
		"status colour": {func(o *etcs.Order) { o.Info.Status = etcs.WaS }},
		"permitted and target speed": {
			func(o *etcs.Order) { o.Info.Permitted += 50 }, func(o *etcs.Order) { o.Info.Permitted -= 50 },
			func(o *etcs.Order) { o.Info.Target += 100 },
			func(o *etcs.Order) { o.Info.Release, o.Info.Target = 300, 0 },
		},
		"distance to target": {func(o *etcs.Order) { o.Info.TargetDistance += 10 }},
		"level": {
			func(o *etcs.Order) { o.Info.Mission.Level = etcs.Level1 },
			func(o *etcs.Order) { o.Info.Mission.Level = 0 },
		},
		"brake symbol": {func(o *etcs.Order) { o.Info.Brake = etcs.ServiceBrake }},
		"freshness":    {func(o *etcs.Order) { o.Number++ }},
	} {
		for n, change := range changes {
			for _, dial := range dials[:3] {
				for _, layout := range []cab.Layout{{}, {Compact: true}} {
					other := braking()
					change(other)
					for _, pair := range [][2]*etcs.Order{{other, braking()}, {braking(), other}} {
						if o := newBench(dial, layout).show(pair[0], pair[1], board.NoKey); o == nil || o.Item != want {
							t.Errorf("%s, change %d, dial %d, %+v: %v", want, n, dial, layout, o)
						}
					}
				}
			}
		}
	}
}

func TestNoModeIsTakenForAnother(t *testing.T) {
	for drawn := etcs.SB; drawn <= lastMode; drawn++ {
		for sent := etcs.SB; sent <= lastMode; sent++ {
			in := func(mode etcs.Mode) *etcs.Order {
				return &etcs.Order{InCharge: true, Info: etcs.CyclicInfo{Mode: mode}}
			}
			o := newBench(cab.Dial180, cab.Layout{}).show(in(drawn), in(sent), board.NoKey)
			if (o == nil) != (drawn == sent) {
				t.Errorf("%s drawn for %s: %v", drawn, sent, o)
			}
		}
		if modes[drawn].symbol == "" {
			t.Errorf("the guard knows no symbol for %s", drawn)
		}
	}
}

// The digits are right, and the needle is that of another speed.
//
// Verifies: SR-37.
func TestANeedleThatIsFiveDegreesOffIsRefused(t *testing.T) {
	const off = 32 // tenths of a km/h are 5° on this dial
	b, hub := newBench(cab.Dial180, cab.Layout{}), 10*board.Columns+23
	for speed := etcs.Speed(off); speed < 1800-off; speed += 7 {
		for _, wrong := range []etcs.Speed{speed - off, speed + off} {
			order := &etcs.Order{InCharge: true, Info: etcs.CyclicInfo{Mode: etcs.SB, Speed: wrong}}
			_ = b.show(order, order, board.NoKey)
			cells := b.cells
			order.Info.Speed = speed
			_ = b.show(order, order, board.NoKey)
			copy(cells[hub:hub+3], b.cells[hub:])
			if _, o := b.Inspect(&cells, nil); o == nil || o.Item != "needle" {
				t.Fatalf("a needle at %d for %d: %v", wrong, speed, o)
			}
		}
	}
}

// Verifies: SR-37.
func TestNoNeedleAndNoHookIsMissedAtAnySpeed(t *testing.T) {
	b := newBench(cab.Dial180, cab.Layout{})
	for speed := etcs.Speed(30); speed <= 1800; speed += 5 {
		order := braking()
		order.Info.Speed, order.Info.Permitted, order.Info.Target, order.Info.Release = 1800-speed, speed, 0, 1800
		for what, radii := range map[string][2]float64{"needle": {30, 95}, "hook": {100, 120}} {
			_ = b.show(order, order, board.NoKey)
			right := b.cells
			for i, c := range b.cells {
				radius := math.Hypot(float64(8*(i%80-24)), float64(16*(i/80-10)))
				if Quadrants(c.Glyph()) != 0 && radius > radii[0] && radius < radii[1] {
					b.cells[i] = ' '
				}
			}
			if _, o := b.Inspect(&b.cells, nil); o == nil && (b.cells != right || what == "needle") {
				t.Fatalf("no %s at a limit of %d", what, speed)
			}
		}
	}
}

func TestTheFaceOfAnotherDialIsRefused(t *testing.T) {
	b := newBench(cab.Dial180, cab.Layout{})
	standing := &etcs.Order{InCharge: true, Info: etcs.CyclicInfo{Mode: etcs.SB}}
	for _, b.dial = range dials {
		if o := b.show(standing, standing, board.NoKey); (o == nil) != (b.dial == cab.Dial180) {
			t.Errorf("the face of %d km/h: %v", b.dial, o)
		}
	}
}

func asking(text string) *etcs.Order {
	o := braking()
	o.Request = etcs.AckRequest{ID: 7, Kind: etcs.AckText, Text: etcs.NewText(text)}
	return o
}

// Verifies: SR-16, SR-37.
func TestARequestMustComeInTimeAndStayUntilTheDriverAnswers(t *testing.T) {
	b, wind := newBench(cab.Dial180, cab.Layout{}), asking("High wind")
	for b.show(braking(), wind, board.NoKey) == nil {
		if b.now > requestDelay+2*cycle {
			t.Fatalf("a request was hidden for %v", b.now)
		}
	}
	for what, drawn := range map[string]*etcs.Order{
		"gone": braking(), "altered": asking("High wine"), "cut": asking("High"),
	} {
		b = newBench(cab.Dial180, cab.Layout{})
		if b.show(wind, wind, board.NoKey) != nil || b.show(drawn, wind, board.NoKey) == nil {
			t.Errorf("a request may be %s", what)
		}
	}
	if newBench(cab.Dial180, cab.Layout{}).show(wind, braking(), board.NoKey) == nil {
		t.Error("a request may be invented")
	}
}

// Verifies: SR-16.
func TestOnlyTheDriverAnswers(t *testing.T) {
	b, wind := newBench(cab.Dial180, cab.Layout{}), asking("High wind")
	for range 10 {
		_ = b.show(wind, wind, board.NoKey)
	}
	unpressed := (&etcs.Answer{Reply: etcs.AckReply{ID: 7}}).Append(nil)
	if _, o := b.Inspect(&b.cells, unpressed); o == nil || o.Item != "answer" {
		t.Errorf("without a press: %v", o)
	}
	o := b.show(wind, wind, board.Enter)
	if reply, _ := b.state.Answer(); o != nil || reply.ID != 7 {
		t.Errorf("with a press: %v, reply %v", o, reply)
	}
	if _, o := b.Inspect(nil, (&etcs.Answer{Status: etcs.DmiStatus{Mode: etcs.DMINormal, Live: true}}).Append(nil)); o == nil {
		t.Error("a good status may go out without a picture")
	}
}

// Verifies: SR-02, SR-22.
func TestNothingPassesOnADamagedShortOrOldMessage(t *testing.T) {
	b := newBench(cab.Dial180, cab.Layout{})
	_ = b.show(braking(), braking(), board.NoKey)
	good := b.cycle
	good.Sealed = append([]byte(nil), good.Sealed...)
	passes := func(change func(*Cycle)) bool {
		b.Begin(good)
		change(&b.cycle)
		_, o := b.Inspect(&b.cells, nil)
		return o == nil
	}
	if !passes(func(*Cycle) {}) ||
		passes(func(c *Cycle) { c.Now = c.Expires + 1 }) {
		t.Error("freshness is misjudged")
	}
	for bit := range 8 * len(good.Sealed) {
		if passes(func(c *Cycle) { c.Sealed[bit/8] ^= 1 << (bit % 8) }) ||
			passes(func(c *Cycle) { c.Sealed = c.Sealed[:bit/8] }) {
			t.Fatalf("damage at bit %d passes", bit)
		}
	}
}

func TestAnyBytesAreDecodedWithoutAPanic(t *testing.T) {
	rng, sent := rand.New(rand.NewPCG(3, 4)), asking("High wind")
	tell(sent, etcs.TextEnteringFS)
	whole := sent.AppendAs(nil, etcs.Newest)
	decoded := 0
	for range 20_000 {
		message := append([]byte(nil), whole[:rng.IntN(len(whole))+1]...)
		message[rng.IntN(len(message))] = byte(rng.Uint32())
		if new(order).decode(message) {
			decoded++
		}
	}
	if decoded == 0 || decoded == 20_000 {
		t.Errorf("%d were decoded", decoded)
	}
}

// Verifies: SR-12.
func TestTheSelfTestFindsEachCheckThatHasDied(t *testing.T) {
	b := newBench(cab.Dial180, cab.Layout{})
	for i := range items {
		undo := swap(&items[i].check, func(*reading) string { return "" })
		_ = b.show(braking(), braking(), board.NoKey)
		if b.SelfTest(&b.cells) != nil {
			t.Errorf("the check of the %s is dead, and the self-test passes", items[i].name)
		}
		undo()
	}
}

// BenchmarkInspectAtWorst has a full list of translated texts, and the train data in Data view.
func BenchmarkInspectAtWorst(b *testing.B) {
	g, order := newBench(cab.Dial180, cab.Layout{Preferences: cab.Preferences{Language: cab.Italian}}), braking()
	order.Info.Mission, order.Info.Stored = standing().Info.Mission, standing().Info.Stored
	for range etcs.MaxMessages {
		tell(order, etcs.TextUnsuitableAxleLoad)
	}
	_ = g.typeIn(order, " D")
	encoded := g.answer.AppendAs(nil, etcs.Newest)
	for b.Loop() {
		if _, o := g.Inspect(&g.cells, encoded); o != nil {
			b.Fatal(o)
		}
	}
}

func BenchmarkInspect(b *testing.B) {
	g := newBench(cab.Dial180, cab.Layout{})
	_ = g.show(braking(), braking(), board.NoKey)
	for b.Loop() {
		if _, o := g.Inspect(&g.cells, nil); o != nil {
			b.Fatal(o)
		}
	}
}
