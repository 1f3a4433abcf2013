package dial

import (
	"math"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

const (
	tickRadius      = 121
	shortTickRadius = 109
	longTickRadius  = 100
)

// Face draws the ticks and numbers. It is too slow for a cycle, and belongs in a background.
func (d Dial) Face() {
	top := int(d.Table[rangeAt])
	for kmh := 0; kmh <= top; kmh += 10 {
		long, numbered := kmh%20 == 0, kmh%20 == 0
		if top == twoScaleRange {
			long, numbered = kmh%50 == 0, kmh%100 == 0 || kmh == 50 || kmh == 150
		}
		sin, cos := math.Sincos(d.Step(etcs.Speed(kmh) * etcs.KmH).radians())
		d.tick(sin, cos, long)
		if numbered {
			d.number(sin, cos, uint32(kmh))
		}
	}
}

// tick sets one dot for each row or column that the line crosses, which keeps it thin.
func (d Dial) tick(sin, cos float64, long bool) {
	end := float64(shortTickRadius)
	if long {
		end = longTickRadius
	}
	pitch := paint.DotSize / max(math.Abs(sin), math.Abs(cos))
	for radius := float64(tickRadius); radius >= end; radius -= pitch {
		x, y := d.dot(int(math.Floor(radius*sin+rounding)), int(math.Floor(-radius*cos+rounding)))
		d.Canvas.Dot(x, y, board.White)
	}
}

// rounding keeps a value that is whole in theory on one side, whatever the processor's arithmetic.
const rounding = 1e-6

// number moves inwards from the end of its tick until it covers no tick.
func (d Dial) number(sin, cos float64, kmh uint32) {
	digits := paint.Digits(kmh)
	for radius := 88 - 3*float64(digits)*math.Abs(sin); radius > 0; radius-- {
		at := d.Centre.Add(
			int(math.Floor(radius*sin/paint.CellWidth-float64(digits)/2+1+rounding)),
			int(math.Round(-radius*cos/paint.CellHeight+rounding)))
		if blank(d.Canvas.Run(at, digits)) {
			d.Canvas.Number(at, kmh, paint.Plain(board.White))
			return
		}
	}
}

func blank(cells []board.Cell) bool {
	for _, cell := range cells {
		if cell != paint.Blank {
			return false
		}
	}
	return true
}
