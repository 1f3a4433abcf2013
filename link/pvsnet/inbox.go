package pvsnet

import (
	"bytes"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cabwatch/cabwatch/link"
)

const peersMax = 8

// What may wait between two calls of Drain.
var (
	peerRoom      = load{frames: 1024, bytes: 4 << 20} // from each end of a standing connection
	otherRoom     = load{frames: 64, bytes: 1 << 20}   // from any other address
	allOthersRoom = load{frames: 1024, bytes: 4 << 20} // from all the others on one network
)

type source struct {
	network link.Network
	addr    netip.AddrPort
}

type load struct{ frames, bytes int }

func (l load) plus(data []byte) load { return load{l.frames + 1, l.bytes + len(data)} }

func (l load) exceeds(room load) bool { return l.frames > room.frames || l.bytes > room.bytes }

// inbox queues packets in order of arrival. Each connected peer has queue space of its own, which a flood
// from other addresses cannot take.
//
// Implements: SR-26.
type inbox struct {
	ready    chan struct{}
	overflow atomic.Int64

	mutex   sync.Mutex
	packets []link.Packet
	loads   map[source]load
	others  [2]load  // by network
	peers   []source // the latest last
}

func newInbox() *inbox { return &inbox{ready: make(chan struct{}, 1), loads: map[source]load{}} }

// put takes a copy of a packet's data.
func (b *inbox) put(packet link.Packet) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !b.reserve(source{packet.Network, packet.Addr}, packet.Data) {
		b.overflow.Add(1)
		return
	}
	packet.Data = bytes.Clone(packet.Data)
	b.packets = append(b.packets, packet)
	notify(b.ready)
}

// notify signals a channel, unless a signal is already waiting in it.
func notify(signal chan<- struct{}) {
	select {
	case signal <- struct{}{}:
	default:
	}
}

func (b *inbox) reserve(from source, data []byte) bool {
	own, others, room := b.loads[from].plus(data), b.others[from.network], peerRoom
	if !slices.Contains(b.peers, from) {
		others, room = others.plus(data), otherRoom
	}
	if own.exceeds(room) || others.exceeds(allOthersRoom) {
		return false
	}
	b.loads[from], b.others[from.network] = own, others
	return true
}

func (b *inbox) drain() []link.Packet {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	packets := b.packets
	b.packets, b.others = nil, [2]load{}
	clear(b.loads)
	return packets
}

func (b *inbox) addPeer(s source) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.peers = append(slices.DeleteFunc(b.peers, func(old source) bool { return old == s }), s)
	b.peers = slices.Delete(b.peers, 0, max(len(b.peers)-peersMax, 0))
}

func (b *inbox) isPeer(s source) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.Contains(b.peers, s)
}
