package terminal

import "time"

const (
	// stallAfter is how long a terminal may fall behind before it counts as frozen.
	stallAfter = time.Second
	probeEvery = 250 * time.Millisecond
)

// probe follows the questions put to the terminal. A terminal answers a question only once it has
// taken everything before it, so this finds a frozen one long before the buffers on the way fill.
type probe struct {
	asked   time.Time // the latest question
	waiting time.Time // the first question since the latest answer
	answers bool      // some terminals never do, and are judged by their writes alone
}

// Probe says whether it is time to ask the terminal for its cursor position, and notes the question.
func (o *Output) Probe() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	p := &o.probe
	if !p.asked.IsZero() && (!p.answers || o.since(p.asked) < probeEvery) {
		return false
	}
	p.asked = o.now()
	if p.waiting.IsZero() {
		p.waiting = p.asked
	}
	return true
}

// Answered notes the terminal's answer to a probe.
func (o *Output) Answered() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.probe.answers, o.probe.waiting = true, time.Time{}
}

// Stalled says whether the terminal has stopped showing new frames. It never waits for the terminal.
//
// Implements: SR-20, SR-21.
func (o *Output) Stalled() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.since(o.beat) > stallAfter || o.probe.answers && o.since(o.probe.waiting) > stallAfter
}
