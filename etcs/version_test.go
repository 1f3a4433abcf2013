package etcs

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

// fillZeros gives every number and flag that is zero a value, so that no field can escape the codec.
func fillZeros(v reflect.Value, next *uint64) {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		for i := range v.NumField() {
			fillZeros(v.Field(i), next)
		}
	case kind == reflect.Array:
		for i := range v.Len() {
			fillZeros(v.Index(i), next)
		}
	case !v.IsZero():
	case kind == reflect.Bool:
		v.SetBool(true)
	default:
		*next = *next%250 + 1
		v.Set(reflect.ValueOf(*next).Convert(v.Type()))
	}
}

func fullOrderV2() Order {
	o := fullOrder()
	p := &o.Info.Planning
	p.MoreSpeedChangeCount, p.MoreGradientCount = uint8(len(p.MoreSpeedChanges)), uint8(len(p.MoreGradients))
	p.SignCount, o.Info.Stored.VBCCount = MaxPlannedSigns, MaxVBCs
	fillZeros(reflect.ValueOf(&o).Elem(), new(uint64))
	return o
}

func fullAnswerV2() Answer {
	a := fullAnswer()
	fillZeros(reflect.ValueOf(&a).Elem(), new(uint64))
	return a
}

func TestOrderOfVersion2(t *testing.T) {
	checkCodec(t, fullOrderV2(), "testdata/order-v2.hex", MaxOrderBytesV2)
	if size := unsafe.Sizeof(Order{}); size > 1800 {
		t.Errorf("an order takes %d bytes, and each channel copies it in each cycle", size)
	}
}

func TestAnswerOfVersion2(t *testing.T) {
	checkCodec(t, fullAnswerV2(), "testdata/answer-v2.hex", MaxAnswerBytesV2)
}

func TestVersion2BeginsWithTheLayoutOfVersion1(t *testing.T) {
	o, a := fullOrder(), fullAnswer()
	if !slices.Equal(o.Append(nil)[1:], o.AppendAs(nil, Version2)[1:MaxOrderBytes]) ||
		!slices.Equal(a.Append(nil)[1:], a.AppendAs(nil, Version2)[1:MaxAnswerBytes]) {
		t.Error("the front parts differ")
	}
}

func asVersion1(t *testing.T, o Order) Order {
	t.Helper()
	var got Order
	err := got.Decode(o.Append(nil))
	if o.Restrict(Version1); err != nil || got != o {
		t.Fatalf("version 1 does not decode to the restricted order: %v", err)
	}
	return got
}

func TestVersion1StandsByInAModeThatItLacks(t *testing.T) {
	for mode := AD; mode <= NL; mode++ {
		o := fullOrderV2()
		o.Info.Mode = mode
		if got := asVersion1(t, o); got.InCharge || got.Request.ID != 0 || got.Info.Permitted != 0 {
			t.Errorf("in %s a DMI without that symbol is in charge, or has limits", mode)
		}
	}
}

func TestVersion1SaysNothingFalse(t *testing.T) {
	o := fullOrderV2()
	o.Info.Mode, o.Info.Mission.Level, o.Request.Kind = SH, Level0, AckLevel
	got := asVersion1(t, o)
	if m := got.Info.Mission; m.Level != 0 || m.Valid.Has(EnterLevel) || got.Info.Override {
		t.Errorf("level %d, valid %b, override %t", m.Level, m.Valid, got.Info.Override)
	}
	if want := (AckRequest{ID: 9, Kind: AckText, Text: o.Request.Text}); got.Request != want || !got.InCharge {
		t.Errorf("the request became %+v", got.Request)
	}
	for _, entry := range []DriverEntry{{Number: 1, Kind: SelectNonLeading}, {Number: 1, Kind: EnterLevel, Level: LevelNTC}} {
		a := Answer{Entry: entry}
		if err := a.Decode(a.Append(nil)); err != nil || a.Entry != (DriverEntry{}) {
			t.Errorf("%+v became %+v, %v", entry, a.Entry, err)
		}
	}
}

