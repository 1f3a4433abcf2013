package evc

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
)

// OutageLimits gives the time without a picture after which the EVC brakes, and the window within which
// it is added up. They are OutageMax and OutageWindow, with the defaults put in for zero.
func (c Config) OutageLimits() (most, window time.Duration) {
	most = cmp.Or(c.OutageMax, max(20*time.Second, c.DMITimeout))
	return most, cmp.Or(c.OutageWindow, max(time.Minute, 3*most))
}

func (c Config) validateOutages() error {
	var useless error
	if most, window := c.OutageLimits(); window <= most {
		useless = fmt.Errorf(
			"the EVC is to brake after more than %s without a picture within %s, which cannot happen; "+
				"make the outage window longer, or the outage limit shorter", most, window)
	}
	return errors.Join(useless,
		within("the outage limit", c.OutageMax, 0, 8*time.Hour, ""),
		within("the outage window", c.OutageWindow, 0, 24*time.Hour, ""))
}

// Outage is a time in which, as far as the EVC can tell, the driver had no picture.
type Outage struct{ From, To time.Duration }

// OutageView is the EVC's account of the time without a picture. It is kept under the cyclic protocol only.
type OutageView struct {
	Latest  []Outage // oldest first; the earliest of a long run are left out
	Ongoing bool     // the last of Latest has not ended, and its To is the present
	Count   int      // of the whole run
	Total   time.Duration

	// Counted is the time without a picture within the last Window. Above Max the EVC brakes.
	Counted, Max, Window time.Duration
	// BrakeIn is the time left until the brake if the ongoing outage lasts, and BrakeCause the limit that is
	// reached first. Both are zero while there is a picture, and once the EVC has braked for the DMI.
	BrakeIn    time.Duration
	BrakeCause event.BrakeCause
}

func (e *EVC) viewOutages() OutageView {
	w, outages := &e.watch, &e.watch.Outages
	v := OutageView{
		Ongoing: outages.Ongoing, Count: outages.Count, Total: outages.Total,
		Counted: outages.Within(e.now, w.OutageWindow), Max: w.OutageMax, Window: w.OutageWindow,
	}
	for _, outage := range outages.List {
		v.Latest = append(v.Latest, Outage(outage))
	}
	if v.Ongoing && e.brakes.failure == "" && w.Protocol == etcs.Cyclic {
		v.BrakeIn, v.BrakeCause = w.BrakeIn(e.now)
	}
	return v
}

// reportOutage logs the beginning or the end of an outage.
func (e *EVC) reportOutage() {
	outages := &e.watch.Outages
	if outages.Ongoing {
		e.events.Emit(e.now, reportOf("outage", "the driver has no picture", slog.String("state", "began")))
		return
	}
	last := outages.List[len(outages.List)-1]
	seconds := (last.To - last.From).Round(time.Millisecond).Seconds()
	e.events.Emit(e.now, reportOf("outage", fmt.Sprintf("the outage has ended after %.1f s", seconds),
		slog.String("state", "ended"), slog.Float64("seconds", seconds)))
}
