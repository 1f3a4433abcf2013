//go:build e2e && unix && long

package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/release"
)

// aged starts one of a release's programs, or one of ours.
func (p *process) aged(r release.Release, released bool, program string) *process {
	if released {
		p.cmd.Path = r.Program(p.t, program)
	}
	return p.start()
}

// The main DMI acknowledges a request and then fails, so that the spare must take over.
func TestLongReleasedAndPresentProgramsWorkTogether(t *testing.T) { release.Each(t, mixPrograms) }

func mixPrograms(t *testing.T, r release.Release) {
	for n, old := range []struct{ evc, main, spare bool }{{true, false, true}, {true, true, false}, {false, true, false}, {false, false, true}} {
		t.Run(fmt.Sprintf("released %+v", old), func(t *testing.T) {
			b := newSite(t)
			settings := fmt.Sprintf("format = 1\n[link]\nnetwork = %q\ntransport = %q\n[evc]\nfirst_request = \"2s\"\n",
				[]string{"open", "closed"}[n%2], []string{"udp", "tcp"}[(n+1)/2%2])
			config := b.write("settings.toml", settings)
			evc := b.prepare("evcsim", "--config", config).aged(r, old.evc, "evcsim")
			main := b.prepare("dmi", "--config", config).aged(r, old.main, "dmi")
			spare := b.prepare("dmi", "--config", config, "--spare").aged(r, old.spare, "dmi")
			main.await("picture state=live")
			evc.await("ack state=answered")
			evc.expect(0, "brake")
			main.stop()
			evc.await("switchover state=done")
			spare.await("picture state=live")
			spare.stop()
			main.expect(0, "error")
			spare.expect(0, "error")
		})
	}
}

func TestLongReleasedRelaysCarryThePresentLink(t *testing.T) { release.Each(t, relayThrough) }

func relayThrough(t *testing.T, r release.Release) {
	b := newSite(t)
	networks, evcSide, dmiSide := strings.Join(b.addrs, ","), freeAddr(), freeAddr()
	b.logging("evcsim", "relay", "--listen", networks, "--ale", evcSide).aged(r, true, "evcsim")
	b.logging("dmi", "relay", "--evc", networks, "--ale", dmiSide).aged(r, true, "dmi")
	evc := b.logging("evcsim", "--ale", evcSide, "--ack-interval", "1s").start()
	dmi := b.logging("dmi", "--ale", dmiSide).start()
	dmi.await("picture state=live")
	evc.await("ack state=answered")
	dmi.expect(0, "error")
}
