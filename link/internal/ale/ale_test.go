package ale

import (
	"bytes"
	"testing"

	"github.com/cabwatch/cabwatch/link/internal/refusal"
)

func build(f Frame) []byte {
	frame := Finish(append(Begin(nil, f.Header), f.Body...), f.Sequence)
	Label(frame, f.SentOn)
	return frame
}

func TestANewerFormatIsRefusedAsSuch(t *testing.T) {
	frame := build(Frame{})
	frame[2]++
	if reason := new(Frame).Parse(frame); reason != refusal.OtherVersion {
		t.Errorf("got %q", reason)
	}
}

// Verifies: SR-27.
func TestOnlyTheOtherNetworksIdenticalCopyIsDiscarded(t *testing.T) {
	arrival := func(network uint8, sequence, fingerprint uint64) *Arrival {
		return &Arrival{Frame: Frame{Sequence: sequence}, Network: network, Fingerprint: fingerprint}
	}
	var node Node
	node.Accept(arrival(0, 5, 1))
	for _, test := range []struct {
		name string
		copy *Arrival
		want bool
	}{
		{"same network", arrival(0, 5, 1), false},
		{"other body", arrival(1, 5, 2), false},
		{"other number", arrival(1, 5+window, 1), false},
		{"second copy", arrival(1, 5, 1), true},
		{"third copy", arrival(1, 5, 1), false},
	} {
		if got := node.Duplicate(test.copy); got != test.want {
			t.Errorf("%s: discarded %v", test.name, got)
		}
	}
}

func TestAStepBackBeyondTheWindowIsARestart(t *testing.T) {
	for back, want := range map[uint64]int{window - 1: 0, window: 1} {
		var node Node
		node.Accept(&Arrival{Frame: Frame{Sequence: 1000}})
		node.Accept(&Arrival{Frame: Frame{Sequence: 1000 - back}})
		if node.Restarts != want {
			t.Errorf("%d back: %d restarts", back, node.Restarts)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(build(Frame{Header: Header{true, 1, 2}, Body: []byte("body"), Sequence: 3, SentOn: 1}))
	f.Add(build(Frame{SentOn: 2}))
	f.Fuzz(func(t *testing.T, data []byte) {
		var frame Frame
		if frame.Parse(data) == refusal.None && !bytes.Equal(build(frame), data) {
			t.Errorf("%x came back as %x", data, build(frame))
		}
	})
}
