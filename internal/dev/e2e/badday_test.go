//go:build e2e && unix

package e2e

import (
	"math/rand/v2"
	"net"
	"os"
	"syscall"
	"testing"
	"time"
)

func overBothTransports(t *testing.T, test func(b *site, transport string)) {
	t.Parallel()
	for _, transport := range []string{"udp", "tcp"} {
		t.Run(transport, func(t *testing.T) { test(newSite(t), transport) })
	}
}

// Verifies: SR-02.
func TestEVCKilledAndStartedAgain(t *testing.T) {
	overBothTransports(t, func(b *site, transport string) {
		dmi, evc := b.running("--transport", transport)
		evc.kill()
		dmi.await("picture state=failure")
		b.evc("--transport", transport)
		dmi.await("link state=up", "picture state=live")
		dmi.expect(0, "mode to=suspect")
	})
}

// Verifies: SR-29.
func TestDMIKilledAndStartedAgain(t *testing.T) {
	overBothTransports(t, func(b *site, transport string) {
		evc := b.evc("--transport", transport)
		dmi := b.dmi("--transport", transport, "--inject", "cut-b@1500ms")
		dmi.await("picture state=live")
		evc.await("network name=b state=down") // By now the EVC has had a good status.
		dmi.kill()
		evc.await("brake kind=emergency state=applied cause=dmi-timeout")
		b.dmi("--transport", transport).await("picture state=live")
		evc.await("link state=up")
	})
}

func TestEitherProgramKilledAtAnyMoment(t *testing.T) {
	b := newSite(t)
	moments := rand.New(rand.NewPCG(1, 1))
	starters := [2]func(...string) *process{b.dmi, b.evc}
	programs := [2]*process{b.dmi(), b.evc()}
	for range 12 {
		time.Sleep(time.Duration(moments.IntN(400)) * time.Millisecond)
		victim := moments.IntN(2)
		programs[victim].kill()
		programs[victim] = starters[victim]()
	}
	programs[1].await("link state=up")
	eventually(t, "the live picture", func() bool {
		pictures := programs[0].all("picture")
		return len(pictures) > 0 && pictures[len(pictures)-1].Text("state") == "live"
	})
	programs[0].expect(0, "error")
}

// Verifies: SR-02.
func TestEVCStoppedAndContinued(t *testing.T) {
	dmi, evc := newSite(t).running()
	evc.signal(syscall.SIGSTOP)
	dmi.await("picture state=failure")
	evc.signal(syscall.SIGCONT)
	dmi.await("picture state=live")
	dmi.expect(0, "error")
}

// Stops this short are no failure: the watchdog and the link have room for them, wherever they fall.
func TestEitherProgramStoppedBrieflyAtAnyMoment(t *testing.T) {
	b := newSite(t)
	dmi, evc := b.running("--config", b.write("patient.toml", "[dmi]\nwatchdog = '2s'\n[link]\nmax_age = '3s'\n"))
	moments := rand.New(rand.NewPCG(2, 2))
	for range 16 {
		victim := [2]*process{dmi, evc}[moments.IntN(2)]
		victim.signal(syscall.SIGSTOP)
		time.Sleep(time.Duration(moments.IntN(300)) * time.Millisecond)
		victim.signal(syscall.SIGCONT)
		time.Sleep(time.Duration(50+moments.IntN(100)) * time.Millisecond)
	}
	dmi.expect(1, "picture state=failure") // that of Start-up
	evc.expect(0, "link state=down")
}

func TestSignalSentTwiceStillEndsInGoodOrder(t *testing.T) {
	b := newSite(t)
	evc := b.prepare("evcsim")
	logToPipe(t, evc).fill() // With a blocked log, the end takes long enough for a second signal.
	evc.start().warns("cannot log")
	evc.signal(syscall.SIGTERM)
	time.Sleep(50 * time.Millisecond)
	evc.signal(syscall.SIGTERM)
	evc.wait(0)
}

// Verifies: SR-21.
func TestDMIDrivesOnWithoutItsLog(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func(*testing.T, *process){
		"full disk": func(t *testing.T, dmi *process) {
			if _, err := os.Stat("/dev/full"); err != nil {
				t.Skip("this system has no /dev/full")
			}
			dmi.cmd.Args = append(dmi.cmd.Args, "--log", "/dev/full")
		},
		"closed pipe": func(t *testing.T, dmi *process) { _ = logToPipe(t, dmi).out.Close() },
		"full pipe":   func(t *testing.T, dmi *process) { logToPipe(t, dmi).fill() },
	} {
		t.Run(name, func(t *testing.T) {
			b := newSite(t)
			evc, dmi := b.evc("--ack-interval", "500ms"), b.prepare("dmi")
			spoil(t, dmi)
			dmi.start().warns("cannot log")
			evc.await("ack state=answered")
			evc.expect(0, "brake")
			dmi.signal(syscall.SIGTERM)
			dmi.wait(0)
		})
	}
}

type pipe struct{ in, out *os.File }

func (p pipe) fill() {
	_ = p.in.SetWriteDeadline(time.Now().Add(500 * time.Millisecond))
	_, _ = p.in.Write(make([]byte, 4<<20)) // It times out when the pipe is full.
}

// logToPipe sends the log to standard output, which nobody reads.
func logToPipe(t *testing.T, p *process) pipe {
	out, in, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = out.Close(), in.Close() })
	p.cmd.Args, p.cmd.Stdout = append(p.cmd.Args, "--log", "-"), in
	return pipe{in, out}
}

// Verifies: SR-26.
func TestFloodOfJunkOnBothPorts(t *testing.T) {
	overBothTransports(t, func(b *site, transport string) {
		dmi, evc := b.running("--transport", transport)
		noise, junk := rand.NewChaCha8([32]byte{}), make([]byte, 1400)
		for range 50 { // 2.5 s: longer than any timer of the link
			for _, addr := range b.addrs {
				conn, err := net.Dial(transport, addr)
				if err != nil {
					b.t.Fatal(err)
				}
				for range 100 {
					_, _ = noise.Read(junk)
					_, _ = conn.Write(junk[:1+noise.Uint64()%1400]) // The EVC may have hung up.
				}
				_ = conn.Close()
			}
			time.Sleep(50 * time.Millisecond)
		}
		evc.await("refused layer=ale")
		dmi.expect(1, "picture state=failure") // that of Start-up
		evc.expect(0, "link state=down")
		if lines := len(evc.events()); lines > 50 {
			b.t.Errorf("the flood made %d lines of log", lines)
		}
	})
}
