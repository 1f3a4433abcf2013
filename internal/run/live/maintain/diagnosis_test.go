package maintain

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

func TestEachNetworkHasItsStateAndWhenItWasLastSeen(t *testing.T) {
	const now = 20 * time.Second
	for want, c := range map[string]struct {
		up   bool
		path link.PathStatus
	}{
		"up, last seen 0.1 s ago, 300 frames":    {true, link.PathStatus{Frames: 300, LastSeen: now - 120*time.Millisecond}},
		"down, last seen 12.5 s ago, 149 frames": {false, link.PathStatus{Frames: 149, LastSeen: 7500 * time.Millisecond}},
		"down, never seen":                       {},
		"down, last seen 0.0 s ago, 9 frames; the last came 400ms after its copy on the other network": {
			false, link.PathStatus{Frames: 9, LastSeen: now + time.Millisecond, Lag: 400 * time.Millisecond},
		},
	} {
		status := link.Status{Networks: []bool{true, c.up}, Peers: []link.PeerStatus{{Paths: [2]link.PathStatus{1: c.path}}}}
		if got := linkReadings(status, now, false)["network b"]; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
