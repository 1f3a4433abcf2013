package gate

import (
	"log/slog"
	"time"

	"github.com/cabwatch/cabwatch/internal/guard"
)

// Keyboard is what the guard itself knows of the keyboard in one cycle. None of it comes from the
// input that the core gets.
type Keyboard struct {
	Press guard.Press
	// AutoDriver says whether the simulated driver may press keys. An invalid value is an error.
	AutoDriver guard.Flag
}

// noticeTime is how long the cab asks the driver to check an entry that the EVC has not confirmed.
const noticeTime = 5 * time.Second

// Unconfirmed is the event of an entry that a failure picture has cut short, and that the EVC has not
// confirmed when the picture is back. The entry is not sent again, since it may be out of date by then.
type Unconfirmed struct {
	Name string // the kind of entry
}

// Kind implements event.Body.
func (Unconfirmed) Kind() string { return "unconfirmed" }

// Fields implements event.Body.
func (u Unconfirmed) Fields() []slog.Attr { return []slog.Attr{slog.String("name", u.Name)} }

// reportUnconfirmed logs such an entry, and has the following cycles tell the driver.
//
// Implements: SR-17.
func (r *Reviewer) reportUnconfirmed() {
	if name := r.guard.Unconfirmed(); name != "" {
		r.gate.events.Emit(r.in.Now, Unconfirmed{Name: name})
		r.noticeUntil = r.in.Now + noticeTime
	}
}

// ReviewWithoutPicture reads an answer that the guard's own executive has made outside a cycle, to
// report an error. It gives the answer back, or nil if it says anything that needs a picture.
func (r *Reviewer) ReviewWithoutPicture(answer []byte) []byte {
	if _, objection := r.guard.Inspect(nil, answer); objection != nil {
		return nil
	}
	return answer
}
