package workbench

import (
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

const (
	// eventsMax bounds the errors and changes of mode that are kept for replays. An error brings about four.
	eventsMax = 50_000
	// lateness is the most by which an event is reported after its time. The replayed scores stay so far behind.
	lateness = time.Second
	// noticeTime is how long a refused command is explained.
	noticeTime = 8 * time.Second
)

var errOwnLane = errors.New("the first lane is the DMI itself, and cannot be taken away")

// Live is the workbench of a live DMI. Its first lane is that DMI. The others show what other policies
// would have done with the same errors. They have no train, so they know nothing of brakes or time lost.
// The zero value is ready, and any goroutine may use it.
type Live struct {
	mu     sync.Mutex
	actual Choice // the DMI's
	sweep  time.Duration
	now    time.Duration

	history    *History      // of the DMI
	events     []event.Event // those that a replay needs
	pace       pace          // the latest among them
	seen       int
	incomplete bool // events were missed, so no replay can be trusted

	open        bool
	lanes       []*replayed
	notice      string
	noticeUntil time.Duration
}

// Follow takes what is new in a snapshot of the DMI, and adds the lanes to it once the workbench has
// been opened. It needs the period of the DMI's memory tests, against which rules are checked.
func (w *Live) Follow(s *bench.Snapshot, sweep time.Duration) {
	w.mu.Lock()
	defer w.mu.Unlock()
	standing := s.DMIs[0].Diagnostics.Policy
	w.actual, w.sweep, w.now = Choice{standing.Policy, s.DMIs[0].Rules.ForSweep(sweep)}, sweep, s.Now
	w.notePace()
	w.takeEvents(s)
	// A snapshot need not be from the cycle of a decision, so the DMI's lane keeps the reasons of its log.
	w.history.noteScore(s.Now, standing.Score)
	if w.open {
		s.Lanes = w.views()
	}
	if s.Now < w.noticeUntil {
		s.Notices = append(s.Notices, w.notice)
	}
}

// notePace adds a change of the DMI's pace to the events, so that each restart is replayed with the pace
// that it really had.
func (w *Live) notePace() {
	if current := paceOf(w.actual.Rules); current != w.pace {
		w.pace, w.events = current, append(w.events, event.Event{Body: current})
	}
}

func (w *Live) takeEvents(s *bench.Snapshot) {
	if w.history == nil {
		w.history = NewHistory()
	}
	fresh := max(s.EventCount-w.seen, 0)
	w.seen += fresh
	w.incomplete = w.incomplete || fresh > len(s.Events) || len(w.events) > eventsMax
	if w.incomplete {
		w.events, w.lanes, w.history = nil, nil, NewHistory()
		return
	}
	for _, e := range s.Events[len(s.Events)-fresh:] {
		switch e.Body.(type) {
		case event.Error, event.ModeChange, unit.Replaced:
			w.events = append(w.events, e)
			w.history.Take(e.At, e.Body)
		}
	}
}

func (w *Live) views() []bench.Lane {
	own := w.history.View(w.actual.Policy.String(), w.actual)
	own.Real, own.Outages = true, outagesOf(own.Modes, w.now)
	if w.incomplete {
		own.Modes = []bench.ModeSince{{Mode: bench.UnknownMode}}
		own.Why = "The workbench has missed some errors, so it cannot compare policies in this run."
	}
	all := []bench.Lane{own}
	for i, l := range w.lanes {
		if !l.custom && l.Rules != w.actual.Rules {
			w.lanes[i] = newReplayed(l.name, Choice{l.Policy, w.actual.Rules}, false)
		}
	}
	for _, l := range w.shown() {
		l.follow(w.events, w.now-lateness)
		all = append(all, l.view(w.now))
	}
	return all
}

// shown leaves out the lane that would only repeat the DMI's own.
func (w *Live) shown() []*replayed {
	shown := slices.DeleteFunc(slices.Clone(w.lanes), func(l *replayed) bool {
		return !l.custom && l.Policy == w.actual.Policy
	})
	return shown[:min(len(shown), bench.LanesMax-1)]
}

// Do carries out a command of the workbench. For a change of the DMI's own lane, it returns the command
// that the DMI must be given; otherwise nil.
func (w *Live) Do(command bench.Command) (forDMI bench.Command) {
	w.mu.Lock()
	defer w.mu.Unlock()
	var err error
	switch c := command.(type) {
	case bench.OpenWorkbench:
		w.fill()
	case bench.StepParameter:
		forDMI, err = w.step(c)
	case bench.CopyLane:
		err = w.copyLane(c.Lane)
	case bench.DropLane:
		err = w.dropLane(c.Lane)
	}
	w.noticeUntil = 0
	if err != nil {
		w.notice, w.noticeUntil = "Not changed: "+err.Error(), w.now+noticeTime
	}
	return forDMI
}

// fill gives each policy a lane, unless there are lanes beside the DMI's own.
func (w *Live) fill() {
	w.open = true
	if len(w.shown()) > 0 {
		return
	}
	w.lanes = nil
	for _, policy := range modes.Policies() {
		w.lanes = append(w.lanes, newReplayed(policy.String(), Choice{policy, w.actual.Rules}, false))
	}
}

// find returns the choice of a lane on the screen, and its index in w.lanes. That of the DMI's own is -1.
func (w *Live) find(lane int) (c Choice, index int, err error) {
	shown := w.shown()
	switch {
	case lane == 0:
		return w.actual, -1, nil
	case lane < 0 || lane > len(shown):
		return c, 0, ErrNoSuchLane
	}
	return shown[lane-1].Choice, slices.Index(w.lanes, shown[lane-1]), nil
}

func (w *Live) step(c bench.StepParameter) (forDMI bench.Command, err error) {
	old, index, err := w.find(c.Lane)
	if err != nil {
		return nil, err
	}
	changed, err := old.Step(c.Parameter, c.Up)
	switch {
	case err != nil:
		return nil, err
	case index < 0 && changed.Policy != old.Policy:
		return bench.SetPolicy{Policy: changed.Policy}, nil
	case index < 0:
		p := old.parameters()[c.Parameter]
		return bench.Set{Assignments: "restart." + p.setting + "=" + p.text(&changed)}, nil
	}
	if err := changed.Rules.Validate(w.sweep); err != nil {
		return nil, err
	}
	w.lanes = slices.Delete(w.lanes, index, index+1)
	w.insert(index, changed)
	return nil, nil
}

func (w *Live) copyLane(lane int) error {
	c, index, err := w.find(lane)
	if err != nil {
		return err
	}
	if 1+len(w.shown()) >= bench.LanesMax {
		return ErrFull
	}
	w.insert(index+1, c)
	return nil
}

func (w *Live) dropLane(lane int) error {
	_, index, err := w.find(lane)
	if err != nil {
		return err
	}
	if index < 0 {
		return errOwnLane
	}
	w.lanes = slices.Delete(w.lanes, index, index+1)
	return nil
}

func (w *Live) insert(index int, c Choice) {
	name := FreeName(c.Policy, func(name string) bool {
		return name == w.actual.Policy.String() ||
			slices.ContainsFunc(w.lanes, func(l *replayed) bool { return l.name == name })
	})
	w.lanes = slices.Insert(w.lanes, index, newReplayed(name, c, true))
}
