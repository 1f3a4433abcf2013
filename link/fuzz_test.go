package link_test

import (
	"bufio"
	"bytes"
	"testing"
	"testing/iotest"
	"time"

	"github.com/cabwatch/cabwatch/link"
	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/linktest"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// samples are the frames of a connection's first second.
func samples(tb testing.TB, options ...linktest.Option) (frames [][]byte) {
	net := linktest.New(tb, options...)
	flights := record(net)
	net.Run(time.Second)
	for _, flight := range *flights {
		if flight.Network == link.A {
			frames = append(frames, flight.Data)
		}
	}
	return frames
}

// On an open network no bytes at all may disturb a connection.
func FuzzReceive(f *testing.F) {
	for _, frame := range samples(f) {
		f.Add(frame)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		net := linktest.Connected(t)
		for _, node := range bothEnds(net) {
			node.In(node.Now(), link.Packet{Addr: linktest.Addr(1000), Data: data})
		}
		net.Run(400 * ms)
		wantUnbroken(t, net)
	})
}

// Under a good CRC the fuzzer reaches the handshake and SAI, in every state. A closed network may
// then be fooled, but it must recover.
func FuzzBehindTheCRC(f *testing.F) {
	frames := samples(f, closedNetwork)
	for i, frame := range frames {
		f.Add(frame[ale.HeaderBytes:len(frame)-ale.TrailerBytes-sl.CRCBytes], uint8(i/2))
	}
	f.Fuzz(func(t *testing.T, text []byte, cycles uint8) {
		net := linktest.New(t, closedNetwork)
		net.Run(time.Duration(cycles%12) * 100 * ms)
		for _, node := range bothEnds(net) {
			frame := rebuilt(frames[0], link.A, func(f *ale.Frame) {
				f.Source, f.Destination = uint32(node.Peer().ID), uint32(node.Config.Local)
				f.Body = sl.Seal(bytes.Clone(text), 0)
			})
			node.Receive(node.Now(), link.Packet{Addr: net.DMI.Addr, Data: frame})
		}
		net.Run(3 * maxAge)
		wantFlowing(t, net, 650*ms)
		net.Violations = nil
	})
}

func FuzzRelay(f *testing.F) {
	f.Add(samples(f)[0])
	f.Fuzz(func(t *testing.T, data []byte) {
		check := func(_ time.Duration, packet link.Packet) {
			if !bytes.Equal(packet.Data[:len(data)-ale.TrailerBytes], data[:len(data)-ale.TrailerBytes]) {
				t.Errorf("%x became %x", data, packet.Data)
			}
		}
		relay, err := link.NewRelay(link.RelayConfig{Peers: []link.NodeID{linktest.DMI, linktest.EVC}, Patience: maxAge, ToUnit: check, ToNetworks: check})
		if err != nil {
			t.Fatal(err)
		}
		relay.FromUnit(0, link.Packet{Data: data})
		relay.FromNetwork(0, link.Packet{Data: data})
	})
}

// However a stream is cut up, the same frames come out, and they are its own bytes.
func FuzzSplitFrames(f *testing.F) {
	f.Add(bytes.Join(samples(f)[:3], nil))
	f.Add([]byte("\x00\x05GET / HTTP/1.1"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		whole, bytewise := bufio.NewScanner(bytes.NewReader(stream)), bufio.NewScanner(iotest.OneByteReader(bytes.NewReader(stream)))
		whole.Split(link.SplitFrames)
		bytewise.Split(link.SplitFrames)
		for rest := stream; whole.Scan(); rest = rest[len(whole.Bytes()):] {
			if !bytewise.Scan() || !bytes.Equal(whole.Bytes(), bytewise.Bytes()) || !bytes.HasPrefix(rest, whole.Bytes()) {
				t.Fatalf("%x against %x", whole.Bytes(), bytewise.Bytes())
			}
		}
		if bytewise.Scan() {
			t.Errorf("an extra frame %x", bytewise.Bytes())
		}
	})
}
