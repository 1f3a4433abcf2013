package story

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

// Answer says whether a fault had some effect, as far as the log can tell.
type Answer uint8

// The answers, from the weakest.
const (
	No      Answer = iota
	Unknown        // it happened, and this fault is one of several that may have caused it
	Yes
)

// Episode is one injected fault, and what the events so far show to have followed from it.
type Episode struct {
	Fault  faultinject.Fault
	At     time.Duration
	Unit   event.Unit
	Detail string // what exactly was damaged

	// Detection is the first that is known to be this fault's, or nil. MaybeDetected says that there
	// was an earlier or other one that may have been.
	Detection     *Detection
	MaybeDetected bool
	// Outages are those that the fault caused or prolonged. MaybeOutage says that it may have had a part in another.
	Outages     []*Outage
	MaybeOutage bool
	// Whether it put its DMI in Safe, misled the driver, or had the train braked.
	Safe, Hazard, Braked Answer

	// WithoutChecks says that a mechanism was switched off at some time while the fault was at work.
	WithoutChecks bool
	// Over is when the fault was taken away: by a restart, by a new unit or by its second injection.
	// It is zero until then.
	Over time.Duration
	// Overtaken says that an error, its own or another's, has been found in its DMI since it landed.
	Overtaken bool

	maybeAt time.Duration // when MaybeDetected was set
}

// Detection is the moment at which a fault was noticed.
type Detection struct {
	By string // a mechanism of the DMI, or "link-" and a layer
	At time.Duration
	// Exact is false if an earlier detection may have been this fault's too.
	Exact bool
	// Reaction is the time from the detection to Suspect. It is nil if the DMI showed no live picture to take away.
	Reaction *time.Duration

	Mechanism event.Mechanism     // if the DMI detected it
	Symptom   faultinject.Symptom // if the link did
}

// Outage is a time in which a DMI showed the failure picture.
type Outage struct {
	From, To time.Duration
	Ended    bool // until then, To is the time of the latest event

	causes causes
	other  bool // something that is no injected fault has a part in it
}

// Shared reports whether more than one cause had, or may have had, a part in the outage.
func (o *Outage) Shared() bool { return o.other || o.causes.sole() == nil }

// atMostFor reports whether there is no outage, or none with a cause other than this fault.
func (o *Outage) atMostFor(e *Episode) bool {
	return o == nil || !o.other && (o.causes.none() || o.causes.sole() == e)
}

// Downtime sums up the outages that a fault is known to have had a part in.
type Downtime struct {
	Length time.Duration
	Shared bool // not all of it is this fault's alone
	Open   bool // the latest outage has not ended
}

// Downtime reports false for a fault that is not known to have cost the picture. A time in which both
// the main DMI and the spare had none counts once.
func (e *Episode) Downtime() (d Downtime, cost bool) {
	var counted time.Duration // up to this time
	byStart := func(a, b *Outage) int { return cmp.Compare(a.From, b.From) }
	for _, o := range slices.SortedFunc(slices.Values(e.Outages), byStart) {
		d.Length += max(o.To-max(o.From, counted), 0)
		counted = max(counted, o.To)
		d.Shared, d.Open = d.Shared || o.Shared(), d.Open || !o.Ended
	}
	return d, len(e.Outages) > 0
}

// Latency is the time from the fault to its Detection, which must exist.
func (e *Episode) Latency() time.Duration { return e.Detection.At - e.At }

// Result is the gravest thing that came of a fault, in the words of assess timeline.
type Result string

// The results.
const (
	NotDetected      Result = "not detected"
	Detected         Result = "detected"
	Restored         Result = "recovered"
	EndedInSafe      Result = "Safe"
	Misled           Result = "HAZARD"
	UnknownDetection Result = "unknown: one of several faults was detected"
	UnknownOutage    Result = "detected; unknown whether it cost the picture"
	UnknownSafe      Result = "unknown: one of several faults led to Safe"
	UnknownHazard    Result = "unknown: one of several faults caused a hazard"
)

// Result gives the gravest thing that is known or possible.
func (e *Episode) Result() Result {
	down, cost := e.Downtime()
	switch {
	case e.Hazard == Yes:
		return Misled
	case e.Hazard == Unknown:
		return UnknownHazard
	case e.Safe == Yes:
		return EndedInSafe
	case e.Detection == nil && e.MaybeDetected:
		return UnknownDetection
	case e.Safe == Unknown:
		return UnknownSafe
	case e.Detection == nil:
		return NotDetected
	case cost && !down.Open:
		return Restored
	case !cost && e.MaybeOutage:
		return UnknownOutage
	}
	return Detected
}

