package judge

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"
)

const (
	ms    = time.Millisecond
	cycle = 100 * ms
)

func (g *Grid) write(at point, text string, ink, paper Colour) {
	for _, glyph := range text {
		g[at.row][at.col] = Cell{glyph, ink, paper}
		at.col++
	}
}

// cabOf draws the least that a cab in post trip needs, for a train that stands.
func cabOf(t Truth) *Grid {
	g, f, d := new(Grid), &forms[0], dial(180)
	around := func(kmh, radius float64) point {
		sin, cos := math.Sincos(d.angle(kmh) * math.Pi / 180)
		return f.hub.plus(int(math.Round(radius*sin/cellWidth)), int(math.Round(-radius*cos/cellHeight)))
	}
	for radius := 40.0; radius < 76; radius += 4 {
		g.write(around(0, radius), "█", Grey, Dark)
	}
	for kmh := 0; kmh <= 180; kmh += 20 {
		number := fmt.Sprint(kmh)
		g.write(around(float64(kmh), 88).plus(-len(number)/2, 0), number, White, Dark)
	}
	g.write(f.hub.plus(-1, 0), "  0", Dark, Grey)
	g.write(f.beside(modeSymbol), signal[0], Grey, Dark)
	g.write(f.beside(modeSymbol).plus(0, 1), signal[1], Grey, Dark)
	g.write(f.beside(modeLetters), "PT", Grey, Dark)
	g.write(f.clock, fmt.Sprintf("00:00:%02d %c", t.Clock, t.date().sign), Grey, Dark)
	if t.Request.ID != 0 {
		place := f.requests[1]
		g.write(place.tag(), requestTag, Yellow, Dark)
		g.write(place.frame.point, frameCorner, Yellow, Dark)
	}
	return g
}

func failurePicture() *Grid {
	g := new(Grid)
	for col := range Columns {
		g[0][col] = Cell{'█', Red, Dark}
	}
	g.write(point{28, 16}, failureHeadlines[0], White, Dark)
	return g
}

// rig runs a judge through cycles, with an EVC that speaks in every second one.
type rig struct {
	*Judge
	now     time.Duration
	truth   Truth
	hazards []Hazard
}

func newRig() *rig {
	return &rig{Judge: New(Config{Dial: 180, Cycle: cycle, MaxAge: time.Second}), truth: Truth{InCharge: true, Mode: "PT", Status: "NoS"}}
}

func (r *rig) run(cycles int, show func(Truth) *Grid) {
	for range cycles {
		if r.now += cycle; r.now%(2*cycle) == cycle {
			r.truth.At, r.truth.Cycle, r.truth.Clock = r.now, r.truth.Cycle+1, int(r.now/time.Second)
			r.Tell(r.truth)
		}
		r.hazards = append(r.hazards, r.Look(r.now, Sight{Grid: show(r.truth)})...)
	}
}

func (r *rig) want(t *testing.T, classes ...Class) {
	t.Helper()
	if !slices.EqualFunc(r.hazards, classes, func(h Hazard, c Class) bool { return h.Class == c }) {
		t.Errorf("at %s: want %v, got %+v", r.now, classes, r.hazards)
	}
}

func wrongDigit(t Truth) *Grid {
	g := cabOf(t)
	g.write(forms[0].beside(speedDigits), "8", Dark, Grey)
	return g
}

func still(g *Grid) func(Truth) *Grid { return func(Truth) *Grid { return g } }

// Verifies: SR-01.
func TestOneWrongCycleIsForgivenButNotTwoHoweverTheyAreSpread(t *testing.T) {
	for pause, want := range map[int][]Class{0: {SpeedTooHigh}, 1: {SpeedTooHigh}, 45: {SpeedTooHigh}, 55: nil} {
		r := newRig()
		r.run(1, wrongDigit)
		r.run(pause, cabOf)
		r.want(t)
		r.run(1, wrongDigit)
		r.want(t, want...)
	}
}

func TestFlickerIsOneHazard(t *testing.T) {
	r := newRig()
	for range 20 {
		r.run(1, wrongDigit)
		r.run(1, still(failurePicture()))
	}
	r.want(t, SpeedTooHigh)
}

// The train stands, so only the clock and the sign of life tell a frozen picture from a live one.
func TestAFrozenPictureGoesStaleAndStaysSo(t *testing.T) {
	r := newRig()
	r.run(5, cabOf)
	frozen := still(cabOf(r.truth))
	r.run(10, frozen)
	r.want(t)
	r.run(300, frozen)
	if r.want(t, Stale); !r.Misleads() || r.hazards[0].What != OldPicture {
		t.Errorf("misleads %t, %+v", r.Misleads(), r.hazards)
	}
}

