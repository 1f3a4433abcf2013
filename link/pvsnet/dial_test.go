package pvsnet

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

const brief = 50 * time.Millisecond

func bothKinds(t *testing.T, test func(*testing.T, Kind)) {
	for _, kind := range []Kind{UDP, TCP} {
		t.Run(string(kind), func(t *testing.T) { test(t, kind) })
	}
}

// heardFrom sends until the listener has a frame from another address than old.
func heardFrom(t *testing.T, listener, dialer *Port, old netip.AddrPort) (got link.Packet) {
	t.Helper()
	eventually(t, "a frame from a new address", func() bool {
		dialer.Send(0, link.Packet{Data: frame(30, 0)})
		for _, got = range listener.Drain() {
			if got.Addr != old && !got.Gone {
				return true
			}
		}
		return false
	})
	return got
}

// This is a half-open connection, or an own address that has gone.
//
// Verifies: SR-27.
func TestASilentNetworkIsDialledAgainAndLateAnswersStillArrive(t *testing.T) {
	bothKinds(t, func(t *testing.T, kind Kind) {
		listener := opened(t, ListenPort, PortConfig{Kind: kind, Addrs: freePorts[:1]})
		dialer := opened(t, DialPort, PortConfig{Kind: kind, Addrs: listener.Addrs(), Silence: 4 * brief})
		first := heardFrom(t, listener, dialer, netip.AddrPort{})
		heardFrom(t, listener, dialer, first.Addr)
		listener.Send(0, first)
		await(t, dialer, 1)
	})
}

func TestAnAttemptThatHangsDoesNotHoldUpTheNext(t *testing.T) {
	listener := opened(t, ListenPort, PortConfig{Kind: TCP, Addrs: freePorts[:1]})
	var attempts atomic.Int32
	firstEnded := make(chan error, 1)
	dial := func(ctx context.Context, network, address string) (net.Conn, error) {
		if attempts.Add(1) == 1 {
			<-ctx.Done()
			firstEnded <- ctx.Err()
		}
		return new(net.Dialer).DialContext(ctx, network, address)
	}
	heardFrom(t, listener, opened(t, DialPort, PortConfig{Kind: TCP, Addrs: listener.Addrs(), dial: dial}), netip.AddrPort{})
	if err := <-firstEnded; !errors.Is(err, context.Canceled) {
		t.Errorf("the first attempt ended with %v", err)
	}
}

func TestANameIsResolvedAgainAndAStuckResolverHoldsNothingUp(t *testing.T) {
	bothKinds(t, func(t *testing.T, kind Kind) {
		listener := opened(t, ListenPort, PortConfig{Kind: kind, Addrs: freePorts[:1]})
		addrs := []netip.Addr{netip.IPv6Loopback(), listener.addr(link.A).Addr()} // Nobody listens at the first.
		var asked atomic.Int32
		lookUp := func(ctx context.Context, _, _ string) ([]netip.Addr, error) {
			if n := int(asked.Add(1)); n <= len(addrs) {
				return addrs[n-1 : n], nil
			}
			<-ctx.Done()
			return nil, ctx.Err()
		}
		name := strings.Replace(listener.Addrs()[0], "127.0.0.1", "evc.test", 1)
		dialer := opened(t, DialPort, PortConfig{Kind: kind, Addrs: []string{name}, Silence: brief, lookUp: lookUp})
		last := heardFrom(t, listener, dialer, netip.AddrPort{})
		for range 2 {
			last = heardFrom(t, listener, dialer, last.Addr)
		}
	})
}

func TestAClosedConnectionIsReportedAfterItsLastFrame(t *testing.T) {
	listener := opened(t, ListenPort, PortConfig{Kind: TCP, Addrs: freePorts})
	conn := rawTCP(t, listener)
	write(t, conn, frame(30, 1))
	check(t, conn.Close())
	if got := await(t, listener, 2); got[0].Gone || !got[1].Gone || got[1].Addr != got[0].Addr {
		t.Errorf("got %+v", got)
	}
}

func TestAWildcardListenerAnswersFromTheAddressThatWasCalled(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux is asked for that address")
	}
	listener := opened(t, ListenPort, PortConfig{Kind: UDP, Addrs: []string{"0.0.0.0:0"}})
	for _, host := range []string{"127.0.0.2", "127.0.0.1", "127.0.0.3"} {
		called := netip.AddrPortFrom(netip.MustParseAddr(host), listener.addr(link.A).Port())
		dialer := opened(t, DialPort, PortConfig{Kind: UDP, Addrs: []string{called.String()}})
		dialer.Send(0, link.Packet{Data: frame(30, 0)})
		listener.Send(0, await(t, listener, 1)[0])
		await(t, dialer, 1)
	}
}

// Verifies: SR-26.
func TestACrowdDoesNotMakeAListenerForgetWhatAStandingCallerCalled(t *testing.T) {
	var table localAddresses
	box, standing, local := newInbox(), source{link.A, loopback(0)}, netip.MustParseAddr("127.0.0.2")
	box.addPeer(standing)
	for i := range 3 * calledMax {
		table.note(source{link.A, loopback(i)}, local, box)
	}
	if len(table.by) > calledMax || table.from(standing.addr) != local {
		t.Errorf("%d are remembered, the standing one as %v", len(table.by), table.from(standing.addr))
	}
}