func TestVersion1CannotCarryNewValues(t *testing.T) {
	for field, order := range map[string]Order{
		"Mode":          {Info: CyclicInfo{Mode: AD}},
		"Request.Kind":  {Request: AckRequest{Kind: AckLevel}},
		"Mission.Level": {Info: CyclicInfo{Mission: Mission{Level: Level0}}},
		"Override":      {Info: CyclicInfo{Mode: SH, Override: true}},
	} {
		c := coder{data: []byte{1, orderType}}
		c.orderV1(&order)
		if !errors.Is(order.Decode(c.data), ErrMalformed) || !strings.Contains(ExplainOrder(c.data), "value of "+field) {
			t.Errorf("%s has gained a meaning in version 1: %q", field, ExplainOrder(c.data))
		}
	}
	for field, entry := range map[string]DriverEntry{"Entry.Kind": {Kind: SelectEngageATO}, "Entry.Level": {Level: Level0}} {
		c, answer := coder{data: []byte{1, answerType}}, Answer{Entry: entry}
		c.answerV1(&answer)
		if !errors.Is(answer.Decode(c.data), ErrMalformed) || !strings.Contains(ExplainAnswer(c.data), "value of "+field) {
			t.Errorf("%s has gained a meaning in version 1: %q", field, ExplainAnswer(c.data))
		}
	}
}

func speedAt(p *Planning, at Metres) Speed {
	speed := p.Ceiling
	for i := 0; i < p.SpeedChangeTotal() && p.SpeedChangeAt(i).Distance <= at; i++ {
		speed = p.SpeedChangeAt(i).Speed
	}
	return speed
}

func slopeBefore(p *Planning, at Metres) Permille {
	for i := range p.GradientTotal() {
		if g := p.GradientAt(i); g.End >= at {
			return g.Slope
		}
	}
	return MaxGradient + 1
}

func TestACondensedPlanningIsNeverLessRestrictive(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		o := Order{Info: CyclicInfo{Mode: FS, Planning: Planning{Ceiling: 1000}}}
		p := &o.Info.Planning
		var changes []SpeedChange
		var gradients []Gradient
		for range 1 + rng.IntN(90) {
			changes = append(changes, SpeedChange{p.Authority + 1, Speed(50 + 50*rng.IntN(30))})
			p.Authority += Metres(2 + rng.IntN(500))
			gradients = append(gradients, Gradient{p.Authority, Permille(rng.IntN(61) - 30)})
		}
		p.SetSpeedChanges(slices.Clone(changes))
		p.SetGradients(slices.Clone(gradients))
		if p.Condensed != (len(changes) > MaxSpeedChangesV2) {
			t.Fatalf("%d changes, condensed: %t", len(changes), p.Condensed)
		}
		old := asVersion1(t, o).Info.Planning
		for i, change := range changes {
			for _, shown := range []*Planning{p, &old} {
				if speedAt(shown, change.Distance) > change.Speed || slopeBefore(shown, gradients[i].End) > gradients[i].Slope {
					t.Fatalf("%v or %v is hidden in %+v", change, gradients[i], *shown)
				}
			}
		}
	}
}

func TestSignsThatAskTheDriverToActGoLast(t *testing.T) {
	signs := make([]PlannedSign, 20)
	for i := range signs {
		signs[i] = PlannedSign{Metres(i), Sign{Condition: NeutralSection, Manual: i == 19}}
	}
	var p Planning
	if p.SetSigns(signs); !p.Condensed || p.Signs[10].Distance != 10 || p.Signs[11].Distance != 19 {
		t.Errorf("kept %v", p.Signs)
	}
}

func TestEveryPhraseFitsAndGivesItsNameBack(t *testing.T) {
	for p := Phrase(1); p <= LastPhrase; p++ {
		text := p.Text("PZB")
		name := p.Name(&text)
		if text.Len() == 0 || len(p.String())+2 > MaxTextLength+1 || (name == nil) != (text.String() == p.String()) ||
			name != nil && !slices.Equal(name, []uint16{'P', 'Z', 'B'}) {
			t.Errorf("phrase %d is %q, with the name %v", p, text, name)
		}
	}
}
