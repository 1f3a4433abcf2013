package tui

import (
	"cmp"
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// threadKey starts and stops the injection thread of a live DMI.
const threadKey = "ctrl+x"

// usualThreadGap is the mean time between two flips, unless the user has chosen another.
const usualThreadGap = 5 * time.Second

// toggleThread stops the injection thread, or starts it at the pace that it last had.
func (m *model) toggleThread() {
	if running := m.snapshot.FaultThread; running > 0 {
		m.next.threadGap = running
		m.bench.Do(bench.SetFaultThread{})
		m.say("The fault thread has stopped.")
		return
	}
	m.startThread(cmp.Or(m.next.threadGap, usualThreadGap))
}

func (m *model) startThread(gap time.Duration) {
	m.bench.Do(bench.SetFaultThread{Mean: gap})
	m.say(fmt.Sprintf("A thread now flips random bits, %v apart on average.", gap))
}

// threadActions start the injection thread at a chosen pace.
func (m *model) threadActions() (items []listItem) {
	for _, seconds := range []int{1, 2, 5, 15, 30} {
		gap := time.Duration(seconds) * time.Second
		does, start := fmt.Sprintf("Flips random bits, %v apart on average", gap), func(m *model) { m.startThread(gap) }
		items = append(items, m.action(binding{"", fmt.Sprint("fault thread ", gap), does, start}))
	}
	return items
}
