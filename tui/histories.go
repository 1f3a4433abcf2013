package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/story"
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// gaps are the times between a fault's returns that keys can choose.
var gaps = []time.Duration{time.Second, 2 * time.Second, 5 * time.Second, 10 * time.Second, usualGap, 30 * time.Second, time.Minute, 2 * time.Minute}

const usualGap = 15 * time.Second

// nextHistory is what the keys for a fault history would begin. The zero value is ready.
type nextHistory struct {
	fault string        // the latest that was injected from this screen
	at    time.Duration // when, or zero if it has not been injected
	gap   time.Duration
	// threadGap is the pace that the injection thread had when it was stopped.
	threadGap time.Duration
}

func (h nextHistory) every() time.Duration { return cmp.Or(h.gap, usualGap) }

// delay is what remains of one gap since the latest injection, so that this counts as the first of the series.
func (h nextHistory) delay(now time.Duration) time.Duration {
	if h.at == 0 || now < h.at {
		return 0
	}
	return max(h.at+h.every()-now, 0).Round(time.Millisecond)
}

func (m *model) targetOf(fault faultinject.Fault) event.Unit {
	if fault.OnWire {
		return event.EVC
	}
	return m.dmi().Unit
}

func (m *model) inject(fault faultinject.Fault) {
	m.next.fault, m.next.at = fault.Name, m.snapshot.Now
	m.bench.Do(bench.Inject{Unit: m.targetOf(fault), Fault: fault.Name})
	m.say(fmt.Sprintf("%s: %s", fault.Name, fault.Does))
}

// recurs makes the action that repeats the latest fault, or else a transient one.
func recurs(random bool) func(*model) {
	return func(m *model) {
		transient := "draw-error"
		if len(m.snapshot.DMIs) == 0 {
			transient = "corrupt"
		}
		fault, _ := faultinject.Lookup(cmp.Or(m.next.fault, transient)) // Both were looked up before.
		rhythm := faultinject.Rhythm{Every: m.next.every(), Random: random}
		delay, first, rest := m.next.delay(m.snapshot.Now), "now", fmt.Sprintf("every %v", rhythm.Every)
		m.bench.Do(bench.Recur{Unit: m.targetOf(fault), Fault: fault.Name, Rhythm: rhythm, Delay: delay})
		if delay > 0 {
			first = "in " + story.Span(delay)
		}
		if random {
			rest = fmt.Sprintf("at random, %v apart on average", rhythm.Every)
		}
		m.say(fmt.Sprintf("%s comes %s, and then %s.", fault.Name, first, rest))
	}
}

func (m *model) calm() {
	if len(m.snapshot.Repeating) == 0 {
		m.say("No fault is repeating.")
	} else {
		m.say("No fault repeats any more.")
	}
	m.bench.Do(bench.Calm{})
}

// historiesHint names the faults that will return, and offers to end that.
func (m *model) historiesHint() paint.Line {
	var names []string
	for _, history := range m.snapshot.Repeating {
		names = append(names, history.Name+"/"+history.Rhythm.String())
	}
	slices.Sort(names)
	if len(names) > 1 && !m.wide() || len(names) > 2 {
		names = []string{fmt.Sprintf("%d repeats", len(names))}
	}
	return paint.Line{(paint.Special | paint.Solid).Text(" | stop " + strings.Join(names, ", ") + " ")}.Clickable("|")
}

// pressOnFaults makes a history of the chosen fault, or chooses its gap.
func (m *model) pressOnFaults(name string) bool {
	at := slices.Index(gaps, m.next.every())
	switch name {
	case "left":
		m.next.gap = gaps[max(at-1, 0)]
	case "right":
		m.next.gap = gaps[min(at+1, len(gaps)-1)]
	case "*", "~":
		if found, _ := m.foundFaults(); m.sheet.chosen < len(found) {
			m.next.fault, m.next.at, m.sheet = found[m.sheet.chosen].name, 0, openSheet{}
			recurs(name == "~")(m)
		}
	default:
		return false
	}
	return true
}

func (m *model) faultSheetHints() []paint.Line {
	return []paint.Line{hint("enter", "inject"), hint("*", "repeat"), hint("~", "random"), hint("←→", m.next.every().String())}
}
