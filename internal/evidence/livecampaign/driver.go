package livecampaign

import (
	"math/rand/v2"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/run/sim"
)

// errands are what the driver does during a run, again and again: confirm the running number, the adhesion
// and the driver's ID, and switch the status in words. They need no standstill, and no digit, which would
// inject a fault if its window had closed. Their Enter also acknowledges a request that is waiting.
var errands = []string{"MR\r\x1b", "PA\r\x1b", "MD\r\x1b", "GW"}

// keyPause leaves the picture time to follow each key.
const keyPause = 350 * time.Millisecond

// keystroke is a key that was written to the DMI's terminal.
type keystroke struct {
	at  time.Time
	key byte
}

// driver presses the keys of one run.
type driver struct {
	rng     *rand.Rand
	errand  string // what is left of it
	pressed []keystroke
}

// pressesKeys is false where the screen or the guard is held up on purpose. Keys would wait there, and
// the judge could not tell on which picture they act.
func (f fault) pressesKeys() bool { return f.kind != stray && f != fault{guard, stop} }

// next gives the key to press now, if one is due.
func (d *driver) next(now time.Time) (key byte, due bool) {
	if n := len(d.pressed); n > 0 && now.Sub(d.pressed[n-1].at) < keyPause {
		return 0, false
	}
	if d.errand == "" {
		d.errand = errands[d.rng.IntN(len(errands))]
	}
	key, d.errand = d.errand[0], d.errand[1:]
	d.pressed = append(d.pressed, keystroke{now, key})
	return key, true
}

// tellPresses follows a look. Real processes take some time to read a key, so the judge lets it act on
// each picture from the cycle before it until the next key. The keys are a pause apart, and no Enter is
// the repeat of a held key, so each telling gets a time of its own.
func (r *record) tellPresses(j *judge.Judge, look time.Time) {
	for _, k := range r.keys {
		if since := look.Sub(k.at); since > -r.Config.DMI.Cycle && since < keyPause {
			key := board.Key(k.key)
			if k.key == '\r' {
				key = board.Enter
			}
			const apart = 100
			sim.TellPress(j, board.Stroke{Key: key, At: apart * look.Sub(r.began)})
		}
	}
}

func tellAnswers(j *judge.Judge, truths []live.Truth) {
	for i := range truths {
		if a := truths[i].Answer; a != nil {
			j.Hear(judge.Answer{Request: a.Reply.ID, Entry: sim.EntryOf(&a.Entry)})
		}
	}
}
