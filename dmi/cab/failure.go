package cab

import (
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab/internal/paint"
)

// Cause says why there is no live picture.
type Cause uint8

// The causes.
const (
	CauseStarting      Cause = iota // the start-up tests are running
	CauseError                      // an error was detected
	CauseNoLink                     // there is no fresh order from the EVC
	CauseSafe                       // the DMI is in Safe mode: out of service
	CauseWatchdog                   // the cycle has stopped
	CausePowerOff                   // the unit is switched off
	CauseConfiguration              // maintenance is at work
	CauseGarbled                    // the EVC's message came intact, and cannot be decoded
	CauseUnseen                     // the terminal is too small, or its job is stopped
	CauseGuard                      // the guard has died or fallen silent
	CauseSlowTerminal               // the terminal cannot show a picture in time
)

// Failure holds what the failure picture says: the cause, and the progress of an update or a restart.
type Failure struct {
	Cause    Cause
	Progress uint8 // in percent, with CauseConfiguration; with CauseError, zero shows none
}

// String gives the cause as the failure picture words it.
func (c Cause) String() string {
	texts := [...]string{
		CauseStarting:      "Starting: the self-tests are running",
		CauseError:         "An error was detected: restarting",
		CauseNoLink:        "No fresh data from the EVC",
		CauseSafe:          "Safe mode: this unit will not restart",
		CauseWatchdog:      "Watchdog: the cycle has stopped",
		CausePowerOff:      "The power is off",
		CauseConfiguration: "Configuration: maintenance is at work",
		CauseGarbled:       "The EVC's messages cannot be read",
		CauseUnseen:        "The display could not be seen",
		CauseGuard:         "The guard has stopped",
		CauseSlowTerminal:  "The terminal is too slow, or has stalled",
	}
	if int(c) >= len(texts) {
		return "The cause is unknown"
	}
	return texts[c]
}

const warningTriangle = `
         ▗▖
        ▗██▖
       ▗████▖
      ▗██▘▝██▖
     ▗██▘▐▌▝██▖
    ▗██▘ ▐▌ ▝██▖
   ▗██▘  ▝▘  ▝██▖
  ▗██▘   ▐▌   ▝██▖
 ▗██▙▄▄▄▄▄▄▄▄▄▄▟██▖
 ▀▀▀▀▀▀▀▀▀▀▀▀▀▀▀▀▀▀`

const failedBanner = `
██████   ▄████▄   ██  ██      ██████  █████▄
██      ██▀  ▀██  ██  ██      ██      ██  ▀██
█████   ████████  ██  ██      █████   ██   ██
██      ██    ██  ██  ██      ██      ██  ▄██
██      ██    ██  ██  ██████  ██████  █████▀`

const waitBanner = `
██      ██   ▄████▄   ██  ████████
██      ██  ██▀  ▀██  ██     ██
██  ██  ██  ████████  ██     ██
██▄████▄██  ██    ██  ██     ██
▀██▀  ▀██▀  ██    ██  ██     ██`

// FailurePicture writes every cell of the picture that takes the place of the live one. It needs no
// tables and no state, and has no dial and no speed.
//
// Implements: SR-01.
func FailurePicture(frame *board.Frame, layout Layout, failure Failure) {
	c, rows := (*paint.Canvas)(frame), layout.Rows()
	red, white := paint.On(board.Red, board.Black), paint.On(board.White, board.Black)
	c.Fill(paint.Area(0, 0, board.Columns, board.Rows), paint.Blank)
	c.Fill(paint.Area(0, 0, board.Columns, rows), red.Cell('█'))
	c.Fill(paint.Area(2, 1, board.Columns-4, rows-2), white.Cell(' '))

	top, banner, headline := paint.Point{Col: 28, Row: rows/2 - 6}, failedBanner, "DISPLAY FAILED"
	if failure.Cause == CauseStarting || failure.Cause == CauseConfiguration {
		banner, headline = waitBanner, "DISPLAY NOT READY"
	}
	drawArt(c, top.Add(-23, 0), warningTriangle, red)
	drawArt(c, top, banner, white)
	c.Text(top.Add(0, 7), headline, white.Bold())
	c.Text(top.Add(0, 8), failure.Cause.String(), white)
	c.Text(top.Add(0, 10), "Speed and limits are not shown", paint.On(board.Grey, board.Black))
	if failure.Cause == CauseConfiguration || failure.Cause == CauseError && failure.Progress > 0 {
		drawProgress(c, top.Add(0, 12), min(failure.Progress, 100), white)
	}
}

// drawArt draws lines that each follow a line break, from the row below a point on.
func drawArt(c *paint.Canvas, corner paint.Point, art string, ink paint.Ink) {
	at := corner
	for _, glyph := range art {
		if glyph == '\n' {
			at = paint.Point{Col: corner.Col, Row: at.Row + 1}
			continue
		}
		*c.At(at) = ink.Cell(glyph)
		at.Col++
	}
}

func drawProgress(c *paint.Canvas, at paint.Point, percent uint8, ink paint.Ink) {
	const width = 40
	c.Fill(paint.Rect{Point: at, Width: width, Height: 1}, ink.Cell('░'))
	c.Fill(paint.Rect{Point: at, Width: width * int(percent) / 100, Height: 1}, ink.Cell('█'))
	c.Text(c.Number(at.Add(width+1, 0), uint32(percent), ink), " %", ink)
}
