package story

import (
	"maps"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

func (n *Narrator) connection(f Fact) Line {
	d, peer := n.display(f.Unit), f.Field("peer")
	if f.Unit == event.EVC && peer != "" {
		d, peer = n.display(event.Unit(peer)), "with "+displayName(event.Unit(peer))
	} else {
		peer = ""
	}
	if event.State(f.Field("state")) == event.Up {
		n.released = false
		d.linked = d.linked || f.Unit != event.EVC // The DMI's end is the last to come up.
		return say(n.unlessEcho(Recovered, f.At, "link up"), "link", join(" ", "up", peer))
	}
	d.linked, d.restart.linkLost = false, true
	// When the DMI is exchanged it closes its own end, and a fault may then keep the new one from connecting.
	n.released = n.released || f.Unit != event.EVC && f.Field("reason") == event.PeerReleased
	n.linkReport(f, event.SAI)
	delete(n.told, "link up")
	return say(Degraded, "link", join(": ", join(" ", "down", peer), f.Field("reason")))
}

func (n *Narrator) network(f Fact) Line {
	name := strings.ToUpper(f.Field("name"))
	up, down := name+" is up", name+" is down"
	if event.State(f.Field("state")) == event.Up {
		delete(n.told, down)
		return say(n.unlessEcho(Recovered, f.At, up), "network", up)
	}
	delete(n.told, up)
	cause := n.linkReport(f, event.ALE)
	if cause != "" {
		delete(n.told, down)
	}
	return say(n.unlessEcho(Degraded, f.At, down), "network", join(": ", join(" ", down, cause), f.Field("reason")))
}

func (n *Narrator) refusal(f Fact) Line {
	what, frames := f.Field("layer")+" "+f.Field("reason"), ""
	if count := f.Field("count"); count != "1" && count != "" {
		frames = count + " frames"
	}
	cause := n.linkReport(f, event.Layer(f.Field("layer")))
	if cause != "" {
		delete(n.told, what)
	}
	who := join(" ", "by", strings.ToUpper(f.Field("layer")), cause)
	return say(n.unlessEcho(Caught, f.At, what), "refused", join(": ", who, f.Field("reason")), frames)
}

// echoReach is how long after one end of the link the other may report the same trouble.
const echoReach = 5 * time.Second

// unlessEcho makes a line routine if it only repeats what either end has just said.
func (n *Narrator) unlessEcho(tone Tone, now time.Duration, what string) Tone {
	maps.DeleteFunc(n.told, func(_ string, at time.Duration) bool { return now-at > echoReach })
	if _, echo := n.told[what]; echo {
		return Routine
	}
	if n.told == nil {
		n.told = map[string]time.Duration{}
	}
	n.told[what] = now
	return tone
}
