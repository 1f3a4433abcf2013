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

var signal = [8]string{
	"....####....",
	"....#..#....",
	"....####....",
	"....#..#....",
	"....####....",
	"....#..#....",
	"....####....",
	".....##.....",
}

// pictures are the mode symbols in braille dots. They are small, so the abbreviation goes with them.
var pictures = [...][8]string{
	etcs.SB: {
		".....##.....",
		"...#.##.#...",
		"..#..##..#..",
		"..#..##..#..",
		"..#......#..",
		"..#......#..",
		"...#....#...",
		"....####....",
	},
	etcs.SR: {
		"############",
		"#.#......#.#",
		"#..##..##..#",
		"#....##....#",
		"#....##....#",
		"#..##..##..#",
		"#.#......#.#",
		"############",
	},
	etcs.FS: {
		"############",
		"#..........#",
		"#...####...#",
		"#.##....##.#",
		"#.##....##.#",
		"#...####...#",
		"#..........#",
		"############",
	},
	etcs.OS: {
		"........##..",
		".....###.#..",
		"..###...###.",
		"##.....####.",
		"##.....####.",
		"..###...###.",
		".....###.#..",
		"........##..",
	},
	etcs.SH: {
		"..#......#..",
		".####..####.",
		"..#......#..",
		"............",
		".####...#...",
		".#..#######.",
		".##########.",
		"..##....##..",
	},
	etcs.TR: signal,
	etcs.PT: signal,
	etcs.SF: {
		".....##.....",
		"....#..#....",
		"...#.##.#...",
		"...#.##.#...",
		"..#......#..",
		".#...##...#.",
		"#..........#",
		"############",
	},
}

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
	v.levelSymbol()
	if v.info.Brake != etcs.NoBrake {
		at := v.Text(v.brake.Add(1, 1), "(●)", paint.On(board.Red, board.Grey).Bold())
		v.Text(at, " BRAKE", paint.On(board.White, board.Red).Bold())
	}
	if v.info.Override {
		v.Text(v.override, "OVERRIDE", paint.On(board.Black, board.Grey))
	}
}

// levelSymbol draws the number over a bar: dashed for level 1, solid for level 2.
func (v *scene) levelSymbol() {
	level, ink := v.info.Mission.Level, paint.Plain(board.Grey)
	if !level.Valid() {
		return
	}
	bar := "━━━━━━━"
	if level == etcs.Level1 {
		bar = "━ ━ ━ ━"
	}
	v.Number(v.Text(v.level, "Level ", ink), uint32(level), ink.Bold())
	v.Text(v.level.Add(0, 1), bar, ink)
}
