package link_test

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"log"
	"time"

	"github.com/cabwatch/cabwatch/link"
)

// A display calls a train computer over two networks, of which A loses everything.
func Example() {
	const display, computer link.NodeID = 1, 2
	const cycle = 100 * time.Millisecond
	key := []byte(rand.Text())

	inbox := map[link.NodeID][]link.Packet{}
	open := func(role link.Role, local, peer link.NodeID) *link.Endpoint {
		endpoint, err := link.New(link.Config{
			Role: role, Local: local, Peers: []link.Peer{{ID: peer}}, Key: key,
			Cycle: cycle, MaxAge: time.Second, PPM: 100, Entropy: rand.Reader,
			Transmit: func(_ time.Duration, packet link.Packet) {
				if packet.Network == link.B {
					packet.Data = bytes.Clone(packet.Data)
					inbox[peer] = append(inbox[peer], packet)
				}
			},
		})
		if err != nil {
			log.Fatal(err)
		}
		return endpoint
	}
	runCycle := func(now time.Duration, endpoint *link.Endpoint, local, peer link.NodeID, say string) {
		for _, packet := range inbox[local] {
			endpoint.Receive(now, packet)
		}
		inbox[local] = nil
		endpoint.Tick(now)
		if message, fresh := endpoint.Latest(now, peer); fresh {
			fmt.Printf("%v: node %d reads %q\n", now, local, message.Payload)
		}
		_ = endpoint.Send(now, peer, []byte(say)) // It fails until the handshake is done.
	}

	caller, listener := open(link.Initiator, display, computer), open(link.Responder, computer, display)
	for now := time.Duration(0); now < 3*cycle; now += cycle {
		runCycle(now, caller, display, computer, "all is well")
		runCycle(now, listener, computer, display, "120 km/h")
	}
	// Output:
	// 200ms: node 1 reads "120 km/h"
	// 200ms: node 2 reads "all is well"
}
