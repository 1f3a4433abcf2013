package link_test

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/linktest"
	"github.com/cabwatch/cabwatch/link"
	"github.com/cabwatch/cabwatch/link/internal/ale"
	"github.com/cabwatch/cabwatch/link/internal/sl"
)

// Each flipped frame comes just before the real one, when its receiver is ready for it.
//
// Verifies: SR-22.
func TestEverySingleBitFlipOfEveryFrameTypeIsRefused(t *testing.T) {
	linktest.BothKinds(t, func(t *testing.T, kind linktest.Option, _ bool) {
		net, tried := linktest.New(t, kind), map[sl.Type]bool{}
		for _, node := range bothEnds(net) {
			flipFirstOfEachType(t, node, tried)
		}
		net.Run(time.Second)
		wantUnbroken(t, net)
		net.EVC.Disconnect(net.EVC.Now())
		net.Run(200 * ms)
		wantLogged(t, net.DMI, "link down closed by the other end", 1)
		if len(tried) != 7 {
			t.Errorf("tried only the types %v", tried)
		}
	})
}

func flipFirstOfEachType(t *testing.T, node *linktest.Node, tried map[sl.Type]bool) {
	receive := node.In
	node.In = func(now time.Duration, packet link.Packet) {
		if kind := typeOf(packet.Data); !tried[kind] {
			tried[kind] = true
			flipEveryBit(t, node, packet)
		}
		receive(now, packet)
	}
	if node.Config.Role == link.Responder { // A call from a stranger draws an RJ.
		call := sl.Seal(sl.Header{Type: sl.AU1}.Append(nil), 0)
		frame := ale.Finish(append(ale.Begin(nil, ale.Header{Source: uint32(linktest.DMI)}), call...), 0)
		ale.Label(frame, 0)
		node.Receive(0, link.Packet{Addr: linktest.Addr(0), Data: frame})
	}
}

func flipEveryBit(t *testing.T, node *linktest.Node, packet link.Packet) {
	state, refusals, original := node.Peer().State, node.Refusals(), packet.Data
	for bit := range 8 * len(original) {
		packet.Data = bytes.Clone(original)
		packet.Data[bit/8] ^= 1 << (bit % 8)
		if _, delivered := node.Receive(node.Now(), packet); delivered {
			t.Errorf("type %d was delivered with bit %d flipped", typeOf(original), bit)
		}
	}
	if refused := node.Refusals() - refusals; refused != 8*len(original) || node.Peer().State != state {
		t.Errorf("type %d: %d of %d flips refused; %s became %s", typeOf(original), refused, 8*len(original), state, node.Peer().State)
	}
}

// attack makes what an attacker without the key sends ahead of a real packet, given all that it
// recorded of this connection and an earlier one.
type attack func(rng *rand.Rand, genuine linktest.Flight, old []linktest.Flight) []byte

var attacks = map[string]attack{
	"noise": func(rng *rand.Rand, _ linktest.Flight, _ []linktest.Flight) []byte {
		noise := make([]byte, rng.IntN(200))
		_, _ = rand.NewChaCha8([32]byte{byte(rng.Int())}).Read(noise)
		return noise
	},
	"replay of handshakes, data and a disconnect": func(rng *rand.Rand, _ linktest.Flight, old []linktest.Flight) []byte {
		return old[rng.IntN(len(old))].Data
	},
	"forged disconnect": func(rng *rand.Rand, genuine linktest.Flight, _ []linktest.Flight) []byte {
		return rebuilt(genuine.Data, genuine.Network, func(f *ale.Frame) {
			header := sl.Header{Type: sl.DI, Source: f.Source, Destination: f.Destination, Connection: 1}
			text := sl.Seal(append(header.Append(nil), 0), 0)
			if f.Open = rng.IntN(2) == 0; f.Open {
				text = append(append(f.Body[:16:16], text...), make([]byte, 16)...)
			}
			f.Body = text
		})
	},
	"corrupt first copy": func(rng *rand.Rand, genuine linktest.Flight, _ []linktest.Flight) []byte {
		return rebuilt(genuine.Data, 1-genuine.Network, func(f *ale.Frame) { f.Body[rng.IntN(len(f.Body))]++ })
	},
	"wild sequence number": func(rng *rand.Rand, genuine linktest.Flight, _ []linktest.Flight) []byte {
		return rebuilt(genuine.Data, link.Network(rng.IntN(2)), func(f *ale.Frame) { f.Sequence = rng.Uint64() })
	},
	"the next sequence number": func(_ *rand.Rand, genuine linktest.Flight, _ []linktest.Flight) []byte {
		return rebuilt(genuine.Data, genuine.Network, func(f *ale.Frame) { f.Sequence++ })
	},
	"faster copy from a new address": func(_ *rand.Rand, genuine linktest.Flight, _ []linktest.Flight) []byte {
		return genuine.Data
	},
}

