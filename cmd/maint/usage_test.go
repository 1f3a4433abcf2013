//go:build e2e && unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

func TestBadInputGetsItsRemedy(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	free, err := rig.FreeAddress()
	must(t, err)
	places := strings.NewReplacer("KEYS", s.KeyDir(), "DIR", s.Dir, "FREE", free, "TEXT", s.file("text", "words"))
	for line, remedy := range map[string]string{
		"maint init":                                                       "DIR is missing",
		"maint init KEYS":                                                  "already holds keys",
		"maint init DIR --name a/b":                                        "cannot name a DMI",
		"maint init DIR --valid 0s":                                        "no time at all",
		"maint status":                                                     "--keys",
		"maint status --keys DIR":                                          "give the folder that maint init made",
		"maint status --keys TEXT":                                         "give the folder",
		"maint status --keys KEYS --bridge 17111":                          "write HOST:PORT",
		"maint bridge --keys KEYS --rate 0":                                "give at least",
		"maint bridge --keys KEYS --listen :0,:0,:0":                       "give at most 2",
		"maint pack DIR/b --keys KEYS --version 1":                         "give a configuration, an executable or both",
		"maint pack DIR/b --keys KEYS --version one":                       "is not a version",
		"maint upload --keys KEYS DIR/absent":                              "check the path",
		"maint pack KEYS/centre.pem --keys KEYS --version 1 --config TEXT": "which is no bundle",
		"maint pack DIR --keys KEYS --version 1 --config TEXT":             "it is a folder",
		"dmi --state-dir DIR --maint-keys KEYS --maint-listen FREE --log KEYS/dmi.pem": "would overwrite",
		"maint upload --keys KEYS TEXT":         "make one with maint pack",
		"maint upload --keys KEYS DIR":          "not a plain file",
		"dmi --state-dir DIR --maint-listen :0": "--maint-keys",
		"dmi --state-dir DIR --maint-keys DIR":  "give the folder that maint init made",
		"dmi --state-dir DIR --maint-trial 1ms": "at least",
	} {
		words := strings.Fields(line)
		for i := range words {
			words[i] = places.Replace(words[i])
		}
		wantEnd(t, start(t, built(t, words[0]), words[1:]...), 2, remedy)
	}
}

func TestBridgeGoesOnWithOneAddress(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	taken := s.BridgeAddress
	second := start(t, built(t, "maint"), "bridge", "--keys", s.KeyDir(), "--dmi", s.PortAddress, "--listen", taken+",:0")
	wired, err := second.Await(t.Context(), `listening on (\S+) `)
	must(t, err)
	wantEnd(t, start(t, built(t, "maint"), "bridge", "--keys", s.KeyDir(), "--listen", taken), 2, "choose others with --listen")
	s.Bridge.Stop()
	wantEnd(t, s.centre("status", "--bridge", taken+","+wired), 0, "fell back to "+wired)
}

func TestSecondDMIOnTheSameSlotsIsRefused(t *testing.T) {
	t.Parallel()
	s := runningSite(t)
	wantEnd(t, start(t, built(t, "dmi"), "--state-dir", s.StateDir(), "--evc", s.EVCAddress), 2, "another DMI runs from")
}

func TestManualNamesEveryCommandAndFlag(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(repository, "docs", "maintenance.md"))
	must(t, err)
	_, shared, _ := strings.Cut(string(manual), "\nAll but `init` and `demo` take")
	shared, _, _ = strings.Cut(shared, "\n")
	for _, cmd := range rootCommand().Commands() {
		_, row, _ := strings.Cut(string(manual), "\n| `maint "+cmd.Name())
		row, _, _ = strings.Cut(row, "\n")
		if row == "" || cmd.Example == "" {
			t.Errorf("maint %s lacks its row in the manual, or an example", cmd.Name())
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !strings.Contains(row+shared, "`--"+flag.Name) {
				t.Errorf("the manual does not give --%s for maint %s", flag.Name, cmd.Name())
			}
		})
	}
}
