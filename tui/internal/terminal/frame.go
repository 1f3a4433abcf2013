package terminal

import (
	"image"
	"time"
)

// dialEvery and screenEvery are how long it takes to write all of the dial's face, and all of the
// screen, once more. On a slow terminal it takes longer.
const dialEvery, screenEvery = 300 * time.Millisecond, 1600 * time.Millisecond

// The areas that are repainted most often, from the last digit of the speed.
var (
	digitsArea = image.Rect(-7, 0, 3, 1)
	dialArea   = image.Rect(-14, -6, 13, 7)
)

// sweep goes through the rows of an area again and again, so that whatever else has reached the
// terminal is painted over.
type sweep struct {
	dueAt time.Duration // when the latest row was due
	row   int           // counted from the top of the area
}

// next gives the next row of the area if it is due, and otherwise an empty area.
func (s *sweep) next(now time.Duration, area image.Rectangle, period time.Duration) image.Rectangle {
	if area.Empty() {
		return area
	}
	dueAt := max(s.dueAt, now-period) + period/time.Duration(area.Dy())
	if dueAt > now {
		return image.Rectangle{}
	}
	s.dueAt, s.row = dueAt, (s.row+1)%area.Dy()
	return image.Rect(area.Min.X, area.Min.Y+s.row, area.Max.X, area.Min.Y+s.row+1)
}

// framer composes frames. A frame is the bytes of one write.
type framer struct {
	Painter
	dial, screen sweep
	turn         int  // which kind of optional row comes next
	upToDate     bool // no row of the frame being composed differs from the page any more
}

// invalidateAll has everything painted anew. That is as good as a whole sweep.
func (f *framer) invalidateAll(now time.Duration) {
	f.Invalidate(f.Size())
	f.dial.dueAt, f.screen.dueAt = now, now
}

// compose appends a frame for the page. It paints the required area whatever that takes. Then, for as long
// as there is room, it takes turns among rows that have changed and rows that are due to be repainted.
//
// Implements: SR-39.
func (f *framer) compose(out []byte, now time.Duration, page *Page, required image.Rectangle, room int) []byte {
	f.begin(out)
	f.upToDate = false
	f.Invalidate(page.aroundHub(digitsArea).Intersect(required))
	f.paintArea(required)
	if len(f.out) < 2*leastRoom {
		room = max(room, len(f.out)+1) // A needle that keeps moving must not stop the repainting.
	}
	const kinds = 3
	for idle := 0; idle < kinds && len(f.out) < room; f.turn = (f.turn + 1) % kinds {
		painted := f.paintOptional(now, page)
		if painted {
			idle = 0
		} else {
			idle++
		}
	}
	return f.end()
}

// paintOptional paints one row of the kind whose turn it is, and reports whether there was one.
func (f *framer) paintOptional(now time.Duration, page *Page) bool {
	var row image.Rectangle
	switch f.turn {
	case 0:
		f.upToDate = f.upToDate || !f.paintChangedRow() // Each search reads the whole screen.
		return !f.upToDate
	case 1:
		row = f.dial.next(now, page.aroundHub(dialArea), dialEvery)
	default:
		row = f.screen.next(now, f.Size(), screenEvery)
		if !row.Empty() && row.Min.Y == 0 {
			f.out = append(f.out, modes...)
		}
	}
	f.Invalidate(row)
	f.paintArea(row)
	return !row.Empty()
}
