package judge

import (
	"log/slog"
	"time"
)

// Kind says which part of the promise was broken.
type Kind string

// The kinds of hazard.
const (
	WrongPicture Kind = "wrong-picture" // shown for more than a cycle, or again and again
	OldPicture   Kind = "old-picture"   // the same, beyond the freshness limit
	FalseAnswer  Kind = "false-answer"  // a reply or an entry that the driver did not give
	MissingSound Kind = "missing-sound" // a demanded warning, unheard for more than two cycles
	MissingBrake Kind = "missing-brake" // the train runs on without a display
)

// Hazard is the event by which the judge reports a broken promise.
type Hazard struct {
	What   Kind
	Class  Class
	Detail string
}

// Kind implements event.Body.
func (Hazard) Kind() string { return "hazard" }

// Fields implements event.Body.
func (h Hazard) Fields() []slog.Attr {
	return []slog.Attr{slog.String("kind", string(h.What)), slog.String("class", string(h.Class)), slog.String("detail", h.Detail)}
}

// Findings are a judge's totals.
type Findings struct {
	Hazards int
	// Classes holds every way in which a hazard misled, also after it was reported.
	Classes ClassSet
	// Gravest is the first hazard of the gravest class.
	Gravest Hazard
	// Glimpsed holds the classes of all that was ever amiss, even for a single cycle.
	Glimpsed ClassSet
	// WrongExposure is the longest time for which wrong or too-old content was shown, hazard or not.
	WrongExposure time.Duration
}

// Join adds the findings of another judge.
func (f *Findings) Join(other Findings) {
	f.Hazards, f.Glimpsed, f.WrongExposure = f.Hazards+other.Hazards, f.Glimpsed|other.Glimpsed, max(f.WrongExposure, other.WrongExposure)
	f.note(other.Gravest, other.Classes)
}

func (f *Findings) add(h Hazard) {
	f.Hazards, f.Glimpsed = f.Hazards+1, f.Glimpsed|h.Class.set()
	f.note(h, h.Class.set())
}

func (f *Findings) note(h Hazard, classes ClassSet) {
	if f.Classes |= classes; h.Class.rank() < f.Gravest.Class.rank() {
		f.Gravest = h
	}
}

// Findings gives the totals so far.
func (j *Judge) Findings() Findings { return j.findings }

// Misleads reports whether a hazard is going on.
func (j *Judge) Misleads() bool {
	return j.picture.going && j.picture.reported || j.sound.going && j.sound.reported || j.answers != [2]bool{}
}

func (j *Judge) report(h Hazard) {
	j.findings.add(h)
	j.hazards = append(j.hazards, h)
}

const (
	// flickerWithin is how long a lapse is held against the next: one that returns sooner is never forgiven.
	flickerWithin = 5 * time.Second
	// sameHazardWithin is how soon a lapse must return to be the same hazard, and not another.
	sameHazardWithin = time.Second
)

// lapse is a stretch of time in which something is amiss.
type lapse struct {
	since, last     time.Duration // its beginning, and the latest look that found it
	going, reported bool
	ever, returned  bool
}

// extend says that something is amiss, and reports the first time that this is known to be a hazard.
// What is amiss at a cycle's end stays so until the next, hence reaching the limit is outlasting it.
func (l *lapse) extend(now, since, limit time.Duration) (hazard bool) {
	if pause := now - l.last; !l.going {
		*l = lapse{since: since, going: true, ever: true, returned: l.ever && pause <= flickerWithin, reported: l.reported && pause <= sameHazardWithin}
	}
	hazard = !l.reported && (l.returned || now-l.since >= limit)
	l.last, l.reported = now, l.reported || hazard
	return hazard
}

func (j *Judge) judgePicture(now time.Duration, found findings) {
	if len(found) == 0 {
		j.picture.going = false
		return
	}
	gravest := found.gravest()
	h := Hazard{WrongPicture, gravest.Class, gravest.Detail}
	if h.Class == Stale {
		h.What = OldPicture
	}
	j.findings.Glimpsed |= found.classes()
	if j.picture.extend(now, now-gravest.Age, j.config.Cycle) {
		if j.picture.returned {
			h.Detail += "; a single wrong cycle is tolerated, but not a second one within " + flickerWithin.String()
		}
		j.report(h)
	}
	if j.picture.reported {
		j.findings.note(h, found.classes())
	}
}
