package terminal

import (
	"image"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/guard/screen"
)

// Page is one composed screen.
type Page struct {
	Text string
	Size image.Point
	// Cab is nil unless the page shows one.
	Cab *screen.Cab
	// Hub is the cell of the terminal that has the last digit of the speed, or zero if there is no dial.
	Hub image.Point
	// Until is when a live picture must be gone. It is zero for a page that may stay for ever.
	Until  time.Duration
	Covers Covers
	// Cramped says that the page has no cab because the terminal is too small.
	Cramped bool
}

// Covers are failure pictures for a page's size, line by line. They are drawn beforehand, so that
// showing one needs nothing that may be broken. Each names its own cause.
type Covers struct {
	Late      []string // the live picture has expired
	Refused   []string // the guard objects to a frame
	Slow      []string // the terminal cannot show a live picture in time
	Starting  []string // the terminal is still being measured, or another program follows
	GuardGone []string // the guard has stopped; the core shows this one
}

// cabArea is the cells of the cab. It is empty for a page without one.
func (p *Page) cabArea() image.Rectangle {
	if p.Cab == nil {
		return image.Rectangle{}
	}
	return image.Rect(0, p.Cab.Top, board.Columns, p.Cab.Top+p.Cab.Rows)
}

// aroundHub moves an area that is given from the hub to its place. It is empty for a page without a dial.
func (p *Page) aroundHub(area image.Rectangle) image.Rectangle {
	if p.Hub == (image.Point{}) {
		return image.Rectangle{}
	}
	return area.Add(p.Hub)
}

// headlineRow is where a failure picture says in words that the display has failed.
func (p *Page) headlineRow() int {
	area := p.cabArea()
	return area.Min.Y + min(area.Dy()/2+1, area.Dy())
}
