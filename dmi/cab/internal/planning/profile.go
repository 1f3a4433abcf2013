package planning

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

const reductionsMax = 3

func (v *view) changes() []etcs.SpeedChange { return v.track.SpeedChanges[:v.track.SpeedChangeCount] }

// profile draws the speed profile, which only ever narrows.
func (v *view) profile() {
	var widths [2 * board.Rows]uint8 // widths[h+1] is that of half h
	from, width, speed := 0, profileWidth, v.track.Ceiling
	extend := func(distance etcs.Metres) {
		for to := v.half(distance); from < to; from++ {
			widths[from+1] = uint8(width)
		}
	}
	for i, change := range v.changes() {
		if i == reductionsMax || change.Speed > speed {
			break
		}
		extend(change.Distance)
		speed = change.Speed
		width = widthOf(speed, v.track.Ceiling)
	}
	extend(v.track.Authority)
	for row := range v.top() + 1 {
		v.profileRow(row, int(widths[2*row]), int(widths[2*row+1]))
	}
}

func widthOf(speed, ceiling etcs.Speed) int {
	switch v, top := int(speed), int(ceiling); {
	case v >= top:
		return profileWidth
	case 4*v >= 3*top:
		return profileWidth * 3 / 4
	case 2*v >= top:
		return profileWidth / 2
	default:
		return profileWidth / 4
	}
}

func (v *view) profileRow(row, lower, upper int) {
	cells := v.canvas.Run(v.at(profileAt, row), max(lower, upper))
	half := paint.On(board.ProfileLight, board.ProfileDark).Cell('▄')
	if upper > lower {
		half = paint.On(board.ProfileLight, board.ProfileDark).Cell('▀')
	}
	for col, cell := range cells {
		if col < min(lower, upper) {
			cells[col] = board.NewCell(cell.Glyph(), cell.Foreground(), board.ProfileLight)
		} else {
			cells[col] = half
		}
	}
}

func (v *view) marker() {
	if v.track.IndicationTarget == 0 || int(v.track.Indication) > v.reach {
		return
	}
	cells := v.canvas.Run(v.at(profileAt, v.row(v.track.Indication)), profileWidth)
	for col, cell := range cells {
		cells[col] = board.NewCell('━', board.Yellow, cell.Background())
	}
}

// speedChanges gives each row to the change that matters most: the indication marker's target,
// else the lowest speed.
func (v *view) speedChanges() {
	var rows [board.Rows]symbol
	before := v.track.Ceiling
	for _, change := range v.changes() {
		v.offer(&rows, change, before)
		before = change.Speed
	}
	v.offer(&rows, etcs.SpeedChange{Distance: v.track.Authority}, before)
	for row, s := range rows[:v.top()+1] {
		if s.glyph != 0 {
			v.symbol(row, s)
		}
	}
}

type symbol struct {
	glyph  rune
	speed  etcs.Speed
	target bool
}

func (v *view) offer(rows *[board.Rows]symbol, change etcs.SpeedChange, before etcs.Speed) {
	if int(change.Distance) > v.reach {
		return
	}
	s := symbol{'▲', change.Speed, false}
	if change.Speed <= before {
		s.glyph, s.target = '▼', change.Distance == v.track.IndicationTarget && change.Distance > 0
	}
	if held := &rows[v.row(change.Distance)]; held.glyph == 0 || s.target || !held.target && s.speed < held.speed {
		*held = s
	}
}

func (v *view) symbol(row int, s symbol) {
	colour, kmh := board.Grey, uint32(s.speed/etcs.KmH)
	if s.target {
		colour = board.Yellow
	}
	at := v.at(symbolsAt, row)
	ink := paint.On(colour, v.canvas.At(at.Add(1, 0)).Background())
	*v.canvas.At(at) = paint.Plain(colour).Cell(s.glyph)
	v.canvas.Number(v.canvas.Text(at.Add(1, 0), " ", ink), kmh, ink)
}
