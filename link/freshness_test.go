package link_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/link"
	"github.com/cabwatch/cabwatch/link/internal/linktest"
)

// Verifies: SR-22, SR-23, SR-24.
func TestNothingWrongIsDeliveredOnABadNetwork(t *testing.T) {
	testsize.SkipIfShort(t)
	delivered, connections, tooOld := 0, 0, 0
	for seed := range uint64(badNetworkSeeds) {
		net := badNetwork(t, seed)
		if len(net.Violations) > 0 {
			t.Fatalf("seed %d", seed)
		}
		for _, node := range bothEnds(net) {
			delivered += len(node.Got)
			connections += node.Peer().Connections
			tooOld += node.Logged("refused sai message too old")
		}
	}
	t.Logf("%d messages delivered in %d connections; %d reports of old ones", delivered, connections/2, tooOld)
	if delivered < 50*badNetworkSeeds || connections < 3*badNetworkSeeds || tooOld < badNetworkSeeds {
		t.Error("the network faults were too harsh or too mild to prove anything")
	}
}

// badNetwork runs half a minute of loss, duplication, corruption, reordering, drift and stalls.
func badNetwork(t *testing.T, seed uint64) *linktest.Net {
	rng := rand.New(rand.NewPCG(seed, 0))
	span := func(mean time.Duration) time.Duration { return time.Duration(rng.ExpFloat64() * float64(mean)) }
	ppm, least := []int{0, 100, 20_000}[seed%3], time.Duration(rng.IntN(20))*ms
	net := linktest.New(t, func(c *link.Config) {
		c.Closed, c.FixedEstimate, c.NearWrap = seed%2 == 0, seed%5 == 0, seed%7 < 3
		c.PPM, c.MinDelay, c.Cycle = ppm, least, time.Duration(50+rng.IntN(250))*ms
	})
	for _, node := range bothEnds(net) {
		node.Drift, node.Wakes = float64(ppm*(2*rng.IntN(2)-1)), span(100*ms)
		node.Before = func(time.Duration) {
			if rng.IntN(80) == 0 {
				node.Wakes += span(time.Second)
			}
		}
	}
	loss, delay := 0.4*rng.Float64(), time.Duration(rng.IntN(500))*ms
	net.Carry = func(f linktest.Flight) {
		if rng.IntN(20) == 0 {
			f.Data[rng.IntN(len(f.Data))] ^= byte(1 + rng.IntN(255))
		}
		for chance := 1 - loss; rng.Float64() < chance; chance = 0.2 {
			f.Due = net.Now + least + span(delay)
			net.Post(f)
		}
	}
	net.Run(30 * time.Second)
	return net
}

// creep makes each message to one node a millisecond slower than the one before.
func creep(net *linktest.Net, to *linktest.Node) *time.Duration {
	delay := new(time.Duration)
	net.Carry = func(f linktest.Flight) {
		if f.To == to {
			*delay += ms / 2 // There are two copies.
			f.Due += *delay
		}
		net.Post(f)
	}
	return delay
}

// Verifies: SR-24.
func TestADelayThatCreepsUpIsCaughtAtEitherEnd(t *testing.T) {
	for end := range 2 {
		net := linktest.Connected(t, closedNetwork)
		victim := bothEnds(net)[end]
		delay := creep(net, victim)
		for victim.Logged("link down no fresh message") == 0 && *delay < 2*maxAge {
			net.Run(100 * ms)
		}
		if *delay < 600*ms || *delay > maxAge {
			t.Errorf("node %d closed at a delay of %v", victim.Config.Local, *delay)
		}
	}
}

func TestTheJudgeCatchesAFalseLeastDelay(t *testing.T) {
	net := linktest.Connected(t, func(c *link.Config) { c.MinDelay = 50 * ms })
	if len(net.Violations) == 0 {
		t.Error("a link that assumes 50 ms on a network that takes none was not caught")
	}
	net.Violations = nil
}

// Verifies: SR-24.
func TestAMessageExpiresThoughNoCycleRuns(t *testing.T) {
	net := linktest.Connected(t)
	message, _ := net.DMI.Latest(net.DMI.Now(), linktest.EVC)
	if age := net.DMI.Peer().Age; age < 200*ms || age > 201*ms {
		t.Errorf("a message 200 ms old is taken for %v", age)
	}
	_, atExpiry := net.DMI.Latest(message.Expires, linktest.EVC)
	_, later := net.DMI.Latest(message.Expires+1, linktest.EVC)
	_, clockSetBack := net.DMI.Latest(message.Expires, linktest.EVC)
	if !atExpiry || later || clockSetBack {
		t.Errorf("fresh at its expiry %v, later %v, with the clock set back %v", atExpiry, later, clockSetBack)
	}
}

// Verifies: SR-24.
func TestAStoppedProcessTakesNoBacklogForFresh(t *testing.T) {
	net := linktest.Connected(t)
	before := len(net.DMI.Got)
	net.DMI.Wakes += 5 * time.Second
	net.Run(5*time.Second + ms)
	if len(net.DMI.Got) != before {
		t.Error("it took a message from before the stop")
	}
	wantLogged(t, net.DMI, "refused sai message too old", 1)
	wantFlowing(t, net, 650*ms)
}

func TestOnlyReestimationOutlastsTheDriftAllowance(t *testing.T) {
	for _, fixed := range []bool{false, true} {
		net := linktest.Connected(t, func(c *link.Config) { c.PPM, c.FixedEstimate = 10_000, fixed })
		net.Run(time.Minute) // The allowance adds up to 1.2 s.
		if closed := net.DMI.Peer().Connections > 1; closed != fixed {
			t.Errorf("fixed estimate %v: %q", fixed, net.DMI.Log)
		}
	}
}

// Verifies: SR-23.
func TestCountersWrap(t *testing.T) {
	linktest.BothKinds(t, func(t *testing.T, kind linktest.Option, _ bool) {
		net := linktest.Connected(t, kind, func(c *link.Config) { c.NearWrap = true })
		before, _ := net.DMI.Latest(net.DMI.Now(), linktest.EVC)
		net.Run(5 * time.Second)
		after, _ := net.DMI.Latest(net.DMI.Now(), linktest.EVC)
		if before.Sequence < math.MaxUint32-20 || after.Sequence > 20 {
			t.Errorf("the sequence number went from %d to %d", before.Sequence, after.Sequence)
		}
		wantUnbroken(t, net)
	})
}
