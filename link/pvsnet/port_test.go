package pvsnet

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const patience = 20 * time.Second

var freePorts = []string{"127.0.0.1:0", "127.0.0.1:0"}

func check(tb testing.TB, err error) {
	if err != nil {
		tb.Helper()
		tb.Fatal(err)
	}
}

type opener func(context.Context, PortConfig) (*Port, error)

// loopback is an address that differs for each number.
func loopback(number int) netip.AddrPort {
	return netip.AddrPortFrom(netip.MustParseAddr("127.0.0.1"), uint16(number+1))
}

func opened(tb testing.TB, open opener, config PortConfig) *Port {
	port, err := open(tb.Context(), config)
	check(tb, err)
	tb.Cleanup(port.Close)
	return port
}

func pair(tb testing.TB, kind Kind) (listener, dialer *Port) {
	listener = opened(tb, ListenPort, PortConfig{Kind: kind, Addrs: freePorts})
	return listener, opened(tb, DialPort, PortConfig{Kind: kind, Addrs: listener.Addrs()})
}

// frame has the length and the suffix that a stream needs.
func frame(size int, fill byte) []byte {
	data := bytes.Repeat([]byte{fill}, size)
	binary.BigEndian.PutUint16(data, uint16(size-2))
	copy(data[size-2:], "PV")
	return data
}

func await(t *testing.T, port *Port, count int) (packets []link.Packet) {
	t.Helper()
	for timeout := time.After(patience); len(packets) < count; {
		select {
		case <-port.Ready():
			packets = append(packets, port.Drain()...)
		case <-timeout:
			t.Fatalf("%d of %d packets came", len(packets), count)
		}
	}
	return packets
}

