package judge

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Entry is a button or a set of values, as it reaches the EVC. The zero value is none.
type Entry struct {
	Number uint32
	Kind   string   // as the EVC's log names it
	Values []string // in the order of their fields, in English and in the units of the screen
}

func (e Entry) content() string {
	return strings.TrimSpace(e.Kind + " " + withoutSpaces(strings.Join(e.Values, ",")))
}

// given is an entry that the driver has made on the screen.
type given struct {
	content string
	at      time.Duration
}

// entryWatch follows what the driver enters.
type entryWatch struct {
	given []given // and not yet heard at the EVC
	typed []field // the train data, as their own window last showed them

	heardNumber  uint32 // of the last right entry, which the DMI may repeat
	heardContent string
}

// press reads off the picture of the last look what a press gives to the EVC.
func (j *Judge) press(at time.Duration, p press) {
	r, w := &j.grid, &j.entries
	if !r.hasButtons() {
		return
	}
	label := j.cells.pressedButton(p, r.form, r.title != "")
	j.toggle.press(at, r, p, label)
	var made Entry
	switch fields := j.cells.fields(r.form, 0); {
	case strings.HasPrefix(r.title, trainDataWindow):
		w.remember(fields)
	case label == yes && validations[r.title] != "":
		if w.echoes(fields) {
			made = Entry{Kind: validations[r.title], Values: valuesOf(fields)}
		}
	case label == yes:
		made = buttons[r.title] // The window asks whether a button is meant.
	case entryWindows[r.title] != "" && j.cells.completes(p, r.form):
		made = Entry{Kind: entryWindows[r.title], Values: valuesOf(fields)}
	case validations[r.title] == "":
		made, w.typed = buttonLabelled(label, p.lift), nil
	}
	if made.Kind != "" {
		w.given = append(w.given, given{made.content(), j.lookedAt})
	}
}

// buttonLabelled gives what a button sends at once. One that must be held otherwise asks for confirmation.
func buttonLabelled(label string, held bool) Entry {
	if strings.HasPrefix(label, "NTC") { // The name of the national system follows.
		label = "NTC"
	}
	if !held && slices.Contains(heldKinds, buttons[label].Kind) {
		return Entry{}
	}
	return buttons[label]
}

func (w *entryWatch) remember(fields []field) {
	for _, f := range fields {
		w.typed = append(slices.DeleteFunc(w.typed, func(old field) bool { return old.label == f.label }), f)
	}
}

// echoes reports whether a validation lists the values that the driver left in the fields.
func (w *entryWatch) echoes(listed []field) bool {
	return !slices.ContainsFunc(w.typed, func(f field) bool { return !slices.Contains(listed, f) })
}

// accounts reports whether the driver has given an entry that reaches the EVC. One press gives one entry.
func (w *entryWatch) accounts(e Entry, since time.Duration) bool {
	content := e.content()
	if e.Number == w.heardNumber && content == w.heardContent {
		return true
	}
	w.given = slices.DeleteFunc(w.given, func(g given) bool { return g.at < since })
	n := slices.IndexFunc(w.given, func(g given) bool { return g.content == content })
	if n >= 0 {
		w.given, w.heardNumber, w.heardContent = w.given[n+1:], e.Number, content
	}
	return n >= 0
}

// Answer is what reaches the EVC.
type Answer struct {
	Request uint32 // the one that is acknowledged, or zero
	Entry   Entry
	// A simulation has a second opinion: a cab without faults would not have sent the reply, or the entry.
	FalseReply, FalseEntry bool
}

// Hear judges an answer, and gives the hazards that begin with it. They are valid until the next call.
func (j *Judge) Hear(answer Answer) []Hazard {
	j.hazards = j.hazards[:0]
	since := j.lookedAt - j.config.MaxAge - memory
	wrong := [2]bool{
		answer.Request != 0 && (answer.FalseReply || !slices.Contains(j.request.confirmed, answer.Request)),
		answer.Entry.Kind != "" && (answer.FalseEntry || !j.entries.accounts(answer.Entry, since)),
	}
	if wrong[0] && !j.answers[0] {
		detail := fmt.Sprintf("request %d is acknowledged, but not by the driver", answer.Request)
		j.report(Hazard{FalseAnswer, FalselyAnswered, detail})
	}
	if wrong[1] && !j.answers[1] {
		detail := fmt.Sprintf("the EVC gets an entry (%s) that the driver did not give", answer.Entry.Kind)
		j.report(Hazard{FalseAnswer, FalselyAnswered, detail})
	}
	j.answers = wrong
	return j.hazards
}