// Verifies: SR-25, SR-26.
func TestNothingUnauthenticatedHarmsAStandingConnection(t *testing.T) {
	for name, attack := range attacks {
		t.Run(name, func(t *testing.T) {
			net, rng := linktest.New(t), rand.New(rand.NewPCG(1, 2))
			recorded := earlierConnection(net)
			for _, node := range bothEnds(net) {
				node.Log = nil
			}
			net.Carry = func(genuine linktest.Flight) {
				for range 3 {
					forged := genuine
					forged.Data, forged.Addr = attack(rng, genuine, recorded), linktest.Addr(1000+rng.IntN(3))
					forged.Network = link.Network(rng.IntN(2))
					net.Post(forged)
				}
				net.Post(genuine)
			}
			wantUnharmed(t, net)
		})
	}
}

// earlierConnection records a whole connection and the start of the next.
func earlierConnection(net *linktest.Net) []linktest.Flight {
	recorded := record(net)
	net.Run(time.Second)
	net.DMI.Disconnect(net.DMI.Now())
	net.Run(time.Second)
	return *recorded
}

func wantUnharmed(t *testing.T, net *linktest.Net) {
	lost := net.DMI.Lost() + net.EVC.Lost()
	net.Run(4 * time.Second)
	wantFlowing(t, net, 210*ms)
	for _, node := range bothEnds(net) {
		wantLogged(t, node, "link", 0)
		if reports := node.Logged("refused"); reports == 0 || reports > 40 {
			t.Errorf("%d refusals made %d events", node.Refusals(), reports)
		}
	}
	paths := net.EVC.Peer().Paths
	if net.DMI.Lost()+net.EVC.Lost() != lost || paths[link.A].Addr != net.DMI.Addr || paths[link.B].Addr != net.DMI.Addr {
		t.Errorf("messages were lost or redirected: %+v", paths)
	}
}

// Verifies: SR-26.
func TestReplayedCallsDoNotKeepARealCallerOut(t *testing.T) {
	net := linktest.New(t)
	call := earlierConnection(net)[0]
	call.Addr = linktest.Addr(1000)
	net.DMI.Stop()
	net.DMI = net.Start(linktest.DMI)
	net.Carry = func(f linktest.Flight) {
		net.Post(f)
		call.Due = f.Due
		net.Post(call)
	}
	wantFlowing(t, net, 650*ms)
}

// Verifies: SR-26.
func TestAFloodDoesNotMakeMemoryGrow(t *testing.T) {
	net, rng := linktest.New(t, func(c *link.Config) { c.Events = nil }), rand.New(rand.NewPCG(3, 4))
	recorded := earlierConnection(net)
	net.Carry = func(linktest.Flight) {}
	heapAfterFlood := func() int {
		for i := range 3000 {
			frame := rebuilt(recorded[rng.IntN(len(recorded))].Data, link.A, func(f *ale.Frame) { f.Source += uint32(i % 2 * i) })
			net.EVC.Receive(net.EVC.Now(), link.Packet{Addr: linktest.Addr(rng.IntN(60_000)), Data: frame})
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	if before, after := heapAfterFlood(), heapAfterFlood(); after-before > 16<<10 {
		t.Errorf("3,000 frames left %d bytes behind", after-before)
	}
	runtime.KeepAlive(net)
}

// On a closed network a test can put anything under a good CRC.
//
// Verifies: SR-23, SR-25.
func TestAcceptanceChecksBehindAGoodCRC(t *testing.T) {
	const sai = sl.HeaderBytes
	set := func(at int, value byte) func([]byte) []byte {
		return func(text []byte) []byte { text[at] = value; return text }
	}
	add := func(at int, n int32) func([]byte) []byte {
		return func(text []byte) []byte { addTo(text[at:], n); return text }
	}
	for name, test := range map[string]struct {
		change func([]byte) []byte
		want   string
		closes int
	}{
		"unknown type":     {set(0, 4), "sl malformed", 0},
		"long disconnect":  {set(0, byte(sl.DI)), "sl malformed", 0},
		"AR for the EVC":   {set(0, byte(sl.AR)), "sl frame out of turn", 0},
		"other source":     {add(1, 1), "sl wrong node", 0},
		"other receiver":   {add(5, 1), "sl wrong node", 0},
		"other connection": {add(9, 1), "sl not of a standing", 0},
		"short":            {func(text []byte) []byte { return text[:sai+23] }, "sl malformed", 0},
		"long":             {func(text []byte) []byte { return append(text, make([]byte, link.MaxPayload)...) }, "sl malformed", 0},
		"future":           {add(sai+4, 50), "sai impossible time", 1},
		"clock backwards":  {add(sai+4, -5), "sai impossible time", 1},
		"offset too large": {set(sai+8, 0xFF), "sai impossible time", 1},
		"echo not yet":     {add(sai+12, 50), "sai impossible time", 1},
		"held too long":    {set(sai+20, 0xFF), "sai impossible time", 1},
	} {
		t.Run(name, func(t *testing.T) {
			net := linktest.Connected(t, closedNetwork)
			net.Carry = func(f linktest.Flight) {
				f.Data, net.Carry = resealed(f.Data, test.change), net.Post
				net.Post(f)
			}
			net.Run(210 * ms)
			wantLogged(t, net.EVC, "refused "+test.want, 1)
			wantLogged(t, net.EVC, "link down a message failed the acceptance checks", test.closes)
		})
	}
}
