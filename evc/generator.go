package evc

import (
	"cmp"
	"fmt"
	"log/slog"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// lastRowTime is how long the last row is sent before a recording counts as finished.
const lastRowTime = 2 * time.Second

// generator holds a recorded run, which takes the place of the train, the trackside and the driver.
type generator struct {
	waiting []Recorded // the rows that are not yet due
	current Recorded
	shownAt time.Duration // when current became due

	given      int           // rows so far
	first      time.Duration // the recorded time of the first row
	firstGiven time.Duration // when that row was given
	started    bool
	offset     time.Duration // from the recorded time to the EVC's
	complete   bool          // no more rows will come
	ended      bool          // the last row has become due
}

// NewGenerator makes an EVC that sends a recorded run, and so serves as a packet generator. Give it the rows
// with Play. It sends the mode SB until its DMI shows a picture, and then each row at its time. It watches
// the DMI and commands the brakes as any EVC does, but the speed is always the recorded one.
func NewGenerator(config Config, seed uint64, events event.Sink) (*EVC, error) {
	config.Cold, config.StartPosition, config.StartSpeed, config.TargetInCSM = true, 0, 0, false
	line, err := NewLine("", []Section{{To: MaxLineLength, Limit: MaxLimit}}, nil)
	if err != nil {
		return nil, err
	}
	e, err := New(config, line, seed, events)
	if err != nil {
		return nil, err
	}
	e.generator, e.mission = &generator{current: Recorded{Mode: etcs.SB}}, e.completeMission()
	return e, nil
}

// Play adds a row to the recording of an EVC from NewGenerator, and gives the number of rows that wait.
// A row that comes too late is due at once, and the rows after it keep their distance from it.
func (e *EVC) Play(now time.Duration, row Recorded) (waiting int, err error) {
	g := e.generator
	if g == nil || g.complete {
		return 0, fmt.Errorf("row %d: this EVC takes no rows", row.Row)
	}
	if err := row.Validate(); err != nil {
		return len(g.waiting), fmt.Errorf("row %d: %w", row.Row, err)
	}
	if row.AtOnce {
		row.At = now
	}
	if g.given++; g.given == 1 {
		g.first, g.firstGiven = row.At, now
	}
	switch {
	case row.AtOnce || !g.started && g.arrivesLive(now, row):
		g.waiting, g.offset = g.waiting[:0], now-row.At
	case len(g.waiting) == 0:
		g.offset = max(g.offset, now-row.At)
	}
	g.waiting = append(g.waiting, row)
	return len(g.waiting), nil
}

// arrivesLive reports whether rows are being given about as fast as they were recorded. Those that come
// before the DMI is ready are then dropped, since otherwise the display would lag behind for ever.
func (g *generator) arrivesLive(now time.Duration, row Recorded) bool {
	const shortest = 250 * time.Millisecond
	return now-g.firstGiven >= max((row.At-g.first)/2, shortest)
}

// EndRecording says that no more rows will come. The last one is sent from then on, and Finished is true
// when it has been sent for two seconds.
func (e *EVC) EndRecording() {
	if e.generator != nil {
		e.generator.complete = true
	}
}

func (g *generator) finished(now time.Duration) bool { return g.ended && now-g.shownAt >= lastRowTime }

// stepRecording is Step for a recorded run.
func (e *EVC) stepRecording(in Inputs) Outputs {
	e.coverDistance()
	e.takeAnswers(in)
	e.watchDMIs()
	e.updateRequests()
	e.takeDueRows()
	e.followRow(e.generator.current)
	e.commandBrakes()
	e.endTexts()
	e.noteEndOfRecording()
	return e.writeOrders()
}

// coverDistance moves the train at the recorded speed, which gives the orders and the screen a position.
func (e *EVC) coverDistance() {
	distance := e.train.Speed * (e.now - e.moved).Seconds()
	if e.mode == etcs.RV {
		distance = -distance
	}
	e.train.Front, e.moved = min(max(e.train.Front+distance, 0), float64(MaxLineLength)), e.now
	e.trace.record(e.train.Front, e.train.Speed, e.monitor.Permitted)
}

func (e *EVC) takeDueRows() {
	g := e.generator
	if !g.started && e.watch.Armed && len(g.waiting) > 0 {
		g.started, g.offset = true, e.now-g.waiting[0].At
		e.events.Emit(e.now, playChange("started", g.waiting[0].Row))
	}
	for g.started && len(g.waiting) > 0 && g.waiting[0].At+g.offset <= e.now+cycleJitter {
		row := g.waiting[0]
		if text := etcs.NewText(row.Text); row.Text != g.current.Text && text[0] != 0 {
			e.list(etcs.Message{Text: text})
			e.texts = e.texts[:min(len(e.texts), maxRecordedTexts)]
		}
		g.current, g.shownAt, g.waiting = row, e.now, g.waiting[1:]
	}
}

func (e *EVC) noteEndOfRecording() {
	if g := e.generator; g.complete && len(g.waiting) == 0 && !g.ended {
		g.ended = true
		e.events.Emit(e.now, playChange("ended", g.current.Row))
	}
}

// cycleJitter lets a row be due a little early. Otherwise one whose time falls on a cycle would be sent in
// that cycle or in the next, by chance.
const cycleJitter = 20 * time.Millisecond

// maxRecordedTexts bounds the list of messages, to which a recording could add without end.
const maxRecordedTexts = 50

// followRow gives the EVC the state that a row describes.
func (e *EVC) followRow(row Recorded) {
	active := e.watch.Active
	if e.versions[active].Knows(row.Mode) || !e.watch.DMIs[active].Connected {
		e.modeKnown = e.now
	} else if e.now-e.modeKnown >= min(e.config.DMITimeout, time.Second) {
		e.fail(dmiVersion)
	}
	reason := fmt.Sprintf("row %d of the recording", row.Row)
	if row.Mode == etcs.AD && (e.brakes.failure != "" || e.requests.Overdue()) {
		row.Mode, reason = etcs.FS, "the on-board commands a brake"
	}
	if level := cmp.Or(levelOfMode(row.Mode), etcs.Level2); level != e.mission.Level {
		e.events.Emit(e.now, levelChange(e.mission.Level, level, reason))
		e.mission.Level = level
	}
	if row.Mode != e.mode {
		e.events.Emit(e.now, modeChange(e.mode, row.Mode, reason))
		e.mode = row.Mode
	}
	before := e.monitor.Result
	e.train.Speed, e.monitor.Result = row.Speed.si(), row.supervise(before)
	e.reportSupervision(before.Monitoring, before.Status)
}

// levelOfMode is the inverse of modeOfLevel.
func levelOfMode(mode etcs.Mode) etcs.Level {
	for _, level := range [...]etcs.Level{etcs.Level0, etcs.LevelNTC} {
		if modeOfLevel(level) == mode {
			return level
		}
	}
	return 0
}

func playChange(state string, row int) report {
	words := fmt.Sprintf("the recording %s at row %d", state, row)
	return reportOf("play", words, slog.String("state", state), slog.Int("row", row))
}

// Playing is how far a recorded run has got.
type Playing struct {
	Started, Ended bool
	Row            int           // the number of the row that is being sent
	Time           time.Duration // of that row, from the first
	Waiting        int           // rows that are not yet due
}

func (g *generator) view() *Playing {
	if g == nil {
		return nil
	}
	v := &Playing{Started: g.started, Ended: g.ended, Row: g.current.Row, Waiting: len(g.waiting)}
	if g.started {
		v.Time = g.current.At - g.first
	}
	return v
}
