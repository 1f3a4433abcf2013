package testrecord

import (
	"fmt"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/report/timeline"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// Service is what the run cost the train, as the EVC's log gives it.
type Service struct {
	Logged      bool     // the EVC's log is there
	SecondsLost *float64 // against the same run without faults; nil if the log does not say
	Position    *float64 // in metres, at the end
	Brakes      int      // for the lack of a display or an answer
	// Outages are the times without a picture that the EVC saw, if its release logs them.
	Outages       int
	OutageSeconds float64 // of those that ended
	OutageOpen    bool
}

func serviceOf(facts timeline.Timeline) (s Service) {
	number := func(f story.Fact, name string) *float64 {
		if value, given := f.Number(name); given {
			return &value
		}
		return nil
	}
	for _, f := range facts {
		s.Logged = s.Logged || f.Unit == event.EVC
		switch cause := event.BrakeCause(f.Field("cause")); {
		case f.Unit != event.EVC:
		case f.Kind == "summary":
			s.SecondsLost, s.Position = number(f, "seconds_lost"), number(f, "position_m")
		case f.Kind == "brake" && event.BrakeState(f.Field("state")) == event.Applied && story.ForDisplay(cause):
			s.Brakes++
		case f.Kind == "outage":
			seconds, ended := f.Number("seconds")
			if s.OutageSeconds, s.OutageOpen = s.OutageSeconds+seconds, !ended; !ended {
				s.Outages++
			}
		}
	}
	return s
}

// OutagesInWords says how long the outages took. It follows their number.
func (s Service) OutagesInWords() string {
	const open = "The last had not ended when the log did. "
	switch {
	case s.Outages == 1 && s.OutageOpen:
		return "It had not ended when the log did."
	case s.Outages == 1:
		return fmt.Sprintf("It took %.1f s.", s.OutageSeconds)
	case s.Outages == 2 && s.OutageOpen:
		return fmt.Sprintf(open+"The first took %.1f s.", s.OutageSeconds)
	case s.OutageOpen:
		return fmt.Sprintf(open+"The others took %.1f s in all.", s.OutageSeconds)
	}
	return fmt.Sprintf("They took %.1f s in all.", s.OutageSeconds)
}
