package cab

import (
	"fmt"
	"math"
	"math/bits"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

// polar is a quadrant or dot of the full layout's dial.
type polar struct{ degrees, radius float64 }

// marks finds the quadrants and dots of one colour around the dial.
func marks(frame *board.Frame, colour board.Colour) (found []polar) {
	add := func(x, y int) {
		found = append(found, polar{math.Atan2(float64(x), float64(-y)) * 180 / math.Pi, math.Hypot(float64(x), float64(y))})
	}
	for row := 2; row < 18; row++ {
		for col := 7; col < 42; col++ {
			if cell := frame[row*board.Columns+col]; cell.Foreground() == colour {
				eachMark(cell.Glyph(), func(x, y int) { add(8*col+x-196, 16*row+y-168) })
			}
		}
	}
	return found
}

func eachMark(glyph rune, at func(x, y int)) {
	if glyph>>8 == 0x28 {
		for dots := uint8(glyph); dots != 0; dots &= dots - 1 {
			dot := bits.TrailingZeros8(dots)
			at(2+4*int("00011101"[dot]-'0'), 2+4*int("01201233"[dot]-'0'))
		}
	} else if i := strings.IndexRune("▘▝▀▖▌▞▛▗▚▐▜▄▙▟█", glyph); i >= 0 {
		for quarters := uint8(i/len("▘") + 1); quarters != 0; quarters &= quarters - 1 {
			quadrant := bits.TrailingZeros8(quarters)
			at(2+4*(quadrant%2), 4+8*(quadrant/2))
		}
	}
}

// everySpeed draws each whole speed of each dial.
func everySpeed(t *testing.T, info etcs.CyclicInfo, set func(*etcs.CyclicInfo, etcs.Speed), check func(r *rig, degrees float64) error) {
	t.Helper()
	t.Parallel()
	for dial, tables := range tablesOf {
		r := newRig(Layout{}, info)
		r.tables = tables
		for kmh := range etcs.Speed(dial) + 1 {
			set(&r.order.Info, kmh*etcs.KmH)
			r.step(board.NoKey)
			if err := check(r, angleOf(dial, float64(kmh))); err != nil {
				t.Fatalf("%d km/h of %d: %v\n%s", kmh, dial, err, r.text())
			}
		}
	}
}

// Verifies: SR-01.
func TestPointerPointsAtTheSpeed(t *testing.T) {
	everySpeed(t, etcs.CyclicInfo{Mode: etcs.TR}, func(info *etcs.CyclicInfo, v etcs.Speed) { info.Speed = v }, func(r *rig, degrees float64) error {
		var tip polar
		for _, mark := range marks(&r.frame, board.Red) {
			if mark.radius > tip.radius && mark.radius < 120 {
				tip = mark
			}
		}
		if tip.radius < 95 || math.Abs(tip.degrees-degrees) > 2.5 {
			return fmt.Errorf("the tip is at %+v, want %.1f°", tip, degrees)
		}
		return nil
	})
}

// Verifies: SR-01.
func TestHookEndsAtThePermittedSpeed(t *testing.T) {
	set := func(info *etcs.CyclicInfo, v etcs.Speed) { info.Permitted = v }
	everySpeed(t, supervised(etcs.FS, etcs.CSM, etcs.NoS, 0), set, func(r *rig, degrees float64) error {
		end, inner := -180.0, 137.0
		for _, mark := range marks(&r.frame, board.DarkGrey) {
			end, inner = max(end, mark.degrees), min(inner, mark.radius)
		}
		if end > degrees+0.7 || end < degrees-3.5 || inner > 120 && degrees > -140 {
			return fmt.Errorf("the gauge ends at %.1f°, want %.1f°; its hook reaches in to %.0f", end, degrees, inner)
		}
		return nil
	})
}

func TestNothingCoversTheNumbers(t *testing.T) {
	digits := func(frame *board.Frame) (n int) {
		for i, cell := range frame[:18*board.Columns] {
			if i%board.Columns < 42 && cell.Foreground() == board.White && cell.Glyph() >= '0' && cell.Glyph() <= '9' {
				n++
			}
		}
		return n
	}
	want := map[DialRange]int{Dial140: 18, Dial180: 24, Dial250: 33, Dial400: 18}
	set := func(info *etcs.CyclicInfo, v etcs.Speed) { info.Speed, info.Permitted, info.Intervention = v, v, v+150 }
	everySpeed(t, supervised(etcs.FS, etcs.CSM, etcs.WaS, 0), set, func(r *rig, _ float64) error {
		if got := digits(&r.frame); got != want[DialRange(r.tables[dialAt])] {
			return fmt.Errorf("the face has %d digits", got)
		}
		return nil
	})
}

// Verifies: SR-07.
func TestReadGivesEverySpeedRoundedUpAndEveryMode(t *testing.T) {
	t.Parallel()
	for _, layout := range layouts {
		r := newRig(layout, braking())
		for speed := etcs.Speed(0); speed <= etcs.MaxSpeed; speed += 7 {
			r.order.Info.Speed, r.order.Info.Mode = speed, etcs.Mode(1+speed%8)
			r.step(board.NoKey)
			want := Reading{Speed: int(math.Ceil(float64(speed) / 10)), Mode: r.order.Info.Mode}
			if got, ok := Read(&r.frame); !ok || got != want || Expected(&r.order) != want {
				t.Fatalf("read %+v, %t; want %+v", got, ok, want)
			}
		}
		r.order.InCharge = false
		r.step(board.NoKey)
		if got, ok := Read(&r.frame); !ok || got != Expected(&r.order) || !got.Standby {
			t.Errorf("standby reads as %+v, %t", got, ok)
		}
	}
}

// Verifies: SR-07.
func TestReadNoticesAnyFlipInTheGlyphsOfTheSpeed(t *testing.T) {
	for _, layout := range layouts {
		r := newRig(layout, braking())
		last := SpeedCell(&r.frame)
		for bit := range 3 * 20 { // the glyph and its colour
			frame := r.frame
			frame[last-bit/20] ^= 1 << (bit % 20)
			if got, ok := Read(&frame); ok && got == Expected(&r.order) {
				t.Errorf("bit %d of digit %d goes unnoticed", bit%20, bit/20)
			}
		}
	}
}

func TestDistanceToTarget(t *testing.T) {
	for metres, want := range map[etcs.Metres]struct {
		digits string
		pixels int // by the specification's ticks
	}{4: {"0", 0}, 95: {"100", 33}, 204: {"200", 80}, 500: {"500", 140}, 1000: {"1000", 186}, 123_456: {"99990", 186}} {
		info := braking()
		info.TargetDistance = metres
		r, pixels := newRig(Layout{}, info), 0
		for row := 6; row < 18; row++ {
			pixels += map[rune]int{'█': 16, '▄': 8}[r.frame[row*board.Columns+4].Glyph()]
		}
		if digits := strings.TrimSpace(r.line(5)[:6]); digits != want.digits || math.Abs(float64(pixels-want.pixels)) > 4 {
			t.Errorf("%d m shows %q and %d pixels, want %+v", metres, digits, pixels, want)
		}
	}
}

func TestOnlyTheFourDialsAreValid(t *testing.T) {
	for dial := range DialRange(500) {
		if valid := dial.Validate() == nil; valid != (tablesOf[dial] != nil) {
			t.Errorf("%d is valid: %t", dial, valid)
		}
	}
}
