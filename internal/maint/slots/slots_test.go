package slots_test

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/durable"
	"github.com/cabwatch/cabwatch/internal/maint/slots"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// release is a version with its configuration and executable. One that is empty is left out.
type release struct {
	version                   uint32
	configuration, executable string
}

var (
	first  = release{1, "configuration 1", "executable 1"}
	second = release{2, "configuration 2", "executable 2"}
)

type update struct {
	manifest bundle.Manifest
	contents string
}

func (r release) pack(t *testing.T) update {
	dir := t.TempDir()
	source := func(text string) string {
		if text == "" {
			return ""
		}
		if err := os.WriteFile(filepath.Join(dir, text), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, text)
	}
	contents := bundle.Contents{Version: bundle.Version{r.version}, Configuration: source(r.configuration), Executable: source(r.executable)}
	manifest := must(bundle.Pack(filepath.Join(dir, "bundle"), contents, ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))))
	return update{manifest, r.configuration + r.executable}
}

// stage takes the update as far as the switch, resuming as the centre would.
func (u update) stage(store *slots.Store) error {
	staging, err := store.Stage(u.manifest)
	if err != nil {
		return err
	}
	held, _, err := staging.Held()
	if err != nil {
		return err
	}
	if err := staging.Fill(held, strings.NewReader(u.contents[held:])); err != nil {
		return err
	}
	checked, err := staging.Check(func(string) error { return nil })
	if err != nil {
		return err
	}
	return checked.Switch(false)
}

func rollback(store *slots.Store) error {
	_, err := store.Rollback(false)
	return err
}

// apply starts the DMI, makes a change, restarts it and ends the trial.
func apply(dir string, disk durable.Disk, change func(*slots.Store) error, verdict error) error {
	store, err := slots.Boot(dir, disk)
	if err != nil {
		return err
	}
	if err := change(store); err != nil {
		return err
	}
	if store, err = slots.Boot(dir, disk); err != nil {
		return err
	}
	if verdict != nil {
		store.Reject(verdict)
		return nil
	}
	return store.Confirm()
}

