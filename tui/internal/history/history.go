// Package history keeps what a screen shows of the past: the story, and each DMI's modes, scores
// and detections. Everything in it is bounded.
package history

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// kept is how many entries each list keeps at least.
const kept = 500

// History is the past of a run. The zero value is ready.
type History struct {
	Story []story.Line
	// Braking says when the emergency brake was applied.
	Braking Series[bool]
	Flips   Flips
	// RequestedAt is when the EVC last asked for an acknowledgement.
	RequestedAt time.Duration
	// HazardsWithChecksOff counts the hazards that began while a mechanism was switched off.
	HazardsWithChecksOff int

	narrator  story.Narrator
	seen      int
	checksOff bool
	take      int
	displays  map[event.Unit]*Display
}

// Display is the past of one DMI.
type Display struct {
	Modes    Series[event.Mode]
	Pictures Series[event.PictureState]
	Scores   Series[float64] // the policy's score
	Faults   []time.Duration
	// Fault is the latest that was injected into the DMI, or nil. FaultRemoved says that the unit has been
	// replaced since.
	Fault        *story.Episode
	FaultRemoved bool
	// Change is the latest change of mode, and Replaced says that it came of a new unit.
	Change     event.ModeChange
	ChangedAt  time.Duration
	Replaced   bool
	replacedAt time.Duration
	Detections map[event.Mechanism]Detections // since the unit was put in
}

// Detections counts the errors that one mechanism has found.
type Detections struct {
	Count  int
	Latest time.Duration
}

// Of gives the past of a DMI.
func (h *History) Of(name event.Unit) *Display {
	if h.displays == nil {
		h.displays = map[event.Unit]*Display{}
	}
	if h.displays[name] == nil {
		h.displays[name] = &Display{Detections: map[event.Mechanism]Detections{}}
		h.displays[name].Modes.Set(0, event.Startup)
	}
	return h.displays[name]
}

// Absorb takes in what is new in a snapshot, and says whether there were new events.
func (h *History) Absorb(s *bench.Snapshot) bool {
	rewound := s.Playback != nil && s.Playback.Take != h.take
	if rewound {
		h.rewind(s)
	}
	fresh := max(s.EventCount-h.seen, 0)
	if fresh > len(s.Events) {
		h.Story = push(h.Story, story.Line{At: s.Now, Tone: story.Degraded, Label: "gap", Text: "more events than the screen could follow; see the log"})
	}
	for _, e := range s.Events[max(len(s.Events)-fresh, 0):] {
		h.note(e)
	}
	h.seen = s.EventCount
	for i := range s.DMIs {
		h.Of(s.DMIs[i].Unit).Scores.Set(s.Now, s.DMIs[i].Diagnostics.Policy.Score)
	}
	return fresh > 0 || rewound
}

func (h *History) note(e event.Event) {
	fact, display := story.FactOf(e), h.Of(e.Unit)
	display.note(e)
	h.Flips.note(e.Body)
	line, told := h.narrator.Tell(fact)
	switch fact.Kind {
	case "fault":
		if latest := h.narrator.Latest(); latest != nil && latest.Unit == e.Unit && !latest.Fault.OnWire {
			display.Fault, display.FaultRemoved = latest, false
			if fact.Field("checkpoint") == bench.ThreadCheckpoint {
				h.Flips.add(latest)
			}
		}
	case "process", "outage":
		line.Tone = story.Routine // Only the full list has process numbers, and outages have a list of their own.
	case "ack":
		if event.AckState(fact.Field("state")) == event.Requested {
			h.RequestedAt = e.At
		}
	case "brake":
		if event.BrakeKind(fact.Field("kind")) == event.Emergency {
			h.Braking.Set(e.At, event.BrakeState(fact.Field("state")) == event.Applied)
		}
	case "without":
		h.checksOff = fact.Field("mechanisms") != ""
	case "hazard":
		if h.checksOff {
			h.HazardsWithChecksOff++
		}
	}
	if told {
		h.Story = push(h.Story, line)
	}
}

// rewind forgets all that the events will tell again. Only the scores are not among them.
func (h *History) rewind(s *bench.Snapshot) {
	old := h.displays
	*h = History{take: s.Playback.Take}
	for name, d := range old {
		h.Of(name).Scores = d.Scores.before(s.Now)
	}
}

func (d *Display) note(e event.Event) {
	switch body := e.Body.(type) {
	case event.ModeChange:
		d.Modes.Set(e.At, body.To)
		d.Change, d.ChangedAt, d.Replaced = body, e.At, d.replacedAt == e.At && body.To == event.Startup && e.At > 0
	case event.Picture:
		d.Pictures.Set(e.At, body.State)
	case event.Fault:
		d.Faults = push(d.Faults, e.At)
	case unit.Replaced:
		clear(d.Detections)
		d.replacedAt, d.FaultRemoved = e.At, true
	case event.Error:
		d.Detections[body.Mechanism] = Detections{d.Detections[body.Mechanism].Count + 1, e.At}
	}
}

func push[T any](list []T, entry T) []T {
	if len(list) == 2*kept {
		list = slices.Clone(list[kept:])
	}
	return append(list, entry)
}
