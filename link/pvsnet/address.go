package pvsnet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

// windowsAddrInUse is WSAEADDRINUSE, which is not that system's syscall.EADDRINUSE.
const windowsAddrInUse = syscall.Errno(10048)

type lookUp func(ctx context.Context, network, host string) ([]netip.Addr, error)

// Resolve checks the addresses of networks A and B, as opening a port does.
func Resolve(ctx context.Context, addrs []string) ([]netip.AddrPort, error) {
	return resolveAll(ctx, net.DefaultResolver.LookupNetIP, addrs)
}

func resolveAll(ctx context.Context, lookUp lookUp, addrs []string) ([]netip.AddrPort, error) {
	if len(addrs) < 1 || len(addrs) > 2 {
		return nil, fmt.Errorf("there are %d addresses; give one for network A and one for B, or A alone", len(addrs))
	}
	var resolved []netip.AddrPort
	for _, text := range addrs {
		addr, err := resolve(ctx, lookUp, text)
		if err != nil {
			return nil, fmt.Errorf("cannot use the address %q; write HOST:PORT, as in 127.0.0.1:17101: %w", text, err)
		}
		if addr.Port() != 0 && slices.Contains(resolved, addr) {
			return nil, fmt.Errorf("networks A and B are both %v; give each its own port or host", addr)
		}
		resolved = append(resolved, addr)
	}
	return resolved, nil
}

// resolve takes a missing host for loopback, so that nothing is exposed by an oversight. Of a name's
// addresses it takes the first, and IPv4 before IPv6.
func resolve(ctx context.Context, lookUp lookUp, text string) (netip.AddrPort, error) {
	host, service, err := net.SplitHostPort(text)
	if err != nil {
		return netip.AddrPort{}, err
	}
	port, err := net.DefaultResolver.LookupPort(ctx, "udp", service)
	if err != nil {
		return netip.AddrPort{}, err
	}
	ip, err := netip.ParseAddr(cmp.Or(host, "127.0.0.1"))
	if err != nil {
		ips, err := lookUp(ctx, "ip", host)
		if len(ips) == 0 {
			return netip.AddrPort{}, cmp.Or(err, errors.New("the name has no address"))
		}
		ip = ips[max(0, slices.IndexFunc(ips, func(ip netip.Addr) bool { return ip.Unmap().Is4() }))]
	}
	return netip.AddrPortFrom(ip.Unmap(), uint16(port)), nil
}

// addr is a net.Addr for one network or two.
type addr struct{ network, address string }

func (a addr) Network() string { return a.network }
func (a addr) String() string  { return a.address }

func addressTexts(addrs *[2]atomic.Pointer[netip.AddrPort]) (texts []string) {
	for i := range addrs {
		if addr := addrs[i].Load(); addr != nil {
			texts = append(texts, addr.String())
		}
	}
	return texts
}

func (p *Port) localAddr() net.Addr {
	return addr{string(p.config.Kind), strings.Join(addressTexts(&p.locals), ",")}
}

func (s *station) remoteAddr(now time.Duration, id link.NodeID) net.Addr {
	var texts []string
	for _, peer := range s.endpoint.Status(now).Peers {
		for _, path := range peer.Paths {
			if peer.ID == id && path.Bound {
				texts = append(texts, path.Addr.String())
			}
		}
	}
	return addr{string(s.port.config.Kind), strings.Join(texts, ",")}
}

func addrPort(addr net.Addr) netip.AddrPort {
	if ip, ok := addr.(interface{ AddrPort() netip.AddrPort }); ok {
		return unmapped(ip.AddrPort())
	}
	return netip.AddrPort{}
}

func unmapped(addr netip.AddrPort) netip.AddrPort {
	return netip.AddrPortFrom(addr.Addr().Unmap(), addr.Port())
}

func (p *Port) cannotListen(network link.Network, err error) error {
	remedy := "choose an address that this machine has, and a port above 1023"
	if errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, windowsAddrInUse) {
		remedy = "stop the program that uses it, or choose another port"
	}
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		err = call.Err
	}
	return fmt.Errorf("cannot listen on %s %v for network %v: %w; %s", p.config.Kind, p.addr(network), network,
		err, remedy)
}
