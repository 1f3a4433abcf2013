package evc

import (
	"log/slog"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/watch"
)

// Summary is the run so far.
type Summary struct {
	Position        Metres
	Arrived         bool // the train has come to rest at the end of the line
	EmergencyBrakes int
	ServiceBrakes   int // commanded by the EVC
	Warnings        int // how often the status reached warning or intervention
}

// Summary gives the run's totals.
func (e *EVC) Summary() Summary {
	return Summary{Metres(e.train.Front), e.track.arrived, e.brakes.emergencies, e.brakes.services, e.brakes.warnings}
}

// Fields gives the fields of the log's summary event.
func (s Summary) Fields() []slog.Attr {
	return []slog.Attr{
		position("position_m", float64(s.Position)), slog.Bool("arrived", s.Arrived),
		slog.Int("emergency_brakes", s.EmergencyBrakes), slog.Int("service_brakes", s.ServiceBrakes),
		slog.Int("warnings", s.Warnings),
	}
}

// How long a train stands before it counts as stuck: when nothing is left that could release its
// brake, and for any other reason.
const (
	strandedAfter = 10 * time.Second
	idleAfter     = 2 * time.Minute
)

// Finished reports whether the train has arrived, or will go no further unless a person steps in.
func (e *EVC) Finished() bool {
	if e.generator != nil {
		return e.generator.finished(e.now)
	}
	stood := e.now - e.stood
	helpless := (e.brakes.failure != "" || e.requests.Overdue()) && !e.watch.Working(e.now) && e.watch.Phase == watch.Steady
	return e.track.arrived || (helpless || e.mode == etcs.SF) && stood >= strandedAfter || stood >= idleAfter+e.config.Dwell
}
