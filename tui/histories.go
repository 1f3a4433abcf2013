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
	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// gaps are the times between a fault's returns that keys can choose.
var gaps = []time.Duration{time.Second, 2 * time.Second, 5 * time.Second, 10 * time.Second, usualGap, 30 * time.Second, time.Minute, 2 * time.Minute}

const usualGap = 15 * time.Second

// nextHistory is what the keys for a fault history would begin. The zero value is ready.
type nextHistory struct {
	fault string // the latest that was injected from this screen
	gap   time.Duration
}

func (h nextHistory) every() time.Duration { return cmp.Or(h.gap, usualGap) }

func (m *model) targetOf(fault faultinject.Fault) event.Unit {
	if fault.OnWire {
		return event.EVC
	}
	return m.dmi().Unit
}

func (m *model) inject(fault faultinject.Fault) {
	m.next.fault = fault.Name
	m.bench.Do(bench.Inject{Unit: m.targetOf(fault), Fault: fault.Name})
	m.say(fmt.Sprintf("%s: %s", fault.Name, fault.Does))
}

// recurs makes the action that brings back the latest fault, or else a transient one.
func recurs(random bool) func(*model) {
	return func(m *model) {
		transient := "draw-error"
		if len(m.snapshot.DMIs) == 0 {
			transient = "corrupt"
		}
		fault, _ := faultinject.Lookup(cmp.Or(m.next.fault, transient)) // Both are the library's.
		rhythm := faultinject.Rhythm{Every: m.next.every(), Random: random}
		m.bench.Do(bench.Recur{Unit: m.targetOf(fault), Fault: fault.Name, Rhythm: rhythm})
		if random {
			m.say(fmt.Sprintf("%s now, and at random, %v apart on average", fault.Name, rhythm.Every))
		} else {
			m.say(fmt.Sprintf("%s now, and every %v", fault.Name, rhythm.Every))
		}
	}
}

func (m *model) calm() {
	if m.say("No fault returns any more."); len(m.snapshot.Repeating) == 0 {
		m.say("No fault is set to return.")
	}
	m.bench.Do(bench.Calm{})
}

// historiesHint names the faults that will return, and offers to end that.
func (m *model) historiesHint() paint.Line {
	var names []string
	for _, history := range m.snapshot.Repeating {
		names = append(names, history.Name+"/"+history.Rhythm.String())
	}
	if slices.Sort(names); len(names) > 1 && !m.wide() || len(names) > 2 {
		names = []string{fmt.Sprintf("%d histories", len(names))}
	}
	return paint.Line{(paint.Special | paint.Solid).Text(" | end " + strings.Join(names, ", ") + " ")}.Clickable("|")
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
		m.next.fault, m.sheet = m.sheet.entries[m.sheet.chosen].key, openSheet{}
		recurs(name == "~")(m)
	default:
		return false
	}
	return true
}

func (m *model) faultSheetHints() []paint.Line {
	return []paint.Line{hint("enter", "inject"), hint("*", "repeat"), hint("~", "random"), hint("←→", m.next.every().String())}
}
