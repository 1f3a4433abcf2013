package link_test

import (
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/link"
	"github.com/cabwatch/cabwatch/link/internal/linktest"
)

// wired connects a DMI and an EVC, with a wire at the EVC alone, and injects the faults.
func wired(t *testing.T, kind linktest.Option, phase time.Duration, faults ...string) (*linktest.Net, *faultinject.Wire) {
	net := linktest.New(t, kind)
	wire := faultinject.NewWire(rand.New(rand.NewPCG(uint64(phase), 0)), linktest.MaxAge, net.EVC.Out, net.EVC.In)
	net.EVC.Out, net.EVC.In, net.EVC.Before, net.EVC.Wakes = wire.Outbound, wire.Inbound, wire.Tick, phase
	net.Run(2*time.Second + phase/2)
	for _, name := range faults {
		if err := wire.Inject(net.EVC.Now(), name); err != nil {
			t.Fatal(err)
		}
	}
	return net, wire
}

func wireFaults() []faultinject.Fault {
	return slices.DeleteFunc(faultinject.Library(), func(f faultinject.Fault) bool { return !f.OnWire })
}

// defences is the threat-by-defence table: the refusal that both ends must log.
var defences = map[string]struct{ open, closed string }{
	"repeat":     {"sai repeated message", "sai repeated message"},
	"delete":     {"sai message missing", "sai message missing"},
	"insert":     {"apl bad MAC", "sl wrong node identifier"},
	"resequence": {"sai message out of order", "sai message out of order"},
	"corrupt":    {"apl bad MAC", "sl bad CRC"},
	"delay":      {"sai message too old", "sai message too old"},
	"masquerade": {"apl bad MAC", "sai repeated message"},
}

// Verifies: SR-22, SR-23, SR-24, SR-25.
func TestEachThreatMeetsItsDefenceAndEnds(t *testing.T) {
	testsize.SkipIfShort(t)
	linktest.BothKinds(t, func(t *testing.T, kind linktest.Option, closed bool) {
		for _, fault := range wireFaults()[:len(defences)] {
			want := defences[fault.Name].open
			if closed {
				want = defences[fault.Name].closed
			}
			t.Run(fault.Name, func(t *testing.T) {
				for phase := time.Duration(0); phase < 200*time.Millisecond; phase += 45 * time.Millisecond {
					net, _ := wired(t, kind, phase, fault.Name)
					checkThreat(t, net, fault.Name, want)
					checkQuiet(t, net)
					if closed && fault.Name == "masquerade" {
						checkForgeryPassed(t, net)
					}
				}
			})
		}
	})
}

func checkThreat(t *testing.T, net *linktest.Net, name, want string) {
	connections, silenceMax := 1, 700*time.Millisecond
	if name == "delay" {
		connections, silenceMax = 2, 2*time.Second
	}
	if silence := longestSilence(net, 5*time.Second); silence > silenceMax {
		t.Errorf("the EVC heard nothing for %v", silence)
	}
	for _, node := range []*linktest.Node{net.DMI, net.EVC} {
		if peer := node.Peer(); node.Logged("refused "+want) == 0 || !peer.Connected || peer.Connections != connections {
			t.Errorf("node %d: want %q and %d connections, got %q", node.Config.Local, want, connections, node.Log)
		}
	}
}

// checkQuiet sees that a threat has ended: nothing more is refused or lost.
func checkQuiet(t *testing.T, net *linktest.Net) {
	trouble := func() int { return net.DMI.Refusals() + net.EVC.Refusals() + net.DMI.Lost() + net.EVC.Lost() }
	before := trouble()
	if net.Run(2 * time.Second); trouble() != before {
		t.Error("the wire is still busy")
	}
}

// checkForgeryPassed holds the documentation to the truth: a closed network has no defence here.
func checkForgeryPassed(t *testing.T, net *linktest.Net) {
	if len(net.Violations) == 0 || !strings.Contains(net.Violations[0], "altered") {
		t.Errorf("the judge found %q", net.Violations)
	}
	net.Violations = nil
}