// eventually repeats try every few milliseconds until it succeeds.
func eventually(t testing.TB, what string, try func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !try(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func rawTCP(t *testing.T, port *Port) net.Conn {
	conn, err := net.Dial("tcp", port.Addrs()[link.A])
	check(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func write(t *testing.T, conn net.Conn, data []byte) {
	_, err := conn.Write(data)
	check(t, err)
}

func TestTheLargestFrameGoesThereAndBackOnEachNetwork(t *testing.T) {
	for _, kind := range []Kind{UDP, TCP} {
		listener, dialer := pair(t, kind)
		for _, network := range []link.Network{link.A, link.B} {
			sent := frame(link.MaxPayload+114, byte(network))
			dialer.Send(0, link.Packet{Network: network, Data: sent})
			listener.Send(0, await(t, listener, 1)[0])
			if got := await(t, dialer, 1)[0]; got.Network != network || !bytes.Equal(got.Data, sent) {
				t.Errorf("%s %v: %d bytes came back on %v", kind, network, len(got.Data), got.Network)
			}
		}
	}
}

func TestCloseSendsWhatIsQueued(t *testing.T) {
	for _, kind := range []Kind{UDP, TCP} {
		listener, dialer := pair(t, kind)
		dialer.Send(0, link.Packet{Data: frame(30, 1)})
		await(t, listener, 1)
		dialer.Send(0, link.Packet{Data: frame(30, 2)})
		dialer.Close()
		if got := await(t, listener, 1)[0].Data; got[5] != 2 {
			t.Errorf("%s: got %x", kind, got)
		}
	}
}

func TestTCPFramesMayArriveSplitOrJoined(t *testing.T) {
	listener := opened(t, ListenPort, PortConfig{Kind: TCP, Addrs: freePorts})
	conn, stream := rawTCP(t, listener), bytes.Join([][]byte{frame(30, 1), frame(300, 2), frame(40, 3)}, nil)
	for _, piece := range []int{1, 7, 331, len(stream)} {
		for rest := stream; len(rest) > 0; rest = rest[min(piece, len(rest)):] {
			write(t, conn, rest[:min(piece, len(rest))])
		}
		got := await(t, listener, 3)
		if len(got) != 3 || !bytes.Equal(bytes.Join([][]byte{got[0].Data, got[1].Data, got[2].Data}, nil), stream) {
			t.Errorf("in pieces of %d: %v", piece, got)
		}
	}
}

func TestAStreamOutOfStepIsClosedAndReported(t *testing.T) {
	listener := opened(t, ListenPort, PortConfig{Kind: TCP, Addrs: freePorts})
	conn := rawTCP(t, listener)
	write(t, conn, []byte("\x00\x05not a frame"))
	_, err := conn.Read(make([]byte, 1))
	var log []string
	listener.Report(time.Second, func(_ time.Duration, body event.Body) { log = append(log, fmt.Sprint(body)) })
	if err == nil || strings.Join(log, "") != "{ale TCP stream out of step 1}" {
		t.Errorf("read gave %v; log %q", err, log)
	}
}

// Verifies: SR-27.
func TestAFailedNetworkIsDialledAgain(t *testing.T) {
	for _, kind := range []Kind{UDP, TCP} {
		listener, dialer := pair(t, kind)
		for range 2 {
			eventually(t, "a frame", func() bool {
				dialer.Send(0, link.Packet{Data: frame(30, 0)})
				return len(listener.Drain()) > 0
			})
			listener.Close()
			dialer.Send(0, link.Packet{Data: frame(30, 0)})
			listener = opened(t, ListenPort, PortConfig{Kind: kind, Addrs: listener.Addrs()})
		}
	}
}

func TestAPeerThatStopsReadingBlocksNothing(t *testing.T) {
	listener, dialer := pair(t, TCP)
	write(t, rawTCP(t, listener), frame(30, 0))
	deaf := await(t, listener, 1)[0]
	deaf.Data = frame(60_000, 0)
	for range 1000 { // far more than the queue and the system's buffers hold
		listener.Send(0, deaf)
	}
	dialer.Send(0, link.Packet{Data: frame(30, 7)})
	listener.Send(0, await(t, listener, 1)[0])
	await(t, dialer, 1)
	start := time.Now()
	if listener.Close(); time.Since(start) > stuckAfter/2 {
		t.Error("Close waited for the deaf peer")
	}
}

// Verifies: SR-26.
func TestACrowdOfCallersDoesNotDisplaceAStandingOne(t *testing.T) {
	listener := opened(t, ListenPort, PortConfig{Kind: TCP, Addrs: freePorts})
	standing := rawTCP(t, listener)
	write(t, standing, frame(30, 1))
	answer := await(t, listener, 1)[0]
	answer.Standing = true
	listener.Send(0, answer)
	first := rawTCP(t, listener)
	for range callersMax {
		rawTCP(t, listener)
	}
	check(t, first.SetDeadline(time.Now().Add(stuckAfter/2)))
	if _, err := first.Read(make([]byte, 1)); err == nil || strings.Contains(err.Error(), "timeout") {
		t.Errorf("the oldest stranger was not dropped: %v", err)
	}
	write(t, standing, frame(30, 2))
	await(t, listener, 1)
}

// Verifies: SR-26.
func TestAFloodLeavesRoomForAStandingConnection(t *testing.T) {
	box, standing, newcomer := newInbox(), source{link.A, loopback(0)}, source{link.A, loopback(1)}
	box.addPeer(standing)
	for range 5000 {
		box.put(link.Packet{Addr: loopback(2)})
	}
	box.put(link.Packet{Addr: newcomer.addr})
	for i := range 5000 {
		box.put(link.Packet{Addr: loopback(3 + i)})
	}
	box.put(link.Packet{Addr: standing.addr})
	got := box.drain()
	if len(got) != allOthersRoom.frames+1 || got[otherRoom.frames].Addr != newcomer.addr || got[allOthersRoom.frames].Addr != standing.addr {
		t.Errorf("%d packets waited", len(got))
	}
	if lost := box.overflow.Load(); lost != int64(10_002-len(got)) || len(box.loads) != 0 {
		t.Errorf("%d counted as lost, %d sources remembered", lost, len(box.loads))
	}
}

func TestBadAddressesAreRefusedWithARemedy(t *testing.T) {
	udp, _ := pair(t, UDP)
	tcp, _ := pair(t, TCP)
	for _, test := range []struct {
		open   opener
		config PortConfig
		want   string
	}{
		{ListenPort, PortConfig{Kind: UDP, Addrs: []string{":0", udp.Addrs()[0]}}, "stop the program that uses it"},
		{ListenPort, PortConfig{Kind: TCP, Addrs: tcp.Addrs()}, "stop the program that uses it"},
		{ListenPort, PortConfig{Kind: "sctp", Addrs: freePorts}, "use udp or tcp"},
		{ListenPort, PortConfig{Kind: UDP}, "there are 0 addresses"},
		{ListenPort, PortConfig{Kind: UDP, Addrs: []string{""}}, "write HOST:PORT"},
		{ListenPort, PortConfig{Kind: UDP, Addrs: []string{"127.0.0.1:70000"}}, "write HOST:PORT"},
		{DialPort, PortConfig{Kind: UDP, Addrs: []string{":9", "127.0.0.1:9"}}, "give each its own port"},
		{DialPort, PortConfig{Kind: TCP, Addrs: freePorts}, "give the port"},
	} {
		if _, err := test.open(t.Context(), test.config); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%+v: want an error with %q, got %v", test.config, test.want, err)
		}
	}
}
