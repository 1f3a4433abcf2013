package judge

import "time"

// The judge is told of each press after the look whose picture the driver had before them.

// Enter tells the judge that the driver has pressed Enter.
func (j *Judge) Enter(at time.Duration) {
	if w := &j.request; w.enterAt == 0 || at-w.enterAt >= repeatWithin {
		w.confirm()
	}
	j.request.enterAt = at
	j.press(at, press{key: enterKey})
}

// Type tells the judge that the driver has pressed any other key. One without a character may be given as zero.
func (j *Judge) Type(at time.Duration, key rune) { j.press(at, press{key: string(key)}) }

// Touch tells the judge that the driver has clicked on a cell.
func (j *Judge) Touch(at time.Duration, column, row int) { j.touch(at, press{at: point{column, row}}) }

// Lift tells the judge that a finger has left a cell. That acts like a click if the finger came down on the
// same button. The judge does not know whether it did, so it allows the same answers and expects no effect.
func (j *Judge) Lift(at time.Duration, column, row int) {
	j.touch(at, press{at: point{column, row}, lift: true})
}

func (j *Judge) touch(at time.Duration, p press) {
	if j.grid.request.button.holds(p.at) {
		j.request.confirm()
	}
	j.press(at, p)
}

// toggleWithin is how long the limits may take to appear after the driver has asked for them.
const toggleWithin = time.Second

// toggleWatch finds a cab that does not show the limits when the driver asks for them. One press may be
// lost as the picture changes, so it waits for two.
type toggleWatch struct {
	mode    string
	since   time.Duration // the limits have been hidden in that mode
	presses int
	pressAt time.Duration
	form    *form // of the picture that was pressed, until the next look
}

func (w *toggleWatch) press(at time.Duration, r *reading, p press, label string) {
	onDial := p.key == "" && r.title == "" && area{r.form.hub.plus(-16, -7), 33, 14}.holds(p.at)
	asks := (onDial || label == toggleLimits) && !p.lift && r.request.kind == "" && !r.showsLimits()
	if asks && at > w.since && at-w.pressAt > toggleWithin {
		w.pressAt, w.form = at, r.form
	}
}

func (j *Judge) watchToggle(now time.Duration, found *findings) {
	const leastVisible = 10 // km/h; a hook below that may lie before the start of the gauge
	w, r, look := &j.toggle, &j.grid, modes[j.grid.mode]
	// A cab drops a press if its size changes, or a request disables its buttons, in that very cycle.
	if w.form != nil && w.form == r.form && j.shown.Request.ID == 0 {
		w.presses++
	}
	w.form = nil
	if look == nil || look.limits != toggled || r.showsLimits() || r.mode != w.mode || j.shown.Permitted < leastVisible {
		*w = toggleWatch{mode: r.mode, since: now}
	}
	if w.presses >= 2 && now-w.pressAt > max(toggleWithin, j.config.Cycle) {
		found.add(LimitTooGenerous, "the driver has asked for the limits twice, and they are not shown")
	}
}
