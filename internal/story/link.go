package story

import (
	"maps"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// threatReach is how long after an attack on the link a refusal is still timed from it.
const threatReach = 5 * time.Second

func (t *Teller) link(f Fact) Line {
	peer := f.Field("peer")
	if peer != "" {
		peer = "with " + displayName(event.Unit(peer))
	}
	if event.State(f.Field("state")) == event.Up {
		return say(t.unlessEcho(Recovered, f.At, "link up"), "link", join(" ", "up", peer))
	}
	t.display(f.Unit).outage.linkLost = true
	delete(t.told, "link up")
	return say(Degraded, "link", join(": ", join(" ", "down", peer), f.Field("reason")))
}

func (t *Teller) network(f Fact) Line {
	name := strings.ToUpper(f.Field("name"))
	state := event.State(f.Field("state"))
	if state == event.Up {
		return say(t.unlessEcho(Recovered, f.At, name+" up"), "network", name+" is up")
	}
	return say(t.unlessEcho(Degraded, f.At, name+" down"), "network", join(": ", join(" ", name, "is down", t.cut.after(f.At, threatReach)), f.Field("reason")))
}

func (t *Teller) refusal(f Fact) Line {
	frames := ""
	if count := f.Field("count"); count != "1" && count != "" {
		frames = count + " frames"
	}
	who := join(" ", "by", strings.ToUpper(f.Field("layer")), t.threat.after(f.At, threatReach))
	t.threat = mark{}
	tone := t.unlessEcho(Caught, f.At, f.Field("layer")+" "+f.Field("reason"))
	return say(tone, "refused", join(": ", who, f.Field("reason")), frames)
}

// unlessEcho makes a line routine if it only repeats what either end has just said.
func (t *Teller) unlessEcho(tone Tone, now time.Duration, what string) Tone {
	maps.DeleteFunc(t.told, func(_ string, at time.Duration) bool { return now-at > threatReach })
	if _, echo := t.told[what]; echo {
		return Routine
	}
	if t.told == nil {
		t.told = map[string]time.Duration{}
	}
	t.told[what] = now
	return tone
}
