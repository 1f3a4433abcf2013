package dmi

import (
	"hash/crc32"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/event"
)

// Picture is what the driver sees.
type Picture struct {
	Cells  board.Frame
	Layout cab.Layout
	Live   bool
	Cause  cab.Cause // of the failure picture, if the picture is not live
	// Until is when a live picture turns into the failure picture, unless a later cycle replaces it.
	Until time.Duration
}

// Picture fills in what the driver sees at a time: the cells of the latest verified cycle, or the
// failure picture in the layout given. Any goroutine may call it. A picture past its time is the
// failure picture even if neither the executive nor the watchdog has run since.
//
// Picture is for a program that runs a DMI without a guard. The programs of cabwatch do not call it:
// they show only what their guard has passed of each Output.Offer.
func (d *DMI) Picture(now time.Duration, layout cab.Layout, p *Picture) {
	s := &d.screen
	s.mu.Lock()
	p.Live, p.Cause, p.Until = s.live && now <= s.until, s.cause, s.until
	if p.Live {
		p.Cells, p.Layout = s.cells, s.layout
		if sum(p.Cells[:]) != s.sum {
			p.Live, p.Cause = false, cab.CauseError
		}
	}
	progress := s.progress
	s.mu.Unlock()
	if !p.Live {
		p.Layout = layout
		cab.FailurePicture(&p.Cells, layout, cab.Failure{Cause: p.Cause, Progress: progress})
	}
}

// screen holds the picture that Picture returns, and whether it may still be shown. It depends on neither
// the RAM nor the mode, and its lock is never held at a checkpoint, where a fault could hang it.
type screen struct {
	events event.Sink

	mu        sync.Mutex
	cells     board.Frame
	sum       uint32
	layout    cab.Layout
	live      bool
	until     time.Duration
	cause     cab.Cause
	progress  uint8
	announced event.PictureState
}

func (s *screen) reveal(offer Offer, layout cab.Layout) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cells, s.sum, s.layout = *offer.Cells, offer.Sum, layout
	s.live, s.until, s.cause = true, offer.Until, cab.CauseWatchdog
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func sum(cells []board.Cell) uint32 { return crc32.Checksum(board.Bytes(cells), castagnoli) }

func (s *screen) cover(cause cab.Cause, progress uint8) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.live, s.cause, s.progress = false, cause, progress
}

// expire replaces the live picture by the failure picture if its time has run out between two cycles.
func (s *screen) expire(now time.Duration) {
	s.mu.Lock()
	expired := s.live && now > s.until
	if expired {
		s.live, s.cause = false, cab.CauseNoLink
	}
	s.mu.Unlock()
	if expired {
		s.announce(now)
	}
}

// announce logs the picture if it has changed.
func (s *screen) announce(now time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	picture := event.Picture{State: event.Live}
	if !s.live {
		picture = event.Picture{State: event.Failure, Reason: s.cause.String()}
	}
	if picture.State != s.announced {
		s.announced = picture.State
		s.events.Emit(now, picture)
	}
}
