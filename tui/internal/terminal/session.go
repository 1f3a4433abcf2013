package terminal

import (
	"context"
	"errors"
	"image"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// Session is a screen's use of the terminal, from taking it to giving it back.
type Session struct {
	Keyboard *os.File
	ASCII    bool
	Guard    bench.GuardedBench // nil unless the bench is a live DMI
	// Sizes is given each new size of the terminal, in the place of one that still waits.
	Sizes chan image.Point
	// Taken is called when keys may first be read, and Given when the last answer has been.
	Taken, Given func()
	// Ending is asked, at the end, what is to stay on the terminal.
	Ending func() Ending
}

// Ending is what a screen leaves behind.
type Ending uint8

// The endings.
const (
	Clean  Ending = iota
	Failed        // the failure picture, as the shell's latest output
	Held          // the failure picture, in the alternate screen, for a program that follows
)

// session is a Session under way.
type session struct {
	Session
	*Output
	modes                  tty.Modes
	stop, resumed, resized chan os.Signal
	told                   image.Point // the size that Sizes was last given
	willed                 []string    // the failure picture that the core was last given
}

// Run takes the terminal, and writes the pages until ctx ends or a write fails. It follows job
// control, and gives the terminal back before it returns, also after a panic.
func (o *Output) Run(ctx context.Context, wish Session) error {
	s := &session{Session: wish, Output: o, stop: make(chan os.Signal, 1), resumed: make(chan os.Signal, 1), resized: make(chan os.Signal, 1)}
	o.guard, o.painter.Erases = wish.Guard, !strings.HasPrefix(os.Getenv("TERM"), "screen")
	if !wish.ASCII {
		o.preamble += utf8Mode
	}
	defer tty.Notify(s.stop, s.resumed, s.resized)()
	defer context.AfterFunc(ctx, func() { o.closing.Store(int64(o.Now()) + 1) })()
	if err := s.take(ctx); err != nil || ctx.Err() != nil && s.modes == (tty.Modes{}) {
		return err
	}
	ending := Failed
	s.Taken()
	defer s.Given()
	defer func() { s.release(ending) }()
	err := s.show()
	if err == nil {
		err = s.serve(ctx)
	}
	if ending = s.Ending(); errors.Is(err, errBlocked) || errors.Is(err, syscall.EIO) {
		return nil // The program ends, or the terminal has been closed.
	}
	return err
}

func (s *session) serve(ctx context.Context) (err error) {
	next := time.NewTimer(paintEvery)
	defer next.Stop()
	for err == nil {
		select {
		case <-ctx.Done():
			return nil
		case page := <-s.pages:
			s.adopt(page)
		case <-s.stop:
			s.release(Clean)
			s.stopJob()
			err = s.take(ctx)
		case <-s.resumed: // The shell has had the terminal, and perhaps the core has written to it.
			err = s.take(ctx)
		case <-s.resized:
			s.forget()
		case <-next.C:
		}
		if err == nil && ctx.Err() == nil {
			err = s.show()
		}
		// A page a cycle keeps the timer from firing, and the writes in step with the pictures.
		wait := paintEvery + paintEvery/5
		if s.live() {
			wait = min(wait, s.page.Until-s.Now()+time.Millisecond)
		}
		next.Reset(wait)
	}
	return err
}

func (s *session) adopt(page Page) {
	if page.Size != s.painter.Size().Max {
		s.painter.Resize(page.Size.X, page.Size.Y)
		s.forget()
	}
	s.page = page
	s.painter.Set(page.Text)
	if s.Guard != nil && !slices.Equal(page.Covers.Will, s.willed) {
		s.entrust()
	}
}

func (s *session) entrust() {
	s.willed = s.page.Covers.Will
	s.Guard.SetFallback(tty.Fallback{Cover: cover(s.willed), ExitScreen: farewell(s.willed), Modes: s.modes})
}

// show paints the page if it has the terminal's size. Otherwise one that has is on its way.
func (s *session) show() error {
	size := image.Pt(tty.Size(s.file))
	if size != s.told {
		s.told = size
		select {
		case <-s.Sizes:
		default:
		}
		s.Sizes <- size
	}
	if s.page.Text == "" || size != s.page.Size && !s.expired() {
		return nil
	}
	s.sight(bench.Seen)
	return s.paint()
}

func (s *session) sight(sight bench.Sight) {
	if sight == bench.Seen && s.page.Cramped {
		sight = bench.Cramped
	}
	if s.Guard != nil {
		s.Guard.SetSight(sight)
	}
}

// take waits until the job is in the foreground, and then makes the terminal the screen's.
func (s *session) take(ctx context.Context) error {
	for tty.InBackground(s.file, os.Getpid()) {
		select {
		case <-ctx.Done(): // The shell continues a job in order to end it.
			return nil
		case <-time.After(paintEvery):
			s.stopJob()
		}
	}
	taken, err := tty.MakeRaw(s.Keyboard)
	if err != nil {
		return err
	}
	if s.modes == (tty.Modes{}) || taken.Before != taken.Raw {
		s.modes = taken
	}
	tty.TakeEscapes(s.file)
	s.opening = enter + modes
	s.forget()
	s.probe.activate(true)
	if s.Guard != nil {
		s.entrust()
	}
	return nil
}

// stopJob returns when the job goes on.
func (s *session) stopJob() {
	s.probe.activate(false)
	if s.sight(bench.Stopped); s.Guard != nil {
		time.Sleep(paintEvery + paintEvery/2) // A cycle tells the EVC and the log.
	}
	select {
	case <-s.resumed: // It has been continued already.
		return
	default:
	}
	tty.Stop()
	<-s.resumed
}

// release gives the terminal back.
func (s *session) release(ending Ending) {
	const answerWait = 500 * time.Millisecond
	s.probe.activate(false)
	last := []byte(Leave)
	s.opening = ""
	switch {
	case !s.written:
		last = nil
	case ending == Failed && s.Guard != nil:
		last = farewell(s.page.Covers.Will)
	case ending == Held:
		last = cover(s.page.Covers.Starting)
	}
	_ = s.write(last, false) // A terminal that takes nothing is past help.
	s.written = false
	s.vouch(false)
	for began := s.Now(); s.probe.expectsAnswer() && s.Now()-began < answerWait; {
		time.Sleep(answerWait / 100)
	}
	s.modes.Restore(s.Keyboard)
}
