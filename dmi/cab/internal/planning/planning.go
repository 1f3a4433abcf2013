// Package planning draws the planning area: the distance scale, gradients, speed profile, speed
// changes, indication marker, track conditions and ATO's marks of the track ahead. The train is at the bottom.
package planning

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
	"github.com/cabwatch/cabwatch/etcs"
)

// Zoom selects the range: each step doubles it. The zero value is 4000 m.
type Zoom int8

// The ends of the list of ranges.
const (
	Nearest  Zoom = -2 // 1000 m
	Furthest Zoom = 3  // 32000 m
)

func (z Zoom) metres() int { return 1000 << ((z - Nearest) & 7) }

// The columns of the area, from its left edge.
const (
	linesAt       = 5
	gradientAt    = 13
	gradientWidth = 3
	symbolsAt     = 17
	profileAt     = 18
	profileWidth  = 12
	// Width is that of the whole area.
	Width = profileAt + profileWidth + 1
)

// fortieths are the distances of the nine lines, in fortieths of the range.
var fortieths = [9]int{0, 1, 2, 3, 4, 5, 10, 20, 40}

// Scale places the area. Distances are interpolated between its lines, so that what lies at a
// line's distance is drawn on that line.
type Scale struct {
	Origin paint.Point // the left end of the line of distance zero
	Lines  [9]int      // the rows of the lines, upwards from Origin
}

// Rect is the block that the area covers.
func (s *Scale) Rect() paint.Rect {
	return paint.Area(s.Origin.Col, s.Origin.Row-s.top(), Width, s.top()+1)
}

func (s *Scale) top() int { return s.Lines[len(s.Lines)-1] }

func (s *Scale) at(col, row int) paint.Point { return s.Origin.Add(col, -row) }

// Background draws what does not depend on the track or the zoom.
func (s *Scale) Background(c *paint.Canvas) {
	c.Fill(paint.Rect{Point: s.at(profileAt, s.top()), Width: Width - profileAt, Height: s.top() + 1},
		paint.On(board.DarkGrey, board.ProfileDark).Cell(' '))
	for i, row := range s.Lines {
		colour := board.DarkGrey
		if i == 0 || fortieths[i] == 5 || fortieths[i] == 40 {
			colour = board.MediumGrey
		}
		line := c.Run(s.at(linesAt, row), Width-linesAt-1)
		for col := range line {
			line[col] = board.NewCell('─', colour, line[col].Background())
		}
	}
}

// view is one drawing of the area.
type view struct {
	*Scale
	canvas *paint.Sheet
	track  *etcs.Planning
	reach  int          // the range in metres
	accent board.Colour // of the indication marker and its target
}

// Draw draws the track ahead on the background.
func (s *Scale) Draw(c *paint.Sheet, info *etcs.CyclicInfo, zoom Zoom, accent board.Colour) {
	v := view{s, c, &info.Planning, zoom.metres(), accent}
	for i, row := range s.Lines {
		if i == 0 || fortieths[i] >= 5 {
			c.NumberBefore(s.at(linesAt, row), uint32(v.reach*fortieths[i]/40), paint.Plain(board.MediumGrey))
		}
	}
	v.profile()
	v.gradients()
	v.advice(info.ATO.AdviceChange)
	v.marker()
	v.speedChanges()
	v.signs(info.ATO.StopDistance)
	if v.track.Condensed {
		*c.At(s.at(Width-1, s.top())) = paint.On(board.Grey, board.ProfileDark).Cell('~')
	}
}

// height is a distance in quarters of a row above the line of zero, at most that of the top line.
func (v *view) height(distance etcs.Metres) int {
	d := 40 * int(min(max(distance, 0), etcs.Metres(v.reach)))
	i := 1
	for d > fortieths[i]*v.reach {
		i++
	}
	below, above := fortieths[i-1]*v.reach, fortieths[i]*v.reach
	return 4*v.Lines[i-1] + 4*(v.Lines[i]-v.Lines[i-1])*(d-below)/(above-below)
}

// half is a distance in half rows. Lines run through the middle of their row, so row r holds the
// halves 2r−1 and 2r.
func (v *view) half(distance etcs.Metres) int { return (v.height(distance) + 1) / 2 }

func (v *view) row(distance etcs.Metres) int { return (v.height(distance) + 1) / 4 }