func longestSilence(net *linktest.Net, span time.Duration) (longest time.Duration) {
	for end := net.Now + span; net.Now < end; {
		got := len(net.EVC.Got)
		longest = max(longest, net.RunUntil(func() bool { return len(net.EVC.Got) > got }))
	}
	return longest
}

// Verifies: SR-27.
func TestACutCostsNothingAndBothEndsReportIt(t *testing.T) {
	for network, name := range [...]string{link.A: "cut-a", link.B: "cut-b"} {
		net, wire := wired(t, func(*link.Config) {}, 0, name)
		net.Run(2 * time.Second)
		if !wire.Cut(link.Network(network)) || wire.Inject(net.Now, name) != nil {
			t.Errorf("%s did not last", name)
		}
		net.Run(time.Second)
		for _, node := range []*linktest.Node{net.DMI, net.EVC} {
			want := "network " + name[4:] + " down nothing arrives, network " + name[4:] + " up"
			if got := strings.Join(node.Log[1:], ", "); got != want || node.Lost() != 0 {
				t.Errorf("node %d lost %d messages and logged %q", node.Config.Local, node.Lost(), got)
			}
		}
	}
}

func TestThreatsInjectedTogetherTakeTurns(t *testing.T) {
	net, _ := wired(t, func(*link.Config) {}, 0, "corrupt", "repeat", "resequence")
	net.Run(3 * time.Second)
	for _, name := range []string{"corrupt", "repeat", "resequence"} {
		if net.DMI.Logged("refused "+defences[name].open) == 0 {
			t.Errorf("no sign of %s in %q", name, net.DMI.Log)
		}
	}
}

func TestAWireTakesAnyBytesAndOnlyItsOwnFaults(t *testing.T) {
	for _, fault := range wireFaults() {
		net, wire := wired(t, func(*link.Config) {}, 0, fault.Name)
		for size := range 100 {
			wire.Inbound(net.EVC.Now(), link.Packet{Network: link.Network(size % 2), Data: []byte(strings.Repeat("\x01", size))})
		}
		if wire.Tick(net.EVC.Now() + maxAge); net.EVC.Refusals() < 50 || wire.Inject(0, "hang") == nil {
			t.Errorf("%s: %d refusals", fault.Name, net.EVC.Refusals())
		}
	}
}

func TestTheDocumentedDefencesAreTheTestedOnes(t *testing.T) {
	page, err := os.ReadFile("../docs/link.md")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range defences {
		if row := "\\| `" + name + "` \\| " + want.open + " \\| " + want.closed + " \\|"; !regexp.MustCompile(row).Match(page) {
			t.Errorf("docs/link.md has no row %s", row)
		}
	}
}

// Verifies: SR-27.
func TestEachNetworkConditionShowsAsDocumentedAndEnds(t *testing.T) {
	for name, want := range map[string]string{
		"one-way": "network a down nothing arrives", "lossy": "refused sai message missing", "slow": "network a down its frames come late",
	} {
		net, wire := wired(t, func(*link.Config) {}, 0, name)
		net.Run(10 * time.Second)
		if net.DMI.Logged(want) == 0 || net.DMI.Peer().Connections != 1 || !slices.Equal(wire.Lasting(), []string{name}) {
			t.Errorf("%s: %q", name, net.DMI.Log)
		}
		check(t, wire.Inject(net.Now, name))
		net.Run(2 * time.Second)
		checkQuiet(t, net)
	}
	net, _ := wired(t, func(*link.Config) {}, 0, "slow", "cut-b")
	if net.Run(6 * time.Second); net.DMI.Status(net.DMI.Now()).Hint != link.TooSlow {
		t.Errorf("slow with B cut: %q", net.DMI.Log)
	}
}
