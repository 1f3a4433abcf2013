package config

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
)

const (
	// format1Settings is frozen: it stands for what users have stored.
	format1Settings = "testdata/settings-format1.toml"
	// changedSettings has every key, and none at its default.
	changedSettings = "testdata/every-setting.toml"
)

func settingsFrom(t *testing.T, text string) (Settings, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadSettings(path, DefaultSettings())
}

func TestSettingsOfFormat1Open(t *testing.T) {
	s, err := ReadSettings(format1Settings, DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(s.DMI.Cycle, s.EVCCycle, s.Policy, s.Link.Closed, s.AutoDriver, s.EVC.Protocol, s.EVC.Clock, s.Line, s.Call, s.EVC.Train.ServiceBrake)
	want := fmt.Sprint(50*time.Millisecond, 250*time.Millisecond, modes.AlphaCount, true, false, etcs.Acyclic, 23*3600+59*60+1,
		filepath.Join("testdata", "lines", "a.csv"), []string{"127.0.0.1:27101"}, []evc.BrakeStep{{UpTo: 200, Deceleration: 0.8}})
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// A field that is added to a unit's configuration fails here until it has a key.
func TestEveryFieldHasAKey(t *testing.T) {
	changed, err := ReadSettings(changedSettings, DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(equalFields("", reflect.ValueOf(changed), reflect.ValueOf(DefaultSettings())))
	// The key "driver" decides the first, the addresses the last, and a cold start rules out a speed. A train's
	// file would leave nothing to the other keys.
	// The language is the user's, not the train's: it comes from a flag or the locale. The program decides
	// whether it measures the time lost.
	if want := "[.Config.EVC.Driver .Config.EVC.Cold .Config.Link.SingleNetwork .Config.MeasureTimeLost .Config.Language .TrainSource.Name .TrainSource.Assumed]"; got != want {
		t.Errorf("the file leaves %s at their defaults, want only %s", got, want)
	}
}

func equalFields(path string, a, b reflect.Value) (paths []string) {
	if a.Kind() != reflect.Struct {
		if reflect.DeepEqual(a.Interface(), b.Interface()) {
			return []string{path}
		}
		return nil
	}
	for i := range a.NumField() {
		paths = append(paths, equalFields(path+"."+a.Type().Field(i).Name, a.Field(i), b.Field(i))...)
	}
	return paths
}

func TestPrintedSettingsReadBackHoweverTheyAreSaved(t *testing.T) {
	changed, _ := ReadSettings(changedSettings, DefaultSettings())
	changed.Line = filepath.Join(t.TempDir(), "a\\b \"c\" 'd'\x1b.csv")
	cold := DefaultSettings()
	cold.EVC.Cold = true
	for _, want := range []Settings{DefaultSettings(), changed, cold} {
		clean := want.TOML()
		windows := strings.ReplaceAll(clean, "\n", "\r\n")
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
		for _, text := range []string{clean, "\uFEFF" + windows, wide} {
			if got, err := settingsFrom(t, text); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("got  %+v, %v\nwant %+v", got, err, want)
			}
		}
	}
}

// Verifies: SR-14.
func TestSettingsThatCannotWorkAreBlamedOnTheirLine(t *testing.T) {
	for text, wants := range map[string][]string{
		"[restart]\ncount_restarts = 2\nalpha_decay = 0.5\ntime_max = '400ms'\n[train]\nmass_t = 1\nlenght_m = 1": {
			"line 3: restart.alpha_decay: ", "never reach Safe", "line 4: restart.time_max: ", "one restart and a cycle",
			"line 6: train.mass_t: ", `line 7: unknown key "lenght_m"; did you mean "length_m"?`,
		},
		"[dmi]\ncycle = '0s'":                        {"line 2: dmi.cycle: "},
		"[dmi]\ndial_kmh = 200":                      {"line 2: dmi.dial_kmh: ", "140, 180, 250 or 400"},
		"[dmi]\nevc = ['localhost']":                 {"line 2: dmi.evc: ", "HOST:PORT"},
		"[dmi]\nevc = 'a:1,b:2,c:3'":                 {"there are 3 addresses"},
		"[dmi]\npolicy = 'never'":                    {"it belongs under [restart]"},
		"[link]\nmin_delay = '2s'":                   {"line 2: link.min_delay: "},
		"[evc]\nclock = '25:00'":                     {"not a time of day"},
		"[train]\nservice_brake = [160, 0.9]":        {"each step is two numbers"},
		"[train]\nservice_brake = []":                {"line 2: train.service_brake: "},
		strings.Repeat("#\n", tomlfile.BytesMax/2+1): {"s.toml"},
	} {
		_, err := settingsFrom(t, text)
		for _, want := range wants {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%.60q gave %v, want %q", text, err, want)
			}
		}
	}
}

func TestAWrongAssignmentIsNamed(t *testing.T) {
	for assignment, want := range map[string]string{"dmi.cycle": "KEY=VALUE", "dmi.cycel=1s": `"cycle"`, "dmi.cycle=1ms": "between 10ms", "dmi.cycle=": "not a duration"} {
		if _, err := Assign(DefaultSettings(), []string{assignment}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", assignment, err)
		}
	}
}

func TestATrainThatCannotActIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		strings.Replace(DefaultSettings().TOML(), `file = ""`, `file = "freight"`, 1): "train.file: the keys beside it replace",
		"[train]\nfile = 'absent.yaml'":                                               "line 2: train.file: ",
		"[evc]\ncolumns = ['Tempo=fast']":                                             `line 2: evc.columns: unknown meaning "fast"`,
	} {
		if _, err := settingsFrom(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
