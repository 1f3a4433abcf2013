package launch

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// inFolder changes into a new folder that holds some files, given as name and text in turn.
func inFolder(t *testing.T, namesAndTexts ...string) {
	t.Chdir(t.TempDir())
	for file := range slices.Chunk(namesAndTexts, 2) {
		writeFile(t, file[0], file[1])
	}
}

func writeFile(t *testing.T, name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func textOf(name string) string {
	text, _ := os.ReadFile(name) // A file that is missing reads as empty.
	return string(text)
}

// evcFlags parses a command line of evcsim, which listens on a free port and keeps its key in the folder.
func evcFlags(t *testing.T, line string) *LiveFlags {
	cmd := &cobra.Command{Use: "evcsim"}
	cmd.SetErr(io.Discard)
	f := NewEVCFlags(cmd)
	if err := cmd.ParseFlags(strings.Fields("--headless --state-dir . --listen 127.0.0.1:0 " + line)); err != nil {
		t.Fatal(err)
	}
	return f
}

func TestFlagsOverrideTheInstalledSettingsAndThoseOverrideTheConfig(t *testing.T) {
	inFolder(t, "config.toml", "[evc]\ndwell = '1s'\nack_timeout = '6s'\nack_interval = '1s'\ncold = true\n",
		"installed.toml", "[evc]\nack_timeout = '7s'\nack_interval = '2s'\n")
	f := evcFlags(t, "--config config.toml --ack-interval 3s")
	f.Installed = "installed.toml"
	s, err := f.Settings(config.DefaultSettings())
	if e := s.EVC; err != nil || e.Dwell != time.Second || e.AckTimeout != 7*time.Second || e.AckInterval != 3*time.Second || !e.Cold {
		t.Errorf("got %+v, %v", e, err)
	}
}

func TestAnotherLineDropsTheRouteOfTheSettings(t *testing.T) {
	for line, want := range map[string]string{"": "A", "--line old.xml": "A", "--line new.xml": "", "--line new.xml --from B": "B"} {
		base := config.DefaultSettings()
		base.Line, base.Choices.From = "old.xml", "A"
		if s, err := evcFlags(t, line).Settings(base); err != nil || s.Choices.From != want {
			t.Errorf("with %q the route begins at %q (%v), want %q", line, s.Choices.From, err, want)
		}
	}
}

func TestARunThatCannotStartIsBadInputAndEmptiesNoFile(t *testing.T) {
	inFolder(t, "config.toml", "# mine\n", "old.log", "old\n")
	for line, want := range map[string]string{
		"--duration -1s":                         "negative",
		"--config absent.toml":                   "absent.toml",
		"--config config.toml --log config.toml": "would overwrite config.toml",
		"--log old.log --pcap ./old.log":         "give each its own file",
		"--log old.log --pcap absent/link.pcap":  "--pcap",
		"--log old.log --record screen.cast":     "needs a screen",
		"--log old.log --listen nowhere":         "--listen",
		"--config config.toml --log ./link.key":  "link.key",
	} {
		f := evcFlags(t, line)
		settings, err := f.Settings(config.DefaultSettings())
		if err == nil {
			_, err = f.Open(event.EVC, settings)
		}
		if !cli.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", line, err, want)
		}
		if textOf("old.log") != "old\n" || textOf("config.toml") != "# mine\n" {
			t.Fatalf("%s has changed a file", line)
		}
	}
}

func TestOnlyARestartedRunKeepsTheLog(t *testing.T) {
	for _, restarted := range []bool{false, true} {
		inFolder(t, "run.log", "earlier\n")
		f := evcFlags(t, "--log run.log")
		f.Restarted = restarted
		settings, _ := f.Settings(config.DefaultSettings())
		session, err := f.Open(event.EVC, settings)
		if err != nil {
			t.Fatal(err)
		}
		session.Options.Log.Write(event.Event{Unit: event.EVC, Body: event.Start{}})
		session.Close()
		if log := textOf("run.log"); strings.HasPrefix(log, "earlier") != restarted || !strings.Contains(log, `"start"`) {
			t.Errorf("restarted: %t, and the log is %q", restarted, log)
		}
	}
}

func TestSettingsThatChangeAfterTheStartDoNotReachALaterVersion(t *testing.T) {
	const first = "[evc]\ndwell = '1s'\n"
	inFolder(t, "config.toml", first)
	f, pinned := evcFlags(t, "--config config.toml"), filepath.Join(t.TempDir(), "pinned.toml")
	if err := f.Pin(); err != nil || f.PinnedArgs(pinned) != nil {
		t.Fatalf("an unchanged file needs %q, %v", f.PinnedArgs(pinned), err)
	}
	writeFile(t, "config.toml", "mistyped")
	if s, err := f.Settings(config.DefaultSettings()); err != nil || s.EVC.Dwell != time.Second {
		t.Errorf("the dwell time is %v, %v", s.EVC.Dwell, err)
	}
	if args := f.PinnedArgs(pinned); !slices.Equal(args, []string{"--config", pinned}) || textOf(pinned) != first {
		t.Errorf("a later version gets %q, which holds %q", args, textOf(pinned))
	}
}

func TestAFaultAfterTheEndOfTheRunIsWarnedOf(t *testing.T) {
	warnings := evcFlags(t, "--duration 5s --inject cut-a@4s --inject cut-b@5s").LateFaults()
	if len(warnings) != 1 || !strings.Contains(warnings[0], "cut-b@5s") {
		t.Errorf("got %q", warnings)
	}
}