// Observed words all that is known or possible, in parts that semicolons join.
func (e *Episode) Observed() string {
	return join("; ", e.detectionInWords(), e.outageInWords(),
		e.Safe.choose("the DMI went to Safe", "unknown whether it led to Safe"),
		e.Braked.choose("the EVC braked the train", "unknown whether it led to a brake"),
		e.Hazard.choose("it caused a HAZARD", "unknown whether it caused the hazard that followed"))
}

func (a Answer) choose(yes, unknown string) string { return [...]string{Yes: yes, Unknown: unknown}[a] }

func (e *Episode) detectionInWords() string {
	switch d := e.Detection; {
	case d == nil && e.MaybeDetected:
		return "unknown whether it was detected: the log allows another cause for what was found"
	case d == nil:
		return "not detected"
	case d.Exact:
		return fmt.Sprintf("detected by %s after %s", d.By, Span(e.Latency()))
	default:
		return fmt.Sprintf("detected by %s after %s, perhaps also earlier", d.By, Span(e.Latency()))
	}
}

func (e *Episode) outageInWords() string {
	down, cost := e.Downtime()
	words := "failure picture for " + Span(down.Length)
	switch {
	case !cost && e.MaybeOutage:
		return "unknown whether it cost the picture"
	case !cost:
		return "it cost no picture"
	case down.Open:
		words = "failure picture to the end, " + Span(down.Length) + " later"
	}
	if down.Shared {
		words += ", not known to be its own alone"
	}
	return words
}

// causes are the faults that lie behind an event. Those in certain are known to; those in possible may.
type causes struct{ certain, possible []*Episode }

// oneOf gives the causes of an event that one of some faults must have had.
func oneOf(candidates []*Episode) causes {
	if len(candidates) == 1 {
		return causes{certain: candidates}
	}
	return causes{possible: candidates}
}

func (c causes) none() bool { return len(c.certain)+len(c.possible) == 0 }

// sole is the one cause, if there can be no other. Otherwise it is nil.
func (c causes) sole() *Episode {
	if len(c.certain) != 1 || len(c.possible) > 0 {
		return nil
	}
	return c.certain[0]
}

// doubted gives the same faults, none of them certain.
func (c causes) doubted() causes { return causes{possible: slices.Concat(c.certain, c.possible)} }

func (c *causes) add(more causes) {
	for _, e := range more.certain {
		c.possible = slices.DeleteFunc(c.possible, func(other *Episode) bool { return other == e })
		if !slices.Contains(c.certain, e) {
			c.certain = append(c.certain, e)
		}
	}
	for _, e := range more.possible {
		if !slices.Contains(c.certain, e) && !slices.Contains(c.possible, e) {
			c.possible = append(c.possible, e)
		}
	}
}

// answer records an effect in each cause. The function picks the effect's field.
func (c causes) answer(field func(*Episode) *Answer) {
	for _, e := range c.possible {
		*field(e) = max(*field(e), Unknown)
	}
	for _, e := range c.certain {
		*field(e) = Yes
	}
}

// detect records a detection in each cause. It returns the fault whose first one it is known to be, or nil.
func (c causes) detect(d Detection) (first *Episode) {
	for _, e := range c.possible {
		e.doubt(d.At)
	}
	for _, e := range c.certain {
		if e.Detection == nil {
			own := d
			own.Exact = !e.MaybeDetected || d.At == e.maybeAt
			e.Detection, first = &own, e
		}
	}
	if len(c.certain) > 1 {
		return nil
	}
	return first
}

// doubt records that the fault may have been detected now.
func (e *Episode) doubt(now time.Duration) {
	if e.Detection == nil && !e.MaybeDetected {
		e.MaybeDetected, e.maybeAt = true, now
	}
}

// after words the time since a fault that has just been detected for the first time. It takes nil.
func (e *Episode) after() string {
	switch {
	case e == nil || e.Fault.Name == "":
		return ""
	case !e.Detection.Exact:
		return "after " + e.Fault.Name
	}
	return mark{e.At, e.Fault.Name}.after(e.Detection.At)
}
