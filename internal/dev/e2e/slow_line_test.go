//go:build e2e && unix

package e2e

import (
	"bytes"
	"io"
	"regexp"
	"sync"
	"time"
)

// slowWords are in the failure picture, and in the log, of a DMI whose terminal is too slow.
const slowWords = "The terminal is too slow, or has stalled"

// slowLine takes a program's output at once, as SSH does, and passes it on to a terminal at a set rate.
type slowLine struct {
	*terminal

	mu     sync.Mutex
	rate   int // in bytes a second
	queue  []piece
	oldest time.Duration // the greatest age of a live picture on the terminal so far
}

// piece is output that ends with a query, or is all that was read at once.
type piece struct {
	writtenAt time.Time
	bytes     []byte
}

// onSlowLine starts a headless EVC, and a DMI in a true-colour terminal of 80 columns behind a slow line.
func (s *site) onSlowLine(rows, rate int) (dmi *slowLine, evc *process) {
	evc, dmi = s.evc(), &slowLine{rate: rate}
	prepared := s.prepare("dmi")
	prepared.cmd.Env = append(prepared.cmd.Env, "TERM=xterm-256color", "COLORTERM=truecolor")
	prepared.startBehind(80, rows, func(term *terminal) io.Writer {
		dmi.terminal = term
		go dmi.carry()
		return dmi
	})
	return dmi, evc
}

func (l *slowLine) Write(output []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, part := range bytes.SplitAfter(output, []byte("\x1b[6n")) {
		l.queue = append(l.queue, piece{time.Now(), bytes.Clone(part)})
	}
	return len(output), nil
}

func (l *slowLine) setRate(rate int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.rate = rate
}

// hub matches the speed in the middle of the dial.
var hub = regexp.MustCompile(`█[█ \d]{2}\d█`)

// carry works off the queue until the test ends. A picture's age is counted from the moment at which the
// latest frame to have arrived whole was written, so it is never taken for less than it is.
func (l *slowLine) carry() {
	var shownSince time.Time
	for before := time.Now(); l.t.Context().Err() == nil; time.Sleep(10 * time.Millisecond) {
		now := time.Now()
		for _, p := range l.take(now.Sub(before)) {
			_, _ = l.terminal.Write(p.bytes)
			if bytes.HasSuffix(p.bytes, []byte("[6n")) {
				shownSince = p.writtenAt
			}
		}
		before = now
		live := hub.MatchString(l.text())
		l.mu.Lock()
		if live && l.rate > 0 {
			l.oldest = max(l.oldest, now.Sub(shownSince))
		}
		l.mu.Unlock()
	}
}

// take removes from the queue what the line carries in a time.
func (l *slowLine) take(elapsed time.Duration) (carried []piece) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for room := int(float64(l.rate)*elapsed.Seconds() + 0.5); room > 0 && len(l.queue) > 0; {
		first := &l.queue[0]
		n := min(room, len(first.bytes))
		if len(first.bytes)-n < len("[6n") {
			n = len(first.bytes)
		}
		carried = append(carried, piece{first.writtenAt, first.bytes[:n]})
		first.bytes, room = first.bytes[n:], room-n
		if len(first.bytes) == 0 {
			l.queue = l.queue[1:]
		}
	}
	return carried
}

func (l *slowLine) oldestPicture() time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.oldest
}

// awaitSlow waits for the log to say that the terminal is too slow.
func (l *slowLine) awaitSlow() {
	l.t.Helper()
	for reason := ""; reason != slowWords; {
		reason = l.await("picture state=failure").Text("reason")
	}
}

// stall holds the line up for a time, which must be long enough for the DMI to withdraw its picture.
func (l *slowLine) stall(duration time.Duration, rate int) {
	l.t.Helper()
	over := time.After(duration)
	l.setRate(0)
	l.awaitSlow()
	<-over
	l.setRate(rate)
	l.await("picture state=live")
	l.showsDial()
}

// hold presses keys again and again for a time, as a keyboard does while a key is held.
func (term *terminal) hold(keys string, duration time.Duration) {
	for end := time.Now().Add(duration); time.Now().Before(end); time.Sleep(30 * time.Millisecond) {
		term.press(keys)
	}
}
