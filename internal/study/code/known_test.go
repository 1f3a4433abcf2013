package code

import (
	"encoding/binary"
	"hash/crc64"
	"math/bits"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/linktest"
	"github.com/cabwatch/cabwatch/link"
)

// What lies outside the CRC, by the wire format of docs/link.md.
const aleHeader, aleTrailer, aplHeader, aplMAC = 12, 13, 16, 16

// longestOrder is the frame that the real link makes of it.
func longestOrder(t *testing.T, closed bool) (frame []byte) {
	net := linktest.Connected(t, func(c *link.Config) { c.Closed = closed })
	net.EVC.Out = func(_ time.Duration, packet link.Packet) { frame = append(frame[:0], packet.Data...) }
	if err := net.EVC.Send(net.EVC.Now(), linktest.DMI, make([]byte, etcs.MaxOrderBytes)); err != nil {
		t.Fatal(err)
	}
	return frame
}

func TestTheStudiedCodeIsTheLinks(t *testing.T) {
	if got := 8 * (len(longestOrder(t, false)) - aleHeader - aleTrailer - aplHeader - aplMAC); got != frameBits {
		t.Errorf("the link's CRC covers %d bits, and the study takes %d", got, frameBits)
	}
	frame := longestOrder(t, true)
	word := frame[aleHeader : len(frame)-aleTrailer]
	data, sent := word[:len(word)-crc64.Size], binary.LittleEndian.Uint64(word[len(word)-crc64.Size:])
	if want := ^crc64.Checksum(data, crc64.MakeTable(bits.Reverse64(linkPoly))); sent != want {
		t.Errorf("the link sends the CRC %x, and the study's polynomial gives %x", sent, want)
	}
}
