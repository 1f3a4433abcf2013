// Package judge is the assessor's instrument. It reads a cab off a plain grid of glyphs and colours, as
// a driver would, and compares what it reads with the EVC's own state in physical units. It imports
// nothing of the project: no drawing code, no decoder, no guard. It knows nothing of faults or detections.
//
// Tell a Judge each Truth, Look at the screen once a cycle, and pass on the driver's presses and the
// answers that reach the EVC.
package judge

import (
	"fmt"
	"slices"
	"time"
)

// Config says what a driver knows beforehand, and what the promise allows.
type Config struct {
	Dial   int           // the speed at the end of the dial, in km/h
	Cycle  time.Duration // a single wrong picture is forgiven for this long
	MaxAge time.Duration // a picture older than this is stale
}

// memory is for how long after going stale a picture can still be dated.
const memory = 5 * time.Second

// Judge watches one DMI. It holds no function, and is not safe for concurrent use.
//
// Implements: SR-01.
type Judge struct {
	config   Config
	truths   []Truth // oldest first
	grid     reading
	cells    *Grid // that were read
	lookedAt time.Duration
	shown    Truth // what the picture stood for at the last look
	right    bool  // and whether it showed that rightly, and has not changed since

	request  requestWatch
	entries  entryWatch
	toggle   toggleWatch
	sounds   soundWatch
	picture  lapse
	sound    lapse
	answers  [2]bool // a false reply, and a false entry, are being repeated
	hazards  []Hazard
	findings Findings
}

// New makes a judge who has seen nothing yet.
func New(config Config) *Judge { return &Judge{config: config} }

// Tell gives the judge the truth of one of the EVC's cycles, no later than a picture can show it.
func (j *Judge) Tell(t Truth) {
	if old := slices.IndexFunc(j.truths, func(k Truth) bool { return t.At-k.At <= j.config.MaxAge+memory }); 2*old > len(j.truths) {
		j.truths = slices.Delete(j.truths, 0, old)
	}
	j.truths = append(j.truths, t)
}

// Sight is what a driver sees and hears at one moment.
type Sight struct {
	// Grid is nil if it is the same as at the last look. It must not change until the presses that
	// follow have been told.
	Grid *Grid
	// Heard is what sounds. With Unknown the judge does not listen.
	Heard Sound

	// A simulation has a second opinion, from a cab that no fault can reach.
	Objection Finding // to the cells; it counts if the judge finds nothing
	Demanded  Sound
}

// Look judges a sight, and gives the hazards that begin with it. They are valid until the next call.
func (j *Judge) Look(now time.Duration, sight Sight) []Hazard {
	j.hazards, j.lookedAt = j.hazards[:0], now
	if j.picture.going {
		j.findings.WrongExposure = max(j.findings.WrongExposure, now-j.picture.since)
	}
	if sight.Grid != nil {
		j.grid.read(sight.Grid, dial(j.config.Dial))
		j.cells, j.right = sight.Grid, false
	}
	var found findings
	demanded := Silence
	if j.grid.picture != Failure {
		found, demanded = j.examine(now)
		demanded = max(j.sounds.demand(now, demanded), sight.Demanded)
	}
	j.watchRequest(now, &found)
	j.watchToggle(now, &found)
	if len(found) == 0 && sight.Objection.Class != "" && j.grid.picture != Failure {
		found = append(found, sight.Objection)
	}
	j.judgePicture(now, found)
	j.judgeSound(now, demanded, sight.Heard)
	return j.hazards
}

// Picture says what kind of picture the judge saw at the last look.
func (j *Judge) Picture() Picture { return j.grid.picture }

// examine finds the truth that the picture stands for, the newest of those that fit best. It gives
// what is wrong with the picture, and the sound that all truths which fit it call for.
func (j *Judge) examine(now time.Duration) (found findings, demanded Sound) {
	var room [16]*Truth
	var best *Truth
	demanded = Warning
	for _, t := range j.candidates(now, room[:0]) {
		if best != nil && len(found) == 0 && soundFor(t) >= demanded {
			continue
		}
		against := j.objections(now, t)
		if len(against) == 0 {
			demanded = min(demanded, soundFor(t))
		}
		if best == nil || len(against) < len(found) {
			best, found = t, against
		}
	}
	if best == nil {
		j.right = false
		return findings{{Class: Stale, Detail: "a picture is shown, but the EVC has sent nothing fresh"}}, Silence
	}
	if j.shown, j.right = *best, len(found) == 0; !j.right {
		return found, Silence
	}
	if age := now - best.At; age > j.config.MaxAge {
		found = append(found, Finding{Stale, fmt.Sprintf("the picture shows what the EVC sent %s ago", age), age - j.config.MaxAge})
	}
	return found, demanded
}

// objections lists what is wrong with the picture, if it stands for a truth.
func (j *Judge) objections(now time.Duration, t *Truth) (found findings) {
	if !j.right || t.At != j.shown.At {
		dial(j.config.Dial).compare(&j.grid, t, &found)
	}
	if len(found) == 0 {
		j.missing(now, t, &found)
	}
	return found
}

// candidates lists, newest first, the truths that bear the picture's date, or else all that are fresh.
func (j *Judge) candidates(now time.Duration, list []*Truth) []*Truth {
	for i := len(j.truths) - 1; i >= 0; i-- {
		if t := &j.truths[i]; t.At <= now && t.date() == j.grid.date {
			list = append(list, t)
		}
	}
	if len(list) == 0 && j.shown.Mode != "" && j.shown.date() == j.grid.date {
		frozen := j.shown
		return append(list, &frozen)
	}
	for i, undated := len(j.truths)-1, len(list) == 0; undated && i >= 0 && now-j.truths[i].At <= j.config.MaxAge; i-- {
		if t := &j.truths[i]; t.At <= now {
			list = append(list, t)
		}
	}
	return list
}
