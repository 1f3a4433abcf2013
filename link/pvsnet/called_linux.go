package pvsnet

import (
	"net"
	"net/netip"

	"golang.org/x/sys/unix"
)

// askForCalled has the system say to which address each datagram was sent. One of the two options
// fails on a socket of the other family.
func askForCalled(conn *net.UDPConn) {
	if raw, err := conn.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_IP, unix.IP_PKTINFO, 1)
			_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_IPV6, unix.IPV6_RECVPKTINFO, 1)
		})
	}
}

// calledIn reads that address from a datagram's control messages. It is zero if they give none.
func calledIn(control []byte) netip.Addr {
	messages, _ := unix.ParseSocketControlMessage(control)
	var local netip.Addr
	for _, m := range messages {
		switch {
		case m.Header.Level == unix.IPPROTO_IP && m.Header.Type == unix.IP_PKTINFO &&
			len(m.Data) >= unix.SizeofInet4Pktinfo:
			return netip.AddrFrom4([4]byte(m.Data[4:])) // after the interface's index
		case m.Header.Level == unix.IPPROTO_IPV6 && m.Header.Type == unix.IPV6_PKTINFO &&
			len(m.Data) >= unix.SizeofInet6Pktinfo:
			local = netip.AddrFrom16([16]byte(m.Data)).Unmap()
		}
	}
	return local
}

// leaveFrom is the control message that sets a datagram's source.
func leaveFrom(local netip.Addr) []byte {
	switch {
	case local.Is4():
		return unix.PktInfo4(&unix.Inet4Pktinfo{Spec_dst: local.As4()})
	case local.Is6():
		return unix.PktInfo6(&unix.Inet6Pktinfo{Addr: local.As16()})
	default:
		return nil
	}
}
