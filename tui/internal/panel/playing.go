package panel

import (
	"fmt"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// playingHeadline takes the place of the time lost while evcsim sends a recorded run, which loses none.
func playingHeadline(p *evc.Playing) headline {
	switch {
	case p.Ended:
		return headline{title: "recording", text: "END", ink: paint.Note}
	case !p.Started:
		return headline{title: "recording waits", text: "0", ink: paint.Dim}
	}
	return headline{title: "recording, s", text: fmt.Sprint(int(p.Time.Seconds())), ink: paint.Dim}
}

// playingLine says how far a recorded run has got.
func playingLine(p *evc.Playing) paint.Line {
	switch {
	case p.Ended:
		return item(paint.Note, "has ended; row %d is sent until you quit", p.Row)
	case !p.Started && p.Waiting > 0:
		return item(paint.Warn, "begins when the DMI shows a picture")
	case !p.Started:
		return item(paint.Warn, "waits for its first row")
	case p.Waiting == 0:
		return item(paint.Plain, "row %d; no further row has arrived", p.Row)
	}
	return item(paint.Plain, "row %d, at %.1f s; %d more to come", p.Row, p.Time.Seconds(), p.Waiting)
}
