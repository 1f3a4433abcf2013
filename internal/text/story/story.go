// Package story tells a run in plain words: what was injected, what caught it and how soon, and
// what came of it. It knows only the events, so a screen and a log tell the same story.
package story

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

// Tone is what a line means for the reader.
type Tone uint8

// The tones.
const (
	Routine Tone = iota // part of any healthy run
	Notable
	Injected
	Caught
	Degraded
	Recovered
	Grave
)

// Line is one step of the story. Its text may hold anything that an event held.
type Line struct {
	At    time.Duration
	Unit  event.Unit
	Tone  Tone
	Label string // a word or two, such as "caught"
	Text  string
}

// Fact is an event as the log spells it.
type Fact struct {
	At   time.Duration
	Unit event.Unit
	Kind string
	// Field gives a field as text, a number in decimal, or "" if the event has no such field.
	Field func(name string) string
}

// FactOf spells an event as the log would.
func FactOf(e event.Event) Fact {
	fields := e.Body.Fields()
	return Fact{At: e.At, Unit: e.Unit, Kind: e.Body.Kind(), Field: func(name string) string {
		for _, field := range fields {
			if field.Key == name {
				return field.Value.String()
			}
		}
		return ""
	}}
}

// Number gives a numeric field, or false if the event has none of that name.
func (f Fact) Number(name string) (float64, bool) {
	value, err := strconv.ParseFloat(f.Field(name), 64)
	return value, err == nil
}

// Seconds gives a field that holds a time in seconds, or zero.
func (f Fact) Seconds(name string) time.Duration {
	seconds, _ := f.Number(name)
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

// Narrator remembers enough of a run to relate each event to its cause. The zero value is ready.
type Narrator struct {
	displays map[event.Unit]*display
	link     candidates
	latest   *Episode
	timing   timing
	without  event.MechanismSet // the mechanisms that are off
	released bool               // the EVC has closed the link in good order

	requests map[string]time.Duration // when each that is open was made, by its id
	brakes   []string                 // the kinds that are applied
	told     map[string]time.Duration // when each trouble of the link was last told
	seesEVC  bool                     // without the EVC's events, nothing can be said about the brakes
	seesDMI  bool

	unexplained int
}

// Unexplained counts the errors so far that no injected fault can have caused.
func (n *Narrator) Unexplained() int { return n.unexplained }

// Latest is the episode of the latest fault, or nil. Later events update it in place.
func (n *Narrator) Latest() *Episode { return n.latest }

// mark is a named moment. The zero value is none.
type mark struct {
	at   time.Duration
	name string
}

// after words the time from the mark to now, if there is a mark.
func (m mark) after(now time.Duration) string {
	if m.name == "" || now < m.at {
		return ""
	}
	return Span(now-m.at) + " after " + m.name
}

// Tell gives the line for the next event of the run, or false if it adds nothing to the story.
func (n *Narrator) Tell(f Fact) (Line, bool) {
	n.seesEVC = n.seesEVC || f.Unit == event.EVC
	n.seesDMI = n.seesDMI || f.Unit != event.EVC
	n.pass(f.At)
	tell, known := wordings[f.Kind]
	if !known {
		tell = (*Narrator).other
	}
	line := tell(n, f)
	line.At, line.Unit = f.At, f.Unit
	return line, line.Label != ""
}

var wordings = map[string]func(*Narrator, Fact) Line{
	"start":   (*Narrator).start,
	"setup":   (*Narrator).setup,
	"score":   (*Narrator).nothing,
	"summary": (*Narrator).summary,
	"fault":   (*Narrator).fault,
	"error":   (*Narrator).detection,
	"mode":    (*Narrator).mode,
	"picture": (*Narrator).picture,
	"link":    (*Narrator).connection,
	"network": (*Narrator).network,
	"refused": (*Narrator).refusal,
	"ack":     (*Narrator).ack,
	"brake":   (*Narrator).brake,
	"hazard":  (*Narrator).hazard,
	"log":     (*Narrator).loss,

	// The screens show a scenario's captions and expectations in places of their own.
	"scenario":    (*Narrator).nothing,
	"caption":     (*Narrator).nothing,
	"expectation": (*Narrator).nothing,

	"settings":       (*Narrator).setting,
	"fault-in-pause": (*Narrator).faultInPause,
	"policy":         (*Narrator).policy,
	"unconfirmed":    (*Narrator).unconfirmed,
	"process":        (*Narrator).process,
	"without":        (*Narrator).mechanisms,
	"replaced":       (*Narrator).replacement,
	"maintenance":    (*Narrator).maintenance,
	"etcs-mode":      (*Narrator).trainMode,
	"etcs-level":     (*Narrator).trainLevel,
	"condition":      (*Narrator).condition,
	"supervision":    (*Narrator).supervision,
	"authority":      (*Narrator).authority,
	"stop":           (*Narrator).stop,
	"switchover":     (*Narrator).switchOver,
	"entry":          (*Narrator).input,
	"command":        (*Narrator).input,
	"outage":         (*Narrator).outage,
}

func (*Narrator) nothing(Fact) Line { return Line{} }

func (*Narrator) setting(f Fact) Line {
	return say(Notable, "changed", f.Field("name")+" from "+f.Field("from")+" to "+f.Field("to"))
}

func (*Narrator) faultInPause(f Fact) Line {
	return say(Notable, "no effect", f.Field("name")+" came while the DMI paused before its restart")
}

// other tells a kind of event that has no words of its own by its customary fields.
func (*Narrator) other(f Fact) Line {
	var parts []string
	for _, name := range []string{"name", "policy", "mechanisms", "state", "mode", "text", "reason", "detail"} {
		parts = append(parts, f.Field(name))
	}
	return say(Notable, f.Kind, parts...)
}

// loss follows a gap in the log. A fault may have been detected in it, and another may have been injected.
func (n *Narrator) loss(f Fact) Line {
	unseen := &Episode{Fault: faultinject.Describe(""), At: f.At}
	atWork := slices.Clone(n.link)
	if f.Unit != event.EVC {
		d := n.display(f.Unit)
		atWork = append(atWork, d.faults...)
		d.faults.add(unseen)
		d.involve(causes{})
	}
	for _, e := range atWork {
		e.doubt(f.At)
		e.MaybeOutage = true
	}
	n.link.add(unseen)
	return say(Degraded, "log", f.Field("lost")+" events could not be written")
}

// say joins the parts that are not empty.
func say(tone Tone, label string, parts ...string) Line {
	return Line{Tone: tone, Label: label, Text: join(" · ", parts...)}
}

func join(separator string, parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}

// Span words a length of time: in milliseconds below a second, else in tenths of a second.
func Span(d time.Duration) string {
	switch {
	case d < time.Millisecond:
		return "<1 ms"
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}
