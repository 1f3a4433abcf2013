package pvsnet

import (
	"maps"
	"net/netip"
	"sync"
)

const calledMax = 1024

// localAddresses remembers which of this machine's addresses each caller of a wildcard UDP socket has
// used. The answer must leave from that one, or the caller's socket will not take it.
type localAddresses struct {
	mutex sync.Mutex
	by    map[netip.AddrPort]netip.Addr
}

// note records the address that a caller has used. If the table is full, it drops the callers that have no
// connection.
//
// Implements: SR-26.
func (c *localAddresses) note(from source, local netip.Addr, box *inbox) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.by) >= calledMax {
		maps.DeleteFunc(c.by, func(addr netip.AddrPort,
			_ netip.Addr) bool {
			return !box.isPeer(source{from.network, addr})
		})
	}
	if c.by == nil {
		c.by = map[netip.AddrPort]netip.Addr{}
	}
	c.by[from.addr] = local
}

func (c *localAddresses) from(caller netip.AddrPort) netip.Addr {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.by[caller]
}
