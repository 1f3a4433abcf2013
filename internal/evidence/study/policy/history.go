package policy

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/fieldlog"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
)

// history is what the DMIs of a log went through.
type history struct {
	services []*service
	lost     bool // the log says that it lacks events

	settings []*loggedSettings // in the order of the log
	unread   []string          // the keys of settings that this version cannot read
}

// service is the time of one unit from power-on, when its score is zero.
type service struct {
	unit   event.Unit
	events []event.Event
	// settings are those at power-on, or nil if the log does not give them.
	settings *loggedSettings
	// replacement says that it took the place of another unit while the program ran.
	replacement bool
	// A unit of a table has a name, and the time of each error as it is written.
	name    string
	written []string
	mode    event.Mode // after the latest event; empty before the first change
	began   time.Duration
	since   time.Duration // of that mode
	// normal and errors count the time in Normal, and how often an error ended it.
	normal time.Duration
	errors int
}

// take notes an error or a change of mode.
func (s *service) take(at time.Duration, body event.Body) {
	s.events = append(s.events, event.Event{At: at, Unit: s.unit, Body: body})
	change, isChange := body.(event.ModeChange)
	if !isChange {
		return
	}
	if s.mode == "" { // A log may begin in the middle of a run.
		s.mode = change.From
	}
	s.reach(at)
	if s.mode == event.Normal && change.To == event.Suspect {
		s.errors++
	}
	s.mode = change.To
}

// justReplaced reports whether a start event is the one that a live DMI logs for a new unit after replaced.
func (s *service) justReplaced(at time.Duration) bool {
	return s.replacement && len(s.events) <= 1 && at >= s.began && at-s.began < time.Second
}

// takeSettings notes the settings that hold after an event.
func (s *service) takeSettings(r eventlog.Record, settings *loggedSettings) {
	if r.Kind == "setup" && len(s.events) == 0 {
		s.settings = settings
		return
	}
	s.take(r.At, settingsChange{to: settings})
}

// reach counts the time up to a moment.
func (s *service) reach(at time.Duration) {
	if s.mode == event.Normal {
		s.normal += max(at-s.since, 0)
	}
	s.since = at
}

// gap is the mean time in Normal between errors, if there was one.
func (h *history) gap() (seconds float64, known bool) {
	errs := 0
	for _, s := range h.services {
		seconds, errs = seconds+s.normal.Seconds(), errs+s.errors
	}
	return seconds / float64(errs), errs > 0
}

// errorFile is what --log names: a DMI's log, or else a table of the times of errors.
type errorFile struct {
	log   *history
	table *fieldlog.Table
}

// logCache lets all points of a sweep share one reading of a file.
type logCache map[string]errorFile

func (c logCache) read(path string) (errorFile, error) {
	if known, ok := c[path]; ok {
		return known, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return errorFile{}, fmt.Errorf("%w; give a file that dmi --log wrote, or a table of the times of errors", err)
	}
	defer func() { _ = file.Close() }() // It was only read.
	var read errorFile
	text := bufio.NewReader(file)
	start, _ := text.Peek(text.Size()) // A shorter file gives what it has.
	// The cut set has the bytes that may stand before the first character in UTF-8 or UTF-16.
	if bytes.HasPrefix(bytes.TrimLeft(start, "\ufeff\xff\x00 \t\r\n"), []byte("{")) {
		read.log, err = readLog(path, text)
	} else {
		read.table, err = fieldlog.Read(path, text)
	}
	if err == nil {
		c[path] = read
	}
	return read, err
}

func readLog(path string, text io.Reader) (h *history, err error) {
	records, err := eventlog.Read(text)
	if err == nil {
		h, err = historyOf(records)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return h, nil
}

func historyOf(records []eventlog.Record) (*history, error) {
	h, current := new(history), map[event.Unit]*service{}
	settings := map[event.Unit]*loggedSettings{}
	for _, r := range records {
		h.lost = h.lost || r.Kind == "log"
		if r.Unit != event.DMI && r.Unit != event.Spare {
			continue
		}
		s := current[r.Unit]
		if s != nil && r.Kind == "replaced" {
			s.reach(r.At)
		}
		if s == nil || r.Kind == "start" && !s.justReplaced(r.At) || r.Kind == "replaced" {
			s = &service{unit: r.Unit, began: r.At, since: r.At, replacement: r.Kind == "replaced"}
			// The spare of a simulated run has no setup event of its own.
			s.settings = cmp.Or(settings[r.Unit], settings[event.DMI])
			current[r.Unit], h.services = s, append(h.services, s)
		}
		switch r.Kind {
		case "setup", "settings":
			settings[r.Unit] = h.takeSettings(r, cmp.Or(settings[r.Unit], s.settings))
			s.takeSettings(r, settings[r.Unit])
		case "error":
			s.take(r.At, event.Error{Mechanism: event.Mechanism(r.Text("mechanism"))})
		case "process":
			if r.Text("role") == string(event.GuardRole) && r.Text("state") == string(event.Ended) &&
				r.Text("reason") != "" &&
				s.mode != "" {
				s.take(r.At, event.ModeChange{From: s.mode, To: event.Safe, Reason: "the guard died"})
			}
		case "mode":
			s.take(r.At, event.ModeChange{
				From:   event.Mode(r.Text("from")),
				To:     event.Mode(r.Text("to")),
				Reason: r.Text("reason")})
		}
		if s.mode != "" {
			s.reach(r.At)
		}
	}
	h.services = slices.DeleteFunc(h.services, func(s *service) bool { return s.mode == "" })
	if len(h.services) == 0 {
		return nil, errors.New("it holds no change of a DMI's mode; give the DMI's log, not the EVC's")
	}
	return h, nil
}
