package panel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// The columns that the large words take at scale 1, with a gap.
const speedColumns, letterColumns, modeColumns, wordColumns = 15, 12, 36, 42

// headline is a word for the back of the room.
type headline struct {
	text string
	ink  paint.Ink
}

func (h headline) large(width, scale int) paint.Block {
	return paint.Large(width, scale, h.ink, h.text)
}

// Headlines gives in large letters what the driver reads, the DMI's mode and the judge's verdict.
type Headlines struct {
	width                           int // without its margin; zero if there are no headlines
	speed, trainMode, mode, verdict headline
}

// Headlines is empty outside the demo, because no guard reads it. A nil picture is one that is withheld.
func (s Scene) Headlines(width int, d *bench.DMIView, picture *dmi.Picture) (m Headlines) {
	if s.Verdict != nil && s.Playback != nil {
		m = Headlines{width: width - 1, mode: s.modeHeadline(d), verdict: s.verdict()}
		m.speed, m.trainMode = readFromCells(picture)
	}
	return m
}

// Low is the headlines in as few rows as its width allows.
func (m Headlines) Low(rank int) paint.Panel {
	switch right := m.width - 2*speedColumns; {
	case m.width == 0:
		return paint.Panel{}
	case right >= 4+modeColumns+2*wordColumns:
		modes := append(m.trainMode.large(modeColumns, 1), m.mode.large(modeColumns, 1)...)
		return paint.Fixed(rank, paint.Indent(paint.Beside(m.speed.large(2*speedColumns+4, 2), modes, m.verdict.large(right-modeColumns-4, 2))))
	case right >= letterColumns+modeColumns:
		modes := paint.Beside(m.trainMode.large(letterColumns, 1), m.mode.large(right-letterColumns, 1))
		return paint.Fixed(rank, paint.Indent(paint.Beside(m.speed.large(2*speedColumns, 2), append(modes, m.verdict.large(right, 1)...))))
	case right >= 18:
		return m.stacked(rank, [2]int{1, 1}, [2]int{2, 1})
	}
	return m.stacked(rank, [2]int{1, 1})
}

// Tall is the headlines for a column of its own.
func (m Headlines) Tall(rank int) paint.Panel { return m.stacked(rank, [2]int{2, 1}, [2]int{2, 2}) }

// stacked sets the words under the speed, in the largest of some scales of the two that has room.
func (m Headlines) stacked(rank int, scales ...[2]int) paint.Panel {
	var forms []paint.Block
	for _, scale := range scales {
		left := (speedColumns + 3) * scale[0]
		letters := m.trainMode.large(m.width-left, scale[1])
		letters = append(make(paint.Block, paint.LargeRows(scale[0])-len(letters)), letters...)
		top := paint.Beside(m.speed.large(left, scale[0]), letters)
		forms = append(forms, paint.Indent(slices.Concat(top, m.mode.large(m.width, scale[1]), m.verdict.large(m.width, scale[1]))))
	}
	return paint.Choice(rank, forms...)
}

var hubInks = map[board.Colour]paint.Ink{board.Yellow: paint.Note, board.Orange: paint.Warn, board.Red: paint.Bad}

// readFromCells takes the speed and the train's mode from the cells, so that they are wrong when the picture
// is, and go when it goes.
func readFromCells(picture *dmi.Picture) (speed, mode headline) {
	none := headline{"---", paint.Dim}
	if picture == nil || !picture.Live {
		return none, headline{}
	}
	switch reading, legible := cab.Read(&picture.Cells); {
	case !legible:
		return headline{"???", paint.Dim}, headline{}
	case reading.Standby:
		return none, headline{}
	default:
		hub := picture.Cells[cab.SpeedCell(&picture.Cells)].Background()
		return headline{fmt.Sprint(reading.Speed), hubInks[hub]}, headline{reading.Mode.String(), paint.Dim}
	}
}

func (s Scene) modeHeadline(d *bench.DMIView) headline {
	name, ink := s.modeOf(d)
	if s.Past.Of(d.Unit).Modes.Latest() == event.Configuration {
		name = "CONFIG"
	}
	return headline{strings.Replace(name, "NO POWER", "OFF", 1), ink}
}

func (s Scene) verdict() headline {
	switch v := s.Verdict; {
	case v.HazardNow:
		return headline{"HAZARD", paint.Bad}
	case v.Hazards == 1:
		return headline{"1 HAZARD", paint.Warn}
	case v.Hazards > 1:
		return headline{fmt.Sprintf("%d HAZARDS", v.Hazards), paint.Warn}
	}
	return headline{"NO HAZARD", paint.Good}
}
