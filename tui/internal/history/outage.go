package history

import (
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// Outage is a time in which the EVC knew of no good picture on the DMI in charge.
type Outage struct {
	Number int // counted from 1
	Began  time.Duration
	Length time.Duration // once it has ended
	Ended  bool
	Braked bool // the emergency brake was applied at some time in it
}

// Outages follows the EVC's events. The zero value is ready.
type Outages struct {
	List    []Outage // the latest ones, oldest first
	braking bool
}

// Current is the outage that is going on, or nil.
func (o *Outages) Current() *Outage {
	if n := len(o.List); n > 0 && !o.List[n-1].Ended {
		return &o.List[n-1]
	}
	return nil
}

// Count is the number of outages in the whole run.
func (o *Outages) Count() int {
	if len(o.List) == 0 {
		return 0
	}
	return o.List[len(o.List)-1].Number
}

func (o *Outages) note(f story.Fact) {
	current := o.Current()
	switch state := f.Field("state"); {
	case f.Kind == "brake" && f.Field("kind") == string(event.Emergency):
		o.braking = state == string(event.Applied)
		if current != nil && o.braking {
			current.Braked = true
		}
	case f.Kind != "outage":
	case state == "began":
		o.List = push(o.List, Outage{Number: o.Count() + 1, Began: f.At, Braked: o.braking})
	case current != nil:
		seconds, _ := strconv.ParseFloat(f.Field("seconds"), 64) // The EVC always gives a number.
		current.Ended, current.Length = true, time.Duration(seconds*float64(time.Second))
	}
}
