//go:build e2e && unix

package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/host/eventlog"
)

func TestEitherProgramMayStartFirst(t *testing.T) {
	t.Parallel()
	t.Run("dmi", func(t *testing.T) {
		b := newSite(t)
		dmi := b.dmi()
		dmi.warns("no EVC answers on udp " + b.addrs[0])
		b.evc()
		dmi.await("picture state=live")
	})
	t.Run("evcsim", func(t *testing.T) {
		b := newSite(t)
		evc := b.evc()
		evc.warns("no DMI has called")
		evc.expect(0, "brake")
		b.dmi().await("picture state=live")
	})
}

func TestHeadlessRunLogsToStandardOutputAndEndsOnTime(t *testing.T) {
	b := newSite(t)
	output, err := command(t, b.dir, "evcsim", "--listen", b.addrs[0], "--duration", "300ms").Output()
	records, readErr := eventlog.Read(bytes.NewReader(output))
	if err != nil || readErr != nil {
		t.Fatal(err, readErr)
	}
	for i, record := range records {
		if number(t, record, "n") != float64(i+1) || record.Wall.IsZero() || record.Unit != "evc" {
			t.Errorf("line %d is %+v", i+1, record)
		}
	}
	if last := records[len(records)-1]; records[0].Kind != "start" || last.Kind != "summary" || last.At.Seconds() < 0.3 {
		t.Errorf("the log is\n%s", output)
	}
}

// Verifies: SR-25.
func TestMismatchIsExplainedAtBothEnds(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ flag, value, cause string }{
		{"--state-dir", "elsewhere", "different key"},
		{"--network", "closed", "closed"},
	} {
		t.Run(c.flag, func(t *testing.T) {
			b := newSite(t)
			for _, end := range []*process{b.evc(), b.dmi(c.flag, c.value)} {
				end.warns(c.cause, c.flag)
				eventually(t, "the cause in the log", func() bool {
					return slices.ContainsFunc(end.all("link state=down"), func(r eventlog.Record) bool {
						return strings.Contains(r.Text("reason"), c.cause)
					})
				})
				end.expect(0, "link state=up")
			}
		})
	}
}

func TestPortInUseSparesTheFirstRunsLog(t *testing.T) {
	b := newSite(t)
	first := b.evc("--inject", "cut-a@0s")
	first.await("fault")
	second := b.evc("--log", first.logPath)
	second.wait(2)
	second.warns(b.addrs[0], "in use", "--listen")
	if log, _ := os.ReadFile(first.logPath); !bytes.Contains(log, []byte("cut-a")) || !bytes.Contains(log, []byte("in use")) {
		t.Errorf("the log is\n%s", log)
	}
}

func TestDamagedKeyFileIsRefusedAndKept(t *testing.T) {
	b := newSite(t)
	const damaged = "cabwatch-link-key 1\nkey 0011"
	path := b.write("cabwatch/link.key", damaged)
	for _, program := range []*process{b.dmi(), b.evc()} {
		program.wait(2)
		program.warns(path, "damaged")
	}
	if kept, _ := os.ReadFile(path); string(kept) != damaged {
		t.Errorf("the key file now holds %q", kept)
	}
}

func TestBadInputEndsWithStatus2AndARemedy(t *testing.T) {
	b := newSite(t)
	b.write("typo.toml", "[dmi]\ncylce = '50ms'\n[link]\nppm = -1\n")
	b.write("good.toml", "")
	const badLine = "position_m,speed_kmh\n0,fast\n900,80\n"
	linePath := b.write("line.csv", badLine)
	paths, _ := os.ReadFile(filepath.Join(repository, "internal/railfile/linefile/testdata/path-2024.07.yaml"))
	b.write("paths.yaml", string(paths))
	b.evc("--duration", "1ms").wait(0) // It makes the key file.
	for line, want := range map[string]string{
		"dmi --inject speed-flop@1s":                       `did you mean "speed-flip"?`,
		"dmi --inject hang":                                "hang@4s",
		"dmi --policy alpha":                               `did you mean "alpha-count"?`,
		"dmi --duration -1s":                               "negative",
		"dmi --config absent.toml":                         "absent.toml",
		"dmi --config typo.toml":                           "line 2: unknown key \"cylce\"; did you mean \"cycle\"?\ntypo.toml: line 4: link.ppm",
		"dmi --config good.toml --log good.toml":           "would overwrite good.toml",
		"dmi --log absent/log":                             "--log",
		"dmi --log cabwatch/link.key":                      "link.key, which this command reads",
		"dmi --state-dir new --log new/link.key":           "would overwrite new/link.key",
		"dmi --log same --pcap ./same":                     "give each its own file",
		"dmi --pcap line.csv --log absent/log":             "there is no folder absent",
		"dmi --pcap line.csv --evc 17101":                  "--evc: there are 3 addresses",
		"evcsim --pcap line.csv --log cabwatch":            "it is a folder",
		"evcsim --line paths.yaml#sample --log paths.yaml": "would overwrite paths.yaml",
		"dmi --inject hang@1s,panic@2s":                    "give --inject again",
		"dmi --ale nowhere":                                "HOST:PORT",
		"dmi --without all":                                "unknown flag",
		"dmi fualts":                                       `did you mean "faults"?`,
		"evcsim --inject hang@1s":                          "give it to dmi",
		"evcsim --ack-interval -1s":                        "interval",
		"evcsim --line absent.csv":                         "absent.csv",
		"evcsim --line line.csv":                           "fast",
		"evcsim --pcap absent/x.pcap":                      "--pcap: cannot write",
	} {
		t.Run(line, func(t *testing.T) {
			b.t = t
			words := strings.Fields(line)
			program := b.prepare(words[0], words[1:]...).start()
			program.wait(2)
			if message := program.Output(); !strings.Contains(message, want) || strings.Contains(message, "goroutine") {
				t.Errorf("want %q in the message", want)
			}
		})
	}
	if kept, _ := os.ReadFile(linePath); string(kept) != badLine {
		t.Errorf("a run that could not start left %q in its output file", kept)
	}
}

func TestSecondMainDMIIsToldToBeTheSpare(t *testing.T) {
	b := newSite(t)
	b.evc()
	first := b.dmi()
	first.await("link state=up")
	b.dmi()
	first.warns("another DMI", "--spare")
}

func TestPrintedSettingsAreAccepted(t *testing.T) {
	b := newSite(t)
	settings, err := command(t, b.dir, "dmi", "config").Output()
	if err != nil {
		t.Fatal(err)
	}
	b.running("--config", filepath.Base(b.write("all.toml", string(settings))))
}