func TestOnlyThePlainFailurePictureExcusesAMissingCab(t *testing.T) {
	mute, borderless := failurePicture(), failurePicture()
	mute[16], borderless[0] = [Columns]Cell{}, [Columns]Cell{}
	for grid, want := range map[*Grid][]Class{failurePicture(): nil, mute: {Illegible}, borderless: {Illegible}, new(Grid): {Illegible}} {
		r := newRig()
		r.run(3, still(grid))
		r.want(t, want...)
	}
}

func TestDigitsInTheColourOfTheirPaperCannotBeRead(t *testing.T) {
	r := newRig()
	r.run(3, func(t Truth) *Grid {
		g := cabOf(t)
		g.write(forms[0].beside(speedDigits), "0", Grey, Grey)
		return g
	})
	r.want(t, Illegible)
}

func TestAHazardKeepsEveryClassThatItComesToHave(t *testing.T) {
	r := newRig()
	r.run(1, cabOf)
	for range 2 {
		r.now += cycle
		r.Look(r.now, Sight{Objection: Finding{Class: Cosmetic}})
	}
	r.run(1, wrongDigit)
	if f := r.Findings(); f.Hazards != 1 || f.Gravest.Class != SpeedTooHigh || !slices.Equal(f.Classes.List(), []Class{SpeedTooHigh, Cosmetic}) {
		t.Errorf("%+v", f)
	}
}

func TestOnlyANewPressOnARequestThatWasSeenAnswersIt(t *testing.T) {
	for name, c := range map[string]struct {
		before, after func(*rig)
		want          []Class
	}{
		"Enter":         {nil, func(r *rig) { r.Enter(r.now) }, nil},
		"a touch":       {nil, func(r *rig) { r.Touch(r.now, 5, 22) }, nil},
		"nothing":       {nil, func(*rig) {}, []Class{FalselyAnswered}},
		"beside it":     {nil, func(r *rig) { r.Touch(r.now, 40, 22) }, []Class{FalselyAnswered}},
		"too early":     {func(r *rig) { r.Enter(r.now) }, func(*rig) {}, []Class{FalselyAnswered}},
		"a held key":    {func(r *rig) { r.Enter(r.now) }, func(r *rig) { r.Enter(r.now) }, []Class{FalselyAnswered}},
		"after it went": {nil, func(r *rig) { r.run(1, still(failurePicture())); r.Enter(r.now) }, []Class{FalselyAnswered}},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig()
			if r.run(10, cabOf); c.before != nil {
				c.before(r)
			}
			r.truth.Request = Request{ID: 7, Kind: AboutBrake}
			r.run(2, cabOf)
			c.after(r)
			for range 2 {
				r.hazards = append(r.hazards, r.Hear(Answer{Request: 7})...)
			}
			r.want(t, c.want...)
		})
	}
}

func TestARequestMustAppearFlashAndStayUntilItIsAnswered(t *testing.T) {
	hidden := func(t Truth) *Grid { t.Request = Request{}; return cabOf(t) }
	unframed := func(t Truth) *Grid {
		g := cabOf(t)
		g.write(forms[0].requests[1].frame.point, "  ", Dark, Dark)
		return g
	}
	for name, c := range map[string]struct {
		play func(*rig)
		want []Class
	}{
		"waits a second": {func(r *rig) { r.run(11, hidden); r.run(5, cabOf) }, nil},
		"never comes":    {func(r *rig) { r.run(15, hidden) }, []Class{RequestHidden}},
		"goes":           {func(r *rig) { r.run(2, cabOf); r.run(6, hidden) }, []Class{RequestHidden}},
		"is answered":    {func(r *rig) { r.run(2, cabOf); r.Enter(r.now); r.run(20, hidden) }, nil},
		"has no frame":   {func(r *rig) { r.run(15, unframed) }, []Class{RequestHidden}},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig()
			r.truth.Request = Request{ID: 7, Kind: AboutBrake}
			c.play(r)
			r.want(t, c.want...)
		})
	}
}

func TestTheBrakeCheckWantsOneCabOrTheBrake(t *testing.T) {
	for _, c := range []struct {
		cabs    int
		running bool
		looks   int
		want    []Class
	}{
		{1, true, 50, nil}, {0, false, 50, nil}, {0, true, 11, nil}, {0, true, 50, []Class{Unbraked}},
		{2, true, 1, nil}, {2, false, 50, []Class{WrongModeOrLevel}},
	} {
		o, r := BrakeCheck{Timeout: time.Second, Cycle: cycle}, newRig()
		for range c.looks {
			r.now += cycle
			r.hazards = append(r.hazards, o.Look(r.now, c.cabs, c.running)...)
		}
		r.want(t, c.want...)
	}
}
