package history

import (
	"slices"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// Tally counts the flips of the injection thread by their outcomes. Each flip is in one of the first three counts.
type Tally struct {
	Caught    int // a check is known to have found it
	Uncertain int // an error followed that this flip or another fault may have caused
	NotFound  int // no check has found it: it was overwritten, is not in use, or is still to be found

	// Errors and Safe count the errors, and the changes to Safe, since the first flip, whatever their cause.
	// They are exact also when the flips come too fast to be told apart.
	Errors, Safe int
}

// Flips is the number of all flips.
func (t Tally) Flips() int { return t.Caught + t.Uncertain + t.NotFound }

func (t *Tally) add(flip *story.Episode) {
	switch {
	case flip.Detection != nil:
		t.Caught++
	case flip.MaybeDetected:
		t.Uncertain++
	default:
		t.NotFound++
	}
}

// Flips follows the flips of the injection thread. The zero value is ready.
type Flips struct {
	latest  []*story.Episode // their outcomes may still change
	earlier Tally
}

func (f *Flips) add(flip *story.Episode) {
	if len(f.latest) == 2*kept {
		for _, old := range f.latest[:kept] {
			f.earlier.add(old)
		}
		f.latest = slices.Clone(f.latest[kept:])
	}
	f.latest = append(f.latest, flip)
}

func (f *Flips) note(body event.Body) {
	if len(f.latest) == 0 {
		return
	}
	switch body := body.(type) {
	case event.Error:
		f.earlier.Errors++
	case event.ModeChange:
		if body.To == event.Safe {
			f.earlier.Safe++
		}
	}
}

// Tally counts all flips so far.
func (f *Flips) Tally() Tally {
	tally := f.earlier
	for _, flip := range f.latest {
		tally.add(flip)
	}
	return tally
}
