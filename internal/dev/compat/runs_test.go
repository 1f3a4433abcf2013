//go:build long

package compat

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

func (s survey) file(name string) string {
	text, _ := os.ReadFile(filepath.Join(s.dir, name)) // A missing file yields no facts.
	return string(text)
}

func (s survey) simulatedRuns() {
	for _, name := range firstWords.FindAllStringSubmatch(s.run("dmi scenarios"), -1) {
		s.facts.add("value dmi demo --scenario", name[1])
	}
	for _, name := range firstWords.FindAllStringSubmatch(s.run("dmi faults"), -1) {
		s.facts.add("value dmi --inject", name[1])
	}
	events, err := filepath.Abs("testdata/events.toml")
	must(s.T, err)
	for _, scenario := range []string{"tour", "policies", "watchdog", events} {
		s.log(s.run("dmi demo --headless --scenario", scenario))
	}
	s.log(s.run("dmi demo --headless --duration 600s"))
	s.run("dmi demo --headless --duration 10s --inject speed-flip@4s --log demo.jsonl")
	s.json("assess timeline", s.run("assess timeline --json demo.jsonl"))
}

func (s survey) reports() {
	s.json("evcsim check", s.run("evcsim check --json"))
	s.json("assess campaign", s.run("assess campaign --json --runs 40 --out runs.jsonl"))
	s.json("assess campaign", s.run("assess campaign --json --runs 10 --faults speed-flip,display-freeze --without all --out hazards.jsonl"))
	s.json("assess campaign", s.run("assess campaign --json --runs 20 --faults library"))
	// A class of hazard has a key only if it occurs, so these runs are many enough for the common classes.
	s.json("assess campaign", s.run("assess campaign --json --runs 100 --faults library --without all"))
	s.json("assess campaign --out", s.file("runs.jsonl")+s.file("hazards.jsonl"))
	s.json("assess merge", s.run("assess merge --json runs.jsonl"))
	for _, study := range []string{
		"code crc16", "code crc16 --ber 1e-6", "code crc16 --bits 24,32", "freshness", "hazard", "hazard --paper",
		"hazard --campaign runs.jsonl", "mission", "mission acyclic --bench 2 --transient 0.5",
	} {
		name, _, _ := strings.Cut(study, " ")
		s.json("assess study "+name, s.run("assess study "+study+" --json"))
	}
}

func (s survey) liveRuns() {
	ctx := s.Context()
	r, err := rig.New(s.dir)
	must(s.T, err)
	defer r.Close()
	r.EVCAddress, err = rig.FreeAddress()
	must(s.T, err)
	evcsim, err := rig.Start(filepath.Join(s.bin, "evcsim"), "--headless", "--driver", "manual", "--state-dir", r.StateDir(), "--listen", r.EVCAddress)
	must(s.T, err)
	defer evcsim.Stop()
	must(s.T, r.StartDMI(ctx, filepath.Join(s.bin, "dmi")))
	must(s.T, r.StartBridge(ctx, filepath.Join(s.bin, "maint")))

	must(s.T, os.WriteFile(filepath.Join(s.dir, "one.toml"), []byte("[restart]\npolicy = \"never\"\n"), 0o600))
	centre := " --keys keys --bridge " + r.BridgeAddress
	s.run("maint pack --keys keys --version 1 --config one.toml one.bundle")
	s.run("maint upload one.bundle" + centre)
	_, err = r.DMI.Await(ctx, `(?s)"step":"switched".*"state":"live"`)
	must(s.T, err)
	s.json("maint status", s.run("maint status --json"+centre))
	s.log(s.run("maint logs" + centre))
	r.DMI.Stop()
	evcsim.Stop()
	s.log(r.DMI.Output() + evcsim.Output())
}

// liveRequest has a live EVC ask for an acknowledgement, which it does in the other live run only by chance.
func (s survey) liveRequest() {
	address, err := rig.FreeAddress()
	must(s.T, err)
	common := []string{"--headless", "--state-dir", s.TempDir()}
	evcsim, err := rig.Start(filepath.Join(s.bin, "evcsim"), append(common, "--ack-interval", "2s", "--listen", address)...)
	must(s.T, err)
	defer evcsim.Stop()
	_, err = evcsim.Await(s.Context(), `"start"`)
	must(s.T, err)
	dmi, err := rig.Start(filepath.Join(s.bin, "dmi"), append(common, "--evc", address)...)
	must(s.T, err)
	defer dmi.Stop()
	_, err = evcsim.Await(s.Context(), `"ack".*"answered"`)
	must(s.T, err)
	s.log(dmi.Output() + evcsim.Output())
}
