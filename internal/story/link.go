package story

import (
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// threatReach is how long after an attack on the link a refusal is still timed from it.
const threatReach = 5 * time.Second

func (t *Teller) link(f Fact) Line {
	peer := f.Field("peer")
	if peer != "" {
		peer = "with " + peer
	}
	if event.State(f.Field("state")) == event.Up {
		return say(Recovered, "link", join(" ", "up", peer))
	}
	t.display(f.Unit).outage.linkLost = true
	return say(Degraded, "link", join(": ", join(" ", "down", peer), f.Field("reason")))
}

func (t *Teller) network(f Fact) Line {
	name := strings.ToUpper(f.Field("name"))
	if event.State(f.Field("state")) == event.Up {
		return say(Recovered, "network", name+" is up")
	}
	return say(Degraded, "network", join(": ", join(" ", name, "is down", t.cut.after(f.At, threatReach)), f.Field("reason")))
}

func (t *Teller) refusal(f Fact) Line {
	frames := ""
	if count := f.Field("count"); count != "1" && count != "" {
		frames = count + " frames"
	}
	who := join(" ", "by", strings.ToUpper(f.Field("layer")), t.threat.after(f.At, threatReach))
	t.threat = mark{}
	return say(Caught, "refused", join(": ", who, f.Field("reason")), frames)
}
