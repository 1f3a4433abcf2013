package cab

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"unicode"
	"unsafe"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

func TestButtonsOfTheDefaultWindow(t *testing.T) {
	for _, c := range []struct{ key, label, before, after string }{
		{"M", "Main", "!Start", "Start"},
		{"O", "Over", "!EOA", "EOA"},
		{"D", "Data", "!4711", "4711"},
		{"P", "Spec", "!Toggle", "Toggle limits"},
		{"G", "Set.", "!words", "Status in words"},
		{"+", "+]", "4000─", "!4000─"},
		{"-", "-]", "!8000─", "8000─"},
		{"↓", "▼", "Entering FS", "!Entering FS"},
	} {
		for i := range 4 {
			info := braking()
			post(&info.Messages, etcs.Message{Text: etcs.NewText("One more")})
			r := newRig(layouts[i%2], info)
			r.expect(t, c.before)
			if i < 2 {
				r.typeIn(c.key)
			} else {
				r.click(t, []string{strings.Replace(c.label, "]", " ]", 1), c.label}[i%2])
			}
			r.expect(t, c.after)
		}
	}
}

func TestZoomAndScrollingStopAtTheirEnds(t *testing.T) {
	r := newRig(Layout{Compact: true}, braking())
	r.typeIn("-----↓↓↓↓↓")
	r.expect(t, "32000─", "Runaway movement", "protected", "!Entering FS")
	r.typeIn("++++++++↑↑↑↑↑")
	r.expect(t, " 1000─", "!2000─", "Entering FS", "!protected")
}

func TestSwitches(t *testing.T) {
	r := newRig(Layout{}, supervised(etcs.OS, etcs.TSM, etcs.WaS, 110))
	r.typeIn("GW")
	r.expect(t, "WARNING", "!max", "!480", "!4000")
	r.typeIn("PL")
	r.expect(t, "max 100", "target 60", "480", "4000")
	r.order.Info.Mode, r.order.Info.Override = etcs.SR, true
	r.step(board.NoKey)
	r.expect(t, "OVERRIDE", "!max", "!480") // A new mode hides the limits again.
}

func TestSpeedProfileNarrowsByQuarters(t *testing.T) {
	for _, c := range []struct {
		speeds []etcs.Speed // from 200, 400, 1000 and 2000 m on, under a ceiling of 160 km/h
		widths string       // at 100, 300, 500, 1500, 2500 and 3500 m, in quarters
	}{
		{[]etcs.Speed{1200, 1190, 790, 400}, "432110"},
		{[]etcs.Speed{1500, 1400, 1300, 400}, "433330"}, // a fourth reduction is not drawn
		{[]etcs.Speed{800, 1200, 400, 300}, "422220"},   // nor is one after an increase
	} {
		info := braking()
		info.Planning.SpeedChangeCount = 4
		for i, distance := range []etcs.Metres{200, 400, 1000, 2000} {
			info.Planning.SpeedChanges[i] = etcs.SpeedChange{Distance: distance, Speed: c.speeds[i]}
		}
		r := newRig(Layout{}, info)
		for i, row := range []int{16, 13, 11, 7, 4, 2} {
			light := 0
			for _, cell := range r.frame[row*board.Columns:][:board.Columns] {
				if cell.Background() == board.ProfileLight {
					light++
				}
			}
			if light != 3*int(c.widths[i]-'0') {
				t.Errorf("%v: row %d has %d light cells\n%s", c.speeds, row, light, r.text())
			}
		}
	}
}

func TestIndicationMarkerAndItsTargetAreYellow(t *testing.T) {
	info := supervised(etcs.FS, etcs.CSM, etcs.NoS, 90)
	info.Planning = braking().Planning
	info.Planning.Indication, info.Planning.IndicationTarget = 500, 756
	r := newRig(Layout{}, info)
	marker, target, other := r.frame[11*board.Columns+65], r.frame[10*board.Columns+59], r.frame[4*board.Columns+59]
	if marker.Foreground() != board.Yellow || !strings.Contains(r.line(11), "500─") ||
		target != board.NewCell('▼', board.Yellow, board.DarkBlue) || other != board.NewCell('▼', board.Grey, board.DarkBlue) {
		t.Errorf("marker %x, target %x, end of authority %x\n%s", marker, target, other, r.text())
	}
}

func randomText(rng *rand.Rand) (text etcs.Text) {
	for i := range 1 + rng.IntN(len(text)) {
		text[i] = []uint16{' ', '\n', 0x1b, 'w', 'w', 'w', 'w', 'w', 'w', 'w', 'w', 'w'}[rng.IntN(12)]
	}
	return text
}

// Verifies: SR-19.
func TestNoTextReachesBeyondItsArea(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 120 {
		plain, r := newRig(layouts[n%2], braking()), newRig(layouts[n%2], braking())
		for range etcs.MaxMessages {
			post(&r.order.Info.Messages, etcs.Message{Text: randomText(rng)})
		}
		plain.ask(1, etcs.AckText)
		r.ask(1, etcs.AckText)
		r.order.Request.Text = randomText(rng)
		plain.step(board.NoKey)
		r.step(board.NoKey)
		area := r.layout.places().messages
		for row := area.Row + 1; row < area.Row+3; row++ {
			copy(r.frame[row*board.Columns+area.Col+1:][:area.Width-2], plain.frame[row*board.Columns+area.Col+1:])
		}
		if r.frame != plain.frame {
			t.Fatalf("the texts changed more than two lines:\n%s", r.text())
		}
	}
}

