//go:build long

package compat

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/release"
	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

// Slots, bundles and maintenance keys are tried with the real loaders, in cmd/maint.
func TestTheReleasedProgramsAndOursUnderstandEachOther(t *testing.T) {
	ours := current.build(t)
	release.Each(t, func(t *testing.T, r release.Release) { compareWith(t, r, ours) })
}

func compareWith(t *testing.T, r release.Release, ours string) {
	old := survey{T: t, bin: r.Programs(t), dir: t.TempDir()}
	now := survey{T: t, bin: ours, dir: old.dir}
	line, err := os.ReadFile(filepath.Join(r.Source(t), "internal", "config", "line_builtin.csv"))
	must(t, err)
	old.store("line.csv", string(line))
	for name, check := range map[string]func(old, now survey){
		"settings": settingsOpenWhole, "scenarios": scenariosAreMet, "results": resultsOpenWhole,
		"new dmi": talk, "new evcsim": func(old, now survey) { talk(now, old) },
	} {
		t.Run(name, func(t *testing.T) {
			old.T, now.T = t, t
			check(old, now)
		})
	}
}

// succeed is run for a command that must.
func (s survey) succeed(line string) string {
	s.Helper()
	words := strings.Fields(line)
	cmd := exec.Command(filepath.Join(s.bin, words[0]), words[1:]...)
	cmd.Dir, cmd.Stderr = s.dir, s.Output()
	printed, err := cmd.Output()
	if err != nil {
		s.Errorf("%s: %v", line, err)
	}
	return string(printed)
}

func (s survey) store(name, text string) { write(s.T, filepath.Join(s.dir, name), []byte(text)) }

func settingsOpenWhole(old, now survey) {
	old.store("settings.toml", strings.Replace(old.succeed("dmi config"), `policy = "count"`, `policy = "never"`, 1))
	if log := now.succeed("dmi demo --headless --duration 1s --config settings.toml"); !strings.Contains(log, `"policy":"never"`) {
		now.Errorf("the setting is not in effect:\n%s", log)
	}
	const line = "evcsim check --json line.csv"
	now.wantWithin(old.succeed(line), now.succeed(line))
}

func scenariosAreMet(old, now survey) {
	for _, name := range firstWords.FindAllStringSubmatch(old.succeed("dmi scenarios"), -1) {
		old.store(name[1]+".toml", old.succeed("dmi scenarios "+name[1]))
		line := "dmi demo --headless --scenario " + name[1] + ".toml"
		// These two aim their fault by a seed, which holds for one layout of the memory only.
		if name[1] != "march" && name[1] != "integrity" {
			now.succeed(line)
		} else if !strings.Contains(now.run(line), `"summary"`) {
			now.Errorf("%s does not play", name[1])
		}
	}
}

// missedPowerOff is a wrong row of 93604dd: the tour's log has the EVC lose that link 990 ms later.
var missedPowerOff = regexp.MustCompile(`(?s)("power-off",\s+"mechanism": )""(,\s+"latency_ms": )null(.*?"result": )"not detected"`)

// mixedOutage is a wrong row of both releases. The delay in the tour takes the pictures of both DMIs away, for 484 ms
// in all. The releases measured from the failure of one DMI to the recovery of the other.
var mixedOutage = regexp.MustCompile(`("fault": "delay",[^}]*"outage_ms": )316\b`)

// corrected replaces the results of a release that were wrong.
func corrected(printed string) string {
	printed = missedPowerOff.ReplaceAllString(printed, `$1"link-sai"${2}990$3"detected"`)
	return mixedOutage.ReplaceAllString(printed, "${1}484")
}

func resultsOpenWhole(old, now survey) {
	old.succeed("dmi demo --headless --scenario tour --log tour.jsonl")
	old.succeed("assess campaign --runs 40 --shard 1/2 --out one.jsonl")
	old.succeed("assess campaign --runs 40 --shard 2/2 --out two.jsonl")
	old.succeed("assess campaign --runs 40 --out whole.jsonl")
	for _, line := range []string{"assess timeline --json tour.jsonl", "assess merge --json one.jsonl two.jsonl"} {
		now.wantWithin(corrected(old.succeed(line)), now.succeed(line))
	}
	now.succeed("assess study hazard --campaign whole.jsonl")
	var run struct{ Replay string }
	must(old.T, json.NewDecoder(strings.NewReader(old.file("whole.jsonl"))).Decode(&run))
	now.succeed(run.Replay + " --headless")
}

// wantWithin checks that a JSON document has all that an earlier one had, with the same values.
func (s survey) wantWithin(before, after string) {
	s.Helper()
	var was, is any
	must(s.T, json.Unmarshal([]byte(before), &was))
	must(s.T, json.Unmarshal([]byte(after), &is))
	s.compare("", was, is)
}

func (s survey) compare(path string, was, is any) {
	members, isObject := was.(map[string]any)
	elements, isArray := was.([]any)
	nowMembers, _ := is.(map[string]any)
	nowElements, _ := is.([]any)
	switch {
	case isObject:
		for key, member := range members {
			s.compare(path+"."+key, member, nowMembers[key])
		}
	case isArray && len(elements) == len(nowElements):
		for i, element := range elements {
			s.compare(path+"[]", element, nowElements[i])
		}
	case !reflect.DeepEqual(was, is):
		s.Errorf("%s was %v, and is %v", path, was, is)
	}
}

// talk has a DMI show the picture of the other build's EVC, with the key that this has stored, and answer a request.
func talk(train, cab survey) {
	for _, flags := range []string{"--transport udp --network open", "--transport tcp --network closed"} {
		address, err := rig.FreeAddress()
		must(cab.T, err)
		state := cab.TempDir()
		launch := func(s survey, line string) *rig.Process {
			words := append(strings.Fields(line+" --headless "+flags), "--state-dir", state)
			process, err := rig.Start(filepath.Join(s.bin, words[0]), words[1:]...)
			must(s.T, err)
			s.Cleanup(func() { process.Stop() })
			return process
		}
		await := func(process *rig.Process, pattern string) {
			_, err := process.Await(cab.Context(), pattern)
			must(cab.T, err)
		}
		evcsim := launch(train, "evcsim --ack-interval 2s --listen "+address)
		await(evcsim, `"start"`)
		dmi := launch(cab, "dmi --evc "+address)
		await(dmi, `"picture","state":"live"`)
		await(evcsim, `"ack".*"answered"`)
		if logs := dmi.Output() + evcsim.Output(); strings.Contains(logs, `"event":"error"`) || strings.Contains(logs, `"dmi-timeout"`) {
			cab.Errorf("with %s:\n%s", flags, logs)
		}
		dmi.Stop()
		evcsim.Stop()
	}
}
