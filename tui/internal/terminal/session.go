package terminal

import (
	"context"
	"errors"
	"image"
	"os"
	"slices"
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
	// Taken is called when the terminal has been taken, and Given when it has been given back.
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
	outputMode             tty.OutputMode
	stop, resumed, resized chan os.Signal
	stopReading            func()      // nil while the shell has the terminal
	unmeasured             bool        // the width of the characters must be measured with the next frame
	told                   image.Point // the size that Sizes was last given
	fallback               []string    // the failure picture that the core was last given
}

// Run takes the terminal, and writes the pages until ctx ends or a write fails. It follows job
// control, and gives the terminal back before it returns, also after a panic.
func (o *Output) Run(ctx context.Context, wish Session) error {
	s := o.newSession(wish, os.Getenv("TERM"))
	defer tty.Notify(s.stop, s.resumed, s.resized)()
	defer context.AfterFunc(ctx, func() { o.closing.Store(int64(o.Now()) + 1) })()
	s.awaitCore()
	if err := s.take(ctx); err != nil || s.stopReading == nil {
		return err
	}
	ending := Failed
	s.Taken()
	defer s.Given()
	defer o.input.end()
	defer func() { s.release(ending) }()
	err := s.serve(ctx)
	ending = s.Ending()
	if errors.Is(err, errBlocked) || errors.Is(err, syscall.EIO) {
		return nil // The program ends, or the terminal has been closed.
	}
	return err
}

func (o *Output) newSession(wish Session, term string) *session {
	d := dialectOf(term, wish.ASCII)
	o.guard, o.preamble, o.framer.Erases, o.framer.doubleWidth = wish.Guard, d.preamble, d.erases, d.doubleWidth
	o.guarded.Store(wish.Guard != nil)
	return &session{
		Session: wish, Output: o,
		stop: make(chan os.Signal, 1), resumed: make(chan os.Signal, 1), resized: make(chan os.Signal, 1),
	}
}

// awaitCore leaves the terminal alone until a core could give it back. If none starts, the screen must
// say so, and takes the terminal all the same.
func (s *session) awaitCore() {
	for began := s.Now(); s.Guard != nil && !s.Guard.Watched() && s.Now()-began < closeWait; {
		time.Sleep(time.Millisecond)
	}
}

func (s *session) serve(ctx context.Context) error {
	next := time.NewTimer(paintEvery)
	defer next.Stop()
	for ctx.Err() == nil {
		if err := s.show(s.terminalSize()); err != nil {
			return err
		}
		next.Reset(s.pause())
		if err := s.await(ctx, next.C); err != nil {
			return err
		}
	}
	return nil
}

// pause is how long the session may wait if nothing happens.
func (s *session) pause() time.Duration {
	pause := s.paintedAt + paintEvery - s.Now()
	if pause <= 0 { // A frame waits for the terminal, whose lag must be watched meanwhile.
		pause = cycle / 4
	}
	if s.standing && !s.expired() {
		pause = min(pause, s.page.Until-s.Now()+time.Millisecond)
	}
	return pause
}

// await waits for the next thing that may call for a frame.
func (s *session) await(ctx context.Context, timer <-chan time.Time) error {
	select {
	case page := <-s.pages:
		s.adopt(page)
	case <-s.stop:
		s.release(Clean)
		s.stopJob()
		return s.take(ctx)
	case <-s.resumed: // The shell has had the terminal, and perhaps the core has written to it.
		return s.take(ctx)
	case <-s.resized:
		s.forget()
	case <-s.input.answered:
	case <-timer:
	case <-ctx.Done():
	}
	return nil
}

func (s *session) adopt(page Page) {
	s.page, s.pending = page, true
	s.pace.fit(&page)
	if page.Size != s.framer.Size().Max {
		s.framer.Resize(page.Size.X, page.Size.Y)
		s.forget()
	}
	if !slices.Equal(page.Covers.GuardGone, s.fallback) {
		s.setFallback()
	}
}

func (s *session) setFallback() {
	s.fallback = s.page.Covers.GuardGone
	if s.Guard != nil {
		s.Guard.SetFallback(tty.Fallback{
			Cover: cover(s.fallback), ExitScreen: exitScreen(s.fallback), Modes: s.modes, Output: s.outputMode,
		})
	}
}

// show paints the page if it has the terminal's size. Otherwise one that has is on its way.
func (s *session) show(size image.Point) error {
	if size != s.told {
		s.told = size
		replace(s.Sizes, size)
	}
	if s.page.Text == "" || size != s.page.Size && !s.expired() {
		return nil
	}
	const leastWidth = 30 // The sample must fit even if each of its bytes takes a cell.
	if s.unmeasured && size.X >= leastWidth && size.Y > widthRow {
		s.unmeasured = false
		s.opening += askWidth
		s.forget()
		s.pace.sentWidthQuery()
	}
	err := s.paint()
	s.setSight(s.sight())
	return err
}

func (s *session) sight() bench.Sight {
	switch {
	case s.Condition().Slow:
		return bench.Slow
	case s.page.Cramped || !s.pace.usable():
		return bench.Cramped
	default:
		return bench.Seen
	}
}

func (s *session) setSight(sight bench.Sight) {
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
		case <-time.After(cycle):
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
	s.opening = enter + modes
	s.forget()
	s.pace.take()
	if s.stopReading == nil {
		s.outputMode, s.stopReading, s.unmeasured = tty.TakeEscapes(s.file), s.input.start(s.Keyboard), !s.ASCII
	}
	s.setFallback()
	return nil
}

// stopJob returns when the job goes on.
func (s *session) stopJob() {
	s.pace.release()
	s.setSight(bench.Stopped)
	if s.Guard != nil {
		time.Sleep(cycle + cycle/2) // A cycle tells the EVC and the log.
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
	if s.stopReading == nil {
		return
	}
	s.opening = ""
	if s.written {
		_ = s.write(s.lastOutput(ending), false) // Nothing can be done for a terminal that takes nothing.
	}
	s.written = false
	s.heartbeat(false)
	// The shell would take a late answer for typing.
	for began := s.Now(); s.pace.expectsAnswer() && s.Now()-began < closeWait; s.pace.advance() {
		s.pace.noteCurrent()
		time.Sleep(time.Millisecond)
	}
	s.pace.release()
	s.stopReading()
	s.stopReading = nil
	s.modes.Restore(s.Keyboard)
	s.outputMode.Restore(s.file)
}

func (s *session) lastOutput(ending Ending) []byte {
	switch {
	case ending == Failed && s.Guard != nil:
		return exitScreen(s.page.Covers.GuardGone)
	case ending == Held:
		return cover(s.page.Covers.Starting)
	default:
		return []byte(Leave)
	}
}
