package live

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link"
)

const (
	// silenceNoticeAfter is how long a program waits for its first connection before it says what to check.
	silenceNoticeAfter = 3 * time.Second
	// displacedFor is how long a DMI warns after another has taken its connection.
	displacedFor = 5 * time.Second
	// noticeFor is how long a notice stays that tells of no lasting trouble.
	noticeFor = 10 * time.Second
)

// timedNotice is a notice that is shown until a time.
type timedNotice struct {
	text  string
	until time.Duration
}

func (h *host) noteLink(at time.Duration, change event.Link) {
	if change.State == event.Up {
		h.linked.Store(true)
	}
	if change.Reason == event.PeerReplaced {
		h.displaced.Store(new(at))
	}
}

// peers are the units that a program can have at the other end of its link.
var peers = [...]event.Unit{event.EVC, event.DMI, event.Spare}

func (h *host) noteUndecodable(report event.Undecodable) {
	h.undecodable[slices.Index(peers[:], report.Peer)].Store(&report)
}

// notices words the troubles of the program itself, each with its remedy.
func (h *host) notices(now time.Duration, status link.Status) (notices []string) {
	if refusal := h.refusal.Load(); refusal != nil && now < refusal.until {
		notices = append(notices, refusal.text)
	}
	if now < noticeFor {
		notices = append(notices, h.options.Notices...)
	}
	if err := h.options.Log.Err(); err != nil {
		notices = append(notices, err.Error()+"; the run goes on")
	}
	for i := range peers {
		if report := h.undecodable[i].Load(); report != nil && !report.Ended {
			notices = append(notices, report.Detail+"; compare it with Messages in docs/link.md")
		}
	}
	switch displaced := h.displaced.Load(); {
	case displaced != nil && now-*displaced < displacedFor:
		notices = append(notices, "another DMI calls the EVC in this one's place; stop one of them, or give just one --spare")
	case status.Hint != "":
		notices = append(notices, h.explain(status))
	case now >= silenceNoticeAfter && !h.linked.Load() && !slices.ContainsFunc(status.Peers, heard):
		notices = append(notices, h.explainSilence())
	}
	return append(notices, h.positionNotices()...)
}

func heard(peer link.PeerStatus) bool { return peer.Heard }

// explain puts the link's suspicion in terms of this program's flags and files.
func (h *host) explain(status link.Status) string {
	settings := h.options.Config.Link
	switch status.Hint {
	case link.TooSlow:
		return fmt.Sprintf("%s (a round trip takes about %v, and max_age is %v)", status.Hint, twoDigits(status.RoundTrip), settings.MaxAge)
	case link.WrongNode:
		return fmt.Sprintf("%s (here evc_node is %d, dmi_node %d and spare_node %d)", status.Hint, settings.Nodes.EVC, settings.Nodes.DMI, settings.Nodes.Spare)
	case link.WrongKey:
		return fmt.Sprintf("the other end seems to hold a different key; give both the same --state-dir, or copy %s to the other end's state folder", h.options.KeyPath)
	case link.WrongKind:
		here, there := "open", "closed"
		if settings.Closed {
			here, there = there, here
		}
		return fmt.Sprintf("the network is %s at this end and %s at the other; give both the same --network", here, there)
	default:
		return string(status.Hint)
	}
}

func twoDigits(d time.Duration) time.Duration {
	step := time.Millisecond
	for d >= 100*step {
		step *= 10
	}
	return d.Round(step)
}

func (h *host) explainSilence() string {
	where := fmt.Sprintf("%s %s", h.options.Transport, strings.Join(h.options.Port.Addrs(), ","))
	if h.name == event.EVC {
		return "no DMI has called on " + where + "; start dmi, or check its --evc and --transport"
	}
	return "no EVC answers on " + where + "; start evcsim, or check --evc and --transport"
}
