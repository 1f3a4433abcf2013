package sl

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/cabwatch/cabwatch/link/internal/refusal"
)

// Verifies: SR-22.
func TestCRCGivesTheCatalogueCheckValue(t *testing.T) {
	if got := CRC([]byte("123456789")); got != 0xCAA717168609F281 {
		t.Errorf("got %016X", got)
	}
}

// Verifies: SR-22.
func TestCRCAgreesWithLongDivisionAtEveryLength(t *testing.T) {
	data := make([]byte, 300)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	want := ^uint64(0)
	for n, b := range data {
		if got := CRC(data[:n]); got != want {
			t.Fatalf("%d bytes: got %016X, want %016X", n, got, want)
		}
		want ^= uint64(b)
		for range 8 {
			want = want>>1 ^ jones*(want&1)
		}
	}
}

// Verifies: SR-28.
func TestOnlyThePapersMovesAreLegalAndAnyOtherEndsInIdle(t *testing.T) {
	ways := map[State][]State{Idle: nil, WFTC: {WFTC}, WFAR: {WFTC, WFAR}, WFAU3: {WFAU3}, WFRESP: {WFAU3, WFRESP}, Data: {WFTC, WFAR, Data}}
	legal := map[[2]State]bool{
		{Idle, WFTC}: true, {WFTC, WFAR}: true, {WFAR, Data}: true, {Idle, WFAU3}: true, {WFAU3, WFRESP}: true, {WFRESP, Data}: true,
		{WFTC, Idle}: true, {WFAR, Idle}: true, {WFAU3, Idle}: true, {WFRESP, Idle}: true, {Data, Idle}: true,
	}
	for from, way := range ways {
		for to := range ways {
			m := NewMachine()
			for _, state := range way {
				_ = m.Enter(state, 0)
			}
			want := Idle
			if legal[[2]State{from, to}] {
				want = to
			}
			if err := m.Enter(to, 0); (err == nil) != legal[[2]State{from, to}] || m.State() != want {
				t.Errorf("%v to %v: ended in %v with %v", from, to, m.State(), err)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add((&Greeting{Cycle: 1}).Append(Header{Type: AU1, Source: 1, Destination: 2}.Append(nil)))
	f.Add(Header{Type: DT}.Append(nil))
	f.Fuzz(func(t *testing.T, text []byte) {
		var h Header
		body, reason := h.Parse(Seal(bytes.Clone(text), 0))
		if reason != refusal.None {
			return
		}
		again := h.Append(nil)
		var g Greeting
		if rest, ok := g.Parse(body); ok {
			again, body = g.Append(again), rest
		}
		if again = append(again, body...); !bytes.Equal(again, text) {
			t.Errorf("%x came back as %x", text, again)
		}
	})
}
