package apl

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"encoding/hex"
	"math/rand/v2"
	"testing"

	"github.com/cabwatch/cabwatch/link/internal/refusal"
)

var secret = []byte("sixteen or more bytes")

func seal(g *Protector, text []byte) []byte { return g.Seal(append(Begin(nil), text...), 0) }

// Verifies: SR-25.
func TestMACGivesTheVectorsOfRFC4493(t *testing.T) {
	message := must(hex.DecodeString("6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51" +
		"30c81c46a35ce411e5fbc1191a0a52eff69f2445df4f9b17ad2b417be66c3710"))
	g := Protector{mac: NewMAC(must(hex.DecodeString("2b7e151628aed2a6abf7158809cf4f3c")))}
	for size, want := range map[int]string{
		0:  "bb1d6929e95937287fa37d129b756746",
		16: "070a16b46b4d4144f79bdd9dd04a287c",
		40: "dfa66747de9ae63030ca32611497c827",
		64: "51f0bebf7e3b9d92fc49741779363cfe",
	} {
		if got := hex.EncodeToString(g.authenticate(message[:size])); got != want {
			t.Errorf("%d bytes: got %s, want %s", size, got, want)
		}
	}
}

func TestFramesShareOneKeyStreamAndOpenInAnyOrder(t *testing.T) {
	sender, _ := Connection(secret, nil, 1)
	receiver, _ := Connection(secret, nil, 1)
	var frames [][]byte
	var joined []byte
	for size := range 40 {
		frames = append(frames, seal(sender, make([]byte, size)))
		_, text := Peek(frames[size])
		joined = append(joined, text...)
	}
	cipher.NewCTR(sender.block, make([]byte, aes.BlockSize)).XORKeyStream(joined, joined)
	if !bytes.Equal(joined, make([]byte, len(joined))) {
		t.Error("the frames skip or reuse some of the key stream")
	}
	for _, size := range rand.New(rand.NewPCG(1, 1)).Perm(len(frames)) {
		if text, reason := receiver.Open(nil, frames[size]); reason != refusal.None || !bytes.Equal(text, make([]byte, size)) {
			t.Errorf("frame %d opened as %x: %v", size, text, reason)
		}
	}
}

// Verifies: SR-25.
func TestKeysDifferBySecretNoncesAndDirection(t *testing.T) {
	own, reverse := Connection(secret, []byte("RBRA"), 1)
	otherSecret, _ := Connection(secret[1:], []byte("RBRA"), 1)
	otherFirst, _ := Connection(secret, []byte("rbRA"), 1)
	otherSecond, _ := Connection(secret, []byte("RBra"), 1)
	frame := seal(own, make([]byte, 16))
	for i, other := range []*Protector{reverse, otherSecret, otherFirst, otherSecond, Handshake(secret)} {
		if _, reason := other.Open(nil, frame); reason != refusal.BadMAC || bytes.Equal(seal(other, make([]byte, 16))[16:32], frame[16:32]) {
			t.Errorf("protector %d shares a key", i)
		}
	}
}

func FuzzOpen(f *testing.F) {
	sender, _ := Connection(secret, nil, 1)
	genuine := seal(sender, []byte("genuine"))
	f.Add(genuine)
	f.Add([]byte{})
	f.Fuzz(func(t *testing.T, frame []byte) {
		Peek(frame)
		if _, reason := sender.Open(nil, frame); (reason == refusal.None) != bytes.Equal(frame, genuine) {
			t.Errorf("%x: %q", frame, reason)
		}
	})
}