func install(t *testing.T, dir string, releases ...release) string {
	for _, r := range releases {
		if err := apply(dir, durable.Disk{}, r.pack(t).stage, nil); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func running(store *slots.Store) release {
	configuration, _ := os.ReadFile(store.Configuration())
	executable, _ := os.ReadFile(store.Executable())
	return release{store.Status().Running.Version[0], string(configuration), string(executable)}
}

// failingFrom gives a disk on which the steps fail from the given one on, and says whether one did.
func failingFrom(step int, fails func(durable.Step) bool) (disk durable.Disk, struck *bool) {
	struck = new(bool)
	return durable.Disk{Fault: func(kind durable.Step) error {
		if step--; step > 0 || !fails(kind) {
			return nil
		}
		*struck = true
		return syscall.ENOSPC
	}}, struck
}

// A killed process changes nothing more, which is a disk on which every later step fails.
//
// Verifies: SR-35.
func TestKilledOrDiskFullAtEveryStep(t *testing.T) {
	testsize.SkipIfShort(t)
	third := release{3, "configuration 3", ""}
	thirdInstalled := release{3, third.configuration, second.executable}
	changes := []struct {
		name     string
		before   []release
		change   func(*slots.Store) error
		verdict  error
		old, new release
	}{
		{"first update", nil, first.pack(t).stage, nil, release{}, first},
		{"update over the other slot", []release{first, second}, third.pack(t).stage, nil, second, thirdInstalled},
		{"failed trial", []release{first, second}, third.pack(t).stage, errors.New("Safe"), second, thirdInstalled},
		{"rollback", []release{first, second}, rollback, nil, second, first},
	}
	mishaps := map[string]func(durable.Step) bool{
		"killed":    func(durable.Step) bool { return true },
		"disk full": func(kind durable.Step) bool { return kind != durable.Remove && kind != durable.Rename },
	}
	for _, c := range changes {
		before := os.DirFS(install(t, t.TempDir(), c.before...))
		for mishap, fails := range mishaps {
			t.Run(c.name+", "+mishap, func(t *testing.T) {
				t.Parallel()
				seen := map[release]int{}
				for step, struck := 1, new(true); *struck; step++ {
					dir := t.TempDir()
					if err := os.CopyFS(dir, before); err != nil {
						t.Fatal(err)
					}
					var disk durable.Disk
					disk, struck = failingFrom(step, fails)
					_ = apply(dir, disk, c.change, c.verdict) // The check is what the next start finds.
					store := restart(t, dir, disk, mishap == "killed")
					if seen[running(store)]++; running(store) == c.old {
						err := apply(dir, durable.Disk{}, c.change, nil)
						if got := running(must(slots.Boot(dir, durable.Disk{}))); err != nil || got != c.new {
							t.Errorf("step %d: trying again gave %v, %v", step, got, err)
						}
					}
				}
				t.Log(seen)
				wanted := len(seen) == 2 && seen[c.old] > 0 && seen[c.new] > 0
				if c.verdict != nil {
					wanted = wanted || len(seen) == 1 && seen[c.old] > 0
				} else if c.name == "rollback" && mishap == "disk full" {
					wanted = len(seen) == 1 && seen[c.new] > 0
				}
				if !wanted {
					t.Errorf("the DMI started on %v, want only %v and %v", seen, c.old, c.new)
				}
			})
		}
	}
}

// restart starts the DMI after a mishap. A full disk is still full then.
func restart(t *testing.T, dir string, disk durable.Disk, mended bool) *slots.Store {
	if mended {
		disk = durable.Disk{}
	}
	store := must(slots.Boot(dir, disk))
	if store.Status().Trial {
		if err := store.Confirm(); err != nil {
			t.Fatal(err)
		}
	}
	if status := store.Status(); strings.Contains(status.Setback, "damaged") || status.Previous != nil && verify(dir, *status.Previous) != nil {
		t.Errorf("a record names a slot that is not whole: %+v", status)
	}
	return store
}

func verify(dir string, slot slots.Slot) (err error) {
	for _, file := range slot.Files {
		err = errors.Join(err, file.Verify(filepath.Join(dir, slot.Name)))
	}
	return err
}

// Verifies: SR-35.
func TestTrialIsGivenOnlyOnce(t *testing.T) {
	dir := install(t, t.TempDir(), first)
	if err := second.pack(t).stage(must(slots.Boot(dir, durable.Disk{}))); err != nil {
		t.Fatal(err)
	}
	if store := must(slots.Boot(dir, durable.Disk{})); running(store) != second || running(must(slots.Join(dir, slots.Brief{Trial: true}))) != second {
		t.Errorf("the trial runs %v", running(store))
	}
	store := must(slots.Boot(dir, durable.Disk{}))
	if running(store) != first || !strings.Contains(store.Status().Setback, "version 2.0.0 did not pass its trial") {
		t.Errorf("after it: %v, %q", running(store), store.Status().Setback)
	}
}

// Verifies: SR-35.
func TestDamagedSlotIsNotRun(t *testing.T) {
	dir := install(t, t.TempDir(), first, second)
	for _, want := range []release{first, {}} {
		if err := os.Truncate(must(slots.Boot(dir, durable.Disk{})).Executable(), 3); err != nil {
			t.Fatal(err)
		}
		if store := must(slots.Boot(dir, durable.Disk{})); running(store) != want || !strings.Contains(store.Status().Setback, "damaged") {
			t.Errorf("runs %v, want %v; %q", running(store), want, store.Status().Setback)
		}
	}
}

func TestTransferResumesAtEveryByte(t *testing.T) {
	update := first.pack(t)
	staging := must(must(slots.Boot(t.TempDir(), durable.Disk{})).Stage(update.manifest))
	for at := range int64(len(update.contents)) {
		if held, _, err := staging.Held(); held != at || err != nil {
			t.Fatalf("holds %d bytes, want %d: %v", held, at, err)
		}
		if err := staging.Fill(at, strings.NewReader(update.contents[at:at+1])); err != nil && !errors.Is(err, io.EOF) {
			t.Fatal(err)
		}
	}
	if _, err := staging.Check(func(string) error { return nil }); err != nil {
		t.Error(err)
	}
}

func TestRecords(t *testing.T) {
	sample := string(must(os.ReadFile(filepath.Join("testdata", "format1", "state.json"))))
	for text, want := range map[string]string{
		sample: "2.0.0 b 1.0.0",
		strings.Replace(sample, `"format": 1`, `"format": 2`, 1): "use a newer release",
		strings.Replace(sample, `"b"`, `".."`, 1):                "is damaged",
		sample[:50]: "is damaged",
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "state.json"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		store, err := slots.Join(dir, slots.Brief{})
		got := fmt.Sprint(err)
		if status := store.Status(); err == nil {
			got = fmt.Sprintln(status.Running.Version, status.Running.Name, status.Previous.Version)
		}
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
