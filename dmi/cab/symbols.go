package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

const (
	symbolWidth  = 6
	symbolHeight = 2
	symbolCells  = symbolWidth * symbolHeight
)

func appendSymbols(tables []board.Word) []board.Word {
	for mode := range pictures {
		c := new(paint.Canvas)
		c.Fill(paint.Area(0, 0, symbolWidth, symbolHeight), paint.Blank)
		c.Picture(paint.Point{}, pictures[mode][:], board.White)
		for row := range symbolHeight {
			tables = append(tables, c.Run(paint.Point{Row: row}, symbolWidth)...)
		}
	}
	return tables
}

func (v *scene) modeSymbol(at paint.Point, mode etcs.Mode, ink paint.Ink) {
	for i, cell := range v.tables[symbolsAt:distanceAt][int(mode)*symbolCells:][:symbolCells] {
		*v.At(at.Add(i%symbolWidth, i/symbolWidth)) = ink.Cell(cell.Glyph())
	}
}

func (v *scene) symbols() {
	ink, at := paint.Plain(board.Grey), v.centre.Add(12, 7)
	if v.info.Mode == etcs.TR || v.info.Mode == etcs.SF {
		ink = paint.On(board.Red, board.Grey)
	}
	v.modeSymbol(at, v.info.Mode, ink.Bold())
	v.Text(at.Add(2, symbolHeight), v.info.Mode.String(), paint.Plain(board.Grey).Bold())
	v.levels()
	if v.info.Brake != etcs.NoBrake {
		at := v.Text(v.brake.Add(1, 1), "(●)", paint.On(board.Red, board.Grey).Bold())
		v.Text(at, " BRAKE", paint.On(board.White, board.Red).Bold())
	}
	if v.info.Override {
		v.Text(v.override, "OVERRIDE", paint.On(board.Black, board.Grey))
	}
}

// levels draws the level, and the one that is announced unless a request has its place.
func (v *scene) levels() {
	ink, level := paint.Plain(board.Grey), v.info.Mission.Level
	if level != etcs.LevelNTC || v.info.Mode != etcs.SN && v.info.Mode != etcs.NL {
		v.levelSymbol(v.level, level, ink)
	}
	taken := v.state.request.open() && v.places.request(v.in.Order.Request.Kind) == v.modeAck
	if announced := v.info.Indicators.Announced; announced != 0 && !taken {
		v.announcement(announced, ink)
	}
}

func (v *scene) announcement(level etcs.Level, ink paint.Ink) {
	v.levelSymbol(v.Text(v.modeAck.Add(2, 1), "> ", ink), level, ink)
}

// levelSymbol draws the number over a bar: hollow for level 0, dashed for 1, solid for 2. A national
// system has its abbreviation there.
func (v *scene) levelSymbol(at paint.Point, level etcs.Level, ink paint.Ink) {
	switch {
	case level == etcs.LevelNTC:
		v.Text(at, level.Name(), ink.Bold())
		v.Letters(at.Add(0, 1), v.info.Stored.National[:], ink)
	case level.Valid():
		v.Text(v.Text(at, "Level ", ink), level.Name(), ink.Bold())
		v.Text(at.Add(0, 1), [...]string{etcs.Level0: "═══════", etcs.Level1: "━ ━ ━ ━",
			etcs.Level2: "━━━━━━━"}[level], ink)
	}
}
