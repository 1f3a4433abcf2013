package faultinject_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

func TestABadBitFaultIsRefusedWithTheRangeOrTheKnownNames(t *testing.T) {
	for name, want := range map[string]string{
		"flip":                            "like flip:channel1.speed:9",
		"flip:channel1.speed":             "like flip:channel1.speed:9",
		"flip:ram:1:2:3":                  "like flip:channel1.speed:9",
		"flip:ram:0x19c1":                 "ram needs a word and then a bit",
		"stuck:channel1.speed:1":          "use one of: flip, stuck0, stuck1",
		"flip:chanel1.speed:1":            `unknown place "chanel1.speed"`,
		"flip:flash:0:1":                  "use one of: ram, rom, display",
		"flip:channel1.speed:16":          `channel1.speed has no bit "16"; use 0 to 15`,
		"flip:channel1.speed:-1":          "use 0 to 15",
		"flip:channel1.speed:":            "use 0 to 15",
		"stuck0:ram:0x40:32":              "use 0 to 31",
		"stuck1:display:2400:0":           "use 0x0 to 0x95f (0 to 2399)",
		"flip:rom:0xffffffffffffffffff:0": "the ROM has no word",
		"flip:ram:19c1:0":                 "the RAM has no word",
	} {
		if _, err := faultinject.Lookup(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", name, err, want)
		}
	}
}

// strike runs a new DMI for one cycle after an injection.
func strike(name string) (d *dmi.DMI, faults []event.Fault) {
	d = dmi.New(dmi.DefaultConfig(), nil)
	faultinject.NewInjector(d, 1, func(_ time.Duration, body event.Body) {
		faults = append(faults, body.(event.Fault))
	}).Inject(name)
	d.Step(dmi.Input{})
	return d, faults
}

func TestANameAndAWordReachTheSameBit(t *testing.T) {
	for _, p := range dmi.Places(dmi.DefaultConfig()) {
		last := p.Bit(p.Bits - 1)
		byWord := fmt.Sprintf("stuck1:%s:%#x:%d", p.Memory, int(last.Addr), last.Index)
		for _, name := range []string{faultinject.Stuck1.Of(p.Name, p.Bits-1), byWord} {
			d, faults := strike(name)
			memory := p.Memory.Of(d.Board())
			memory.Store(last.Addr, 0)
			if len(faults) != 1 || faults[0].Name != name || memory.Load(last.Addr) != 1<<last.Index {
				t.Errorf("%s: events %v, and the word holds %#x", name, faults, memory.Load(last.Addr))
			}
		}
	}
}

func TestTheEndOfTheROMDependsOnTheSettings(t *testing.T) {
	slow := dmi.DefaultConfig()
	slow.Sweep = time.Minute
	name := faultinject.Flip.Of("rom.checksums", 100*32)
	if _, err := faultinject.Lookup(name); err != nil || faultinject.Fits(name, slow) != nil {
		t.Errorf("%s exists with a long sweep: %v", name, err)
	}
	if _, faults := strike(name); faultinject.Fits(name, dmi.DefaultConfig()) == nil || len(faults) > 0 {
		t.Errorf("%s does not exist with the default sweep, and gave %v", name, faults)
	}
}

func TestEveryNameThatALogMayHoldIsDescribed(t *testing.T) {
	for name, want := range map[string]faultinject.Fault{
		"blind-rom-permanent":  {Target: faultinject.ROM, Lasting: true},
		"safety-ram-transient": {Target: faultinject.RAM},
		"stuck0:display:7:0":   {Target: faultinject.Display, Lasting: true},
		"of-a-later-release":   {Lasting: true},
	} {
		if got := faultinject.Describe(name); got.Target != want.Target || got.Lasting != want.Lasting || !got.Latent {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
