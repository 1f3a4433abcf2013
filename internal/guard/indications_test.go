package guard

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/etcs"
)

func everyCab() (layouts []cab.Layout) {
	for n := range 8 {
		layouts = append(layouts, cab.Layout{Compact: n%2 == 0, Preferences: cab.Preferences{Language: cab.Language(n / 2)}})
	}
	return layouts
}

func tell(o *etcs.Order, phrase etcs.Phrase) {
	m := &o.Info.Messages
	m.List[m.Count] = etcs.Message{Important: true, Phrase: phrase, Text: phrase.Text("Olten")}
	m.Count++
}

// addObjects gives an order random symbols and texts.
func addObjects(rng *rand.Rand, o *etcs.Order) {
	i, n, coin := &o.Info, &o.Info.Indicators, func() bool { return rng.IntN(2) == 0 }
	i.Override, n.Slippery, n.ReversingPermitted, n.BMMInhibited, n.TrackAheadFree = coin(), coin(), coin(), coin(), coin()
	n.Announced = oneOf(rng, 0, 0, etcs.Level0, etcs.Level1, etcs.Level2, etcs.LevelNTC)
	for place := range n.Signs {
		n.Signs[place] = etcs.Sign{Condition: etcs.Condition(rng.IntN(int(etcs.LevelCrossing) + 1)), Manual: coin()}
	}
	if i.Mode == etcs.LS {
		n.LowestSpeed = upTo(rng, 4000)
	}
	i.ATO.Status, i.Stored.VBCCount = etcs.ATOStatus(rng.IntN(3)), uint8(rng.IntN(etcs.MaxVBCs+1))
	for range rng.IntN(etcs.MaxMessages + 1) {
		tell(o, etcs.Phrase(1+rng.IntN(int(etcs.LastPhrase))))
		m := &i.Messages.List[i.Messages.Count-1]
		m.Important, m.Clock = coin(), etcs.Clock(rng.IntN(int(etcs.Day)))
		if rng.IntN(4) == 0 {
			m.Phrase, m.Text = 0, etcs.NewText(oneOf(rng, "Ωμέγα", "a"+strings.Repeat(" ", 38)+"b", strings.Repeat(" ", 40)))
		}
	}
	if i.Messages.Count == etcs.MaxMessages {
		i.Messages.Omitted = uint8(rng.IntN(120))
	}
}

// Verifies: SR-37.
func TestEveryWrongIndicationIsRefusedInEveryCab(t *testing.T) {
	t.Parallel()
	type info = etcs.CyclicInfo
	crossing := etcs.Sign{Condition: etcs.LevelCrossing}
	for want, changes := range map[string][]func(*info){
		"symbols": {
			func(i *info) { i.Override = true },
			func(i *info) { i.Indicators.Slippery = true },
			func(i *info) { i.Indicators.ReversingPermitted = true },
			func(i *info) { i.Indicators.TrackAheadFree = true },
			func(i *info) { i.Indicators.Signs[0] = crossing },
			func(i *info) { i.Indicators.Signs[1] = crossing },
			func(i *info) { i.Indicators.Signs[2] = crossing },
			func(i *info) { i.Indicators.Direction = etcs.Backward },
			func(i *info) { i.Indicators.Direction = 0 },
			func(i *info) { i.Indicators.Announced = etcs.LevelNTC },
			func(i *info) { i.Indicators.Announced = 0 },
		},
		"lowest supervised speed": {
			func(i *info) { i.Indicators.LowestSpeed += 10 }, func(i *info) { i.Indicators.LowestSpeed = 0 },
		},
		"texts": {
			func(i *info) { i.Messages = etcs.Messages{} },
			func(i *info) { i.Messages.Count-- },
			func(i *info) { i.Messages.Count, i.Messages.List[0] = 1, i.Messages.List[1] },
			func(i *info) {
				i.Messages.List[0].Phrase, i.Messages.List[0].Text = etcs.TextEnteringOS, etcs.TextEnteringOS.Text("")
			},
		},
	} {
		for n, change := range changes {
			right := braking()
			right.Info.Indicators = etcs.Indicators{Direction: etcs.Forward, Announced: etcs.Level1, LowestSpeed: 800}
			tell(right, etcs.TextEnteringFS)
			tell(right, etcs.TextNextStop)
			other := *right
			change(&other.Info)
			for _, layout := range everyCab() {
				if got := refusals(layout, right, &other); got != [2]string{want, want} {
					t.Errorf("%s, change %d, %+v: %q", want, n, layout, got)
				}
			}
		}
	}
}

// refusals draws each of two orders for the other, and gives the items that the guard objects to.
func refusals(layout cab.Layout, a, b *etcs.Order) (items [2]string) {
	for n, pair := range [][2]*etcs.Order{{a, b}, {b, a}} {
		if o := newBench(cab.Dial180, layout).show(pair[0], pair[1], board.NoKey); o != nil {
			items[n] = o.Item
		}
	}
	return items
}

// Verifies: SR-16, SR-37.
func TestATranslatedRequestMustHaveItsOwnWording(t *testing.T) {
	t.Parallel()
	asks := func(p etcs.Phrase) *etcs.Order {
		o := braking()
		o.Request = etcs.AckRequest{ID: 7, Kind: etcs.AckText, Phrase: p, Text: p.Text("PZB")}
		return o
	}
	for p := etcs.Phrase(1); p <= etcs.LastPhrase; p++ {
		for _, layout := range everyCab() {
			b := newBench(cab.Dial180, layout)
			if o := b.show(asks(p), asks(p), board.NoKey); o != nil {
				t.Errorf("%q, %+v: %v", p, layout, o)
			}
			if b.show(asks(p%etcs.LastPhrase+1), asks(p), board.NoKey) == nil {
				t.Errorf("%q, %+v: the next phrase passes for it", p, layout)
			}
		}
	}
}

// Verifies: SR-37.
func TestDataViewMustShowTheTrainDataOfTheEVC(t *testing.T) {
	for n, change := range []func(*etcs.CyclicInfo){
		func(i *etcs.CyclicInfo) { i.Mission.Train.Brakes += 10 },
		func(i *etcs.CyclicInfo) { i.Mission.Valid = 0 },
		func(i *etcs.CyclicInfo) { i.Stored.Details.Airtight = true },
	} {
		for _, layout := range everyCab() {
			b, other := newBench(cab.Dial180, layout), standing()
			change(&other.Info)
			right := b.typeIn(standing(), " D")
			if o := b.show(other, standing(), board.NoKey); right != nil || o == nil || o.Item != "train data" {
				t.Errorf("change %d, %+v: %v, and then %v", n, layout, right, o)
			}
		}
	}
}

func TestADialThatLacksANumberIsRefused(t *testing.T) {
	b := newBench(cab.Dial180, cab.Layout{})
	_ = b.show(braking(), braking(), board.NoKey)
	for _, f := range dial().face {
		if at := 10*board.Columns + 24 + f.offset; f.x < 0 && isDigit(b.cells[at]) {
			b.cells[at] = ' '
		}
	}
	if _, o := b.Inspect(&b.cells, nil); o == nil || o.Item != "needle" {
		t.Error(o)
	}
}

func TestExplainListsTheMainItemsAndAnyOtherThatIsWrong(t *testing.T) {
	b, sent := newBench(cab.Dial180, cab.Layout{}), braking()
	sent.Info.Override = true
	_ = b.show(braking(), sent, board.NoKey)
	lines := b.Explain(&b.cells)
	if want := (Objection{"symbols", `no "Override"`, `"Override"`}); len(lines) != mainItems+1 || lines[mainItems] != want {
		t.Error(lines)
	}
}
