package cells

import (
	"image/color"
	"math"
	"testing"
	"unicode"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/demo/gallery"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The least contrasts, as ratios of luminance from 1 to 21. The first two are those that the Web Content
// Accessibility Guidelines ask of small and of large text. The third is what the ERA specification's own
// dark grey gauge has on its dark blue.
const speedContrast, textContrast, gaugeContrast = 4.5, 3, 2.5

// scheme is a terminal's default colours. Both of these terminals show bold as a brighter colour.
type scheme struct {
	basic          [16]uint32
	fg, bg         uint32
	boldFg, boldBg uint32 // the letters' colour if it is the default one, plain or in reverse video
}

var schemes = map[string]scheme{
	"xterm": {[16]uint32{
		0x000000, 0xCD0000, 0x00CD00, 0xCDCD00, 0x0000EE, 0xCD00CD, 0x00CDCD, 0xE5E5E5,
		0x7F7F7F, 0xFF0000, 0x00FF00, 0xFFFF00, 0x5C5CFF, 0xFF00FF, 0x00FFFF, 0xFFFFFF,
	}, 0x000000, 0xFFFFFF, 0x000000, 0xFFFFFF},
	"PuTTY": {[16]uint32{
		0x000000, 0xBB0000, 0x00BB00, 0xBBBB00, 0x0000BB, 0xBB00BB, 0x00BBBB, 0xBBBBBB,
		0x555555, 0xFF5555, 0x55FF55, 0xFFFF55, 0x5555FF, 0xFF55FF, 0x55FFFF, 0xFFFFFF,
	}, 0xBBBBBB, 0x000000, 0xFFFFFF, 0x555555},
}

var colourProfiles = []colorprofile.Profile{colorprofile.ASCII, colorprofile.ANSI, colorprofile.ANSI256, colorprofile.TrueColor}

// meter measures the contrast of the first cell of a text, as an emulator takes it.
type meter struct{ emulator *vt.Emulator }

func (m meter) contrast(text string, s scheme) float64 {
	_, _ = m.emulator.WriteString("\x1b[?7l\x1b[2;1H\x1b[0;1mx\x1b[0;7mx\x1b[m\x1b[H" + text)
	style := m.emulator.CellAt(0, 0).Style
	bold, reverse := style.Attrs&m.emulator.CellAt(0, 1).Style.Attrs != 0, style.Attrs&m.emulator.CellAt(1, 1).Style.Attrs != 0
	fg, bg := s.fg, s.bg
	switch {
	case bold && reverse:
		fg, bg = s.boldBg, s.fg
	case reverse:
		fg, bg = s.bg, s.fg
	case bold:
		fg = s.boldFg
	}
	a, b := luminance(s.resolve(style.Fg, fg, bold)), luminance(s.resolve(style.Bg, bg, false))
	return (max(a, b) + 0.05) / (min(a, b) + 0.05)
}

func (s scheme) resolve(c color.Color, byDefault uint32, bold bool) uint32 {
	switch c := c.(type) {
	case nil:
		return byDefault
	case ansi.BasicColor:
		if bold {
			c |= 8
		}
		return s.basic[c]
	default:
		r, g, b, _ := c.RGBA()
		return r>>8<<16 | g>>8<<8 | b>>8
	}
}

func luminance(rgb uint32) (sum float64) {
	for n, weight := range []float64{0.0722, 0.7152, 0.2126} {
		level := float64(rgb>>(8*n)&0xFF) / 255
		if level <= 0.04045 {
			sum += weight * level / 12.92
		} else {
			sum += weight * math.Pow((level+0.055)/1.055, 2.4)
		}
	}
	return sum
}

// need is the least contrast for a kind of cell, and a page that has it.
type need struct {
	contrast float64
	page     string
}

// noteNeeds finds each kind of cell that must be legible: the speed; every letter and digit but those of a
// disabled button; and the needle, the gauge, the distance and the symbols, which are left of column 44.
func noteNeeds(needs map[board.Cell]need, frame *board.Frame, page string) {
	speed := cab.SpeedCell(frame)
	for at, cell := range frame {
		glyph, contrast := 'x', 0.0
		switch g := cell.Glyph(); {
		case at == speed && unicode.IsDigit(g):
			contrast = speedContrast
		case (unicode.IsLetter(g) || unicode.IsDigit(g)) && cell.Foreground() != board.DarkGrey:
			contrast = textContrast
		case at%board.Columns < 44 && g > '─' && (cell.Background() == board.DarkBlue || g >= 0x2800):
			glyph, contrast = '▌', gaugeContrast
		}
		kind := board.NewCell(glyph, cell.Foreground(), cell.Background()) | cell&board.Bold
		if contrast > needs[kind].contrast {
			needs[kind] = need{contrast, page}
		}
	}
}

func TestEverySafetyItemIsLegibleInTheDefaultColoursOfXtermAndPuTTY(t *testing.T) {
	needs := map[board.Cell]need{}
	var frame board.Frame
	for _, page := range gallery.Pages() {
		page.Draw(&frame, cab.Layout{Words: true}, 0)
		noteNeeds(needs, &frame, page.Name)
	}
	cab.FailurePicture(&frame, cab.Layout{}, cab.Failure{Cause: cab.CauseError})
	noteNeeds(needs, &frame, "the failure picture")
	m := meter{vt.NewEmulator(board.Columns, 2)}
	for cell, need := range needs {
		frame[0] = cell
		for _, profile := range colourProfiles {
			for name, scheme := range schemes {
				if got := m.contrast(Lines(&frame, 1, Style{Profile: profile})[0], scheme); got < need.contrast {
					t.Errorf("%s in %s, %v: colour %d on %d has a contrast of %.2f, want %.1f",
						need.page, name, profile, cell.Foreground(), cell.Background(), got, need.contrast)
				}
			}
		}
	}
}

func TestTheModeAndTheBannersBesideTheCabAreLegibleToo(t *testing.T) {
	m := meter{vt.NewEmulator(board.Columns, 2)}
	for _, profile := range colourProfiles {
		for _, ink := range []paint.Ink{paint.Good, paint.Note, paint.Warn, paint.Bad, paint.Special} {
			text := paint.NewPrinter(profile, false).Print(paint.Block{{(ink | paint.Solid).Text("NORMAL")}})
			for name, scheme := range schemes {
				if got := m.contrast(text, scheme); got < speedContrast {
					t.Errorf("ink %d in %s, %v, has a contrast of %.2f", ink, name, profile, got)
				}
			}
		}
	}
}

func TestTheMeterFindsBoldBlackOnRedIllegible(t *testing.T) {
	if got := (meter{vt.NewEmulator(board.Columns, 2)}).contrast("\x1b[1;30;101m8", schemes["xterm"]); got > 1.01 {
		t.Errorf("the contrast is %.2f", got)
	}
}