func randomTrack(rng *rand.Rand) (p etcs.Planning) {
	step, slopes := 1+rng.Int32N(3000), int(etcs.MaxGradient)
	p.Ceiling, p.GradientCount, p.SpeedChangeCount = etcs.Speed(rng.IntN(6001)), etcs.MaxGradients, etcs.MaxSpeedChanges
	for i := range p.Gradients {
		p.Authority += etcs.Metres(rng.Int32N(step))
		p.Gradients[i] = etcs.Gradient{End: p.Authority, Slope: etcs.Permille(rng.IntN(2*slopes+1) - slopes)}
		p.SpeedChanges[i/2] = etcs.SpeedChange{Distance: p.Authority, Speed: etcs.Speed(1 + rng.IntN(6000))}
	}
	p.Indication, p.IndicationTarget = p.Gradients[3].End, p.Authority
	return p
}

// Verifies: SR-01.
func TestEveryCellIsWrittenForAnyTrackAndSpeeds(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 4))
	for n := range 400 {
		r := newRig(Layout{Compact: n%2 == 0, Words: n%3 == 0}, braking())
		info := &r.order.Info
		info.Planning, info.Status = randomTrack(rng), etcs.Status(1+n%4)
		for _, speed := range []*etcs.Speed{&info.Speed, &info.Permitted, &info.Intervention, &info.Target, &info.Release} {
			*speed = etcs.Speed(rng.IntN(1 + 1<<rng.IntN(13)))
		}
		in, dirty := r.update(board.Key("+-"[n/2%2])), board.Frame{}
		Draw(&r.frame, r.tables, &r.state, in)
		Draw(&dirty, r.tables, &r.state, in)
		if got, _ := Read(&dirty); dirty != r.frame || got != Expected(&r.order) {
			t.Fatalf("the picture depends on the one before, or reads %+v:\n%s", got, r.text())
		}
	}
}

func scramble[T any](rng *rand.Rand, value *T) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(value)), unsafe.Sizeof(*value))
	bytes[rng.IntN(len(bytes))] = byte(rng.Uint32())
}

// The test ends only if every cycle does.
func TestCorruptDataEndsInAPictureOrAPanic(t *testing.T) {
	t.Parallel()
	rng, tables := rand.New(rand.NewPCG(5, 6)), BuildTables(Dial180)
	intact, changed := newRig(Layout{}, braking()), 0
	for range 1000 {
		r, at := *intact, symbolsAt+rng.IntN(len(tables)-symbolsAt)
		r.tables = tables
		scramble(rng, &tables[at])
		scramble(rng, &r.state)
		scramble(rng, &r.order)
		func() {
			defer func() { _ = recover() }()
			r.step(board.Enter)
		}()
		if tables[at] = intact.tables[at]; r.frame != intact.frame {
			changed++
		}
	}
	if size := unsafe.Sizeof(State{}); changed == 0 || size > 320 {
		t.Errorf("%d pictures changed; the state has %d bytes", changed, size)
	}
}

// Verifies: SR-01.
func TestFailurePictureLeavesNothingOfTheLiveOne(t *testing.T) {
	for i, layout := range layouts {
		for cause := range CauseConfiguration + 2 {
			r, blank := newRig(layout, braking()), board.Frame{}
			FailurePicture(&r.frame, layout, Failure{Cause: cause, Progress: 200})
			FailurePicture(&blank, layout, Failure{Cause: cause, Progress: 200})
			r.expect(t, "DISPLAY ", cause.String())
			_, legible := Read(&r.frame)
			if legible || r.frame != blank || strings.ContainsFunc(strings.Replace(r.text(), "100 %", "", 1), unicode.IsDigit) {
				t.Errorf("%v shows too much:\n%s", cause, r.text())
			}
			if cause == CauseError {
				r.golden(t, []string{"full/", "compact/"}[i]+"failure", board.Columns, layout.Rows())
			}
		}
	}
}

func TestTheManualListsTheKeyOfEveryMenuButton(t *testing.T) {
	manual, err := os.ReadFile("../../docs/cab.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, keys := range []string{"", "M", "O", "P", "G"} {
		r := newRig(Layout{}, supervised(etcs.OS, etcs.CSM, etcs.NoS, 0))
		r.order.Info.Allowed = allEntries
		r.typeIn(keys)
		for i, cell := range r.frame[:len(r.frame)-2] {
			if key := cell.Glyph(); unicode.IsUpper(key) && r.frame[i+2].Glyph() == '┘' {
				if entry := "`" + strings.TrimSpace(keys+" "+string(key)) + "`"; !strings.Contains(string(manual), entry) {
					t.Errorf("docs/cab.md lacks %s", entry)
				}
			}
		}
	}
}

func TestALimitBeyondTheDialIsGivenInDigits(t *testing.T) {
	t.Parallel()
	r := newRig(layouts[0], braking())
	r.order.Info.Permitted = 180 * etcs.KmH
	if r.step(board.NoKey); r.shows("max ") {
		t.Errorf("the hook can show this limit:\n%s", r.text())
	}
	r.order.Info.Permitted, r.order.Info.Target = 300*etcs.KmH, 230*etcs.KmH
	r.step(board.NoKey)
	r.expect(t, "max 300", "target 230")
}
