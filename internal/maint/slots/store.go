package slots

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"sync"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/durable"
)

// setback holds, as plain text, why the DMI last gave up a version.
const setback record = "setback.txt"

// Store is the slots as one run of the DMI sees them. Status is safe from any goroutine; the
// caller makes one change at a time.
type Store struct {
	dir  string
	disk durable.Disk

	mutex   sync.Mutex
	running state
	trial   bool
	// unrecorded says that the running version is not the one that state.json names.
	unrecorded bool
	note       string // a setback that the disk does not hold
	retirable  bool   // the loader can start without the active slot, even on a full disk
	retiring   bool
}

func (s *Store) load(name record) (err error) {
	s.trial = name == onTrial
	s.running, err = s.read(name)
	return err
}

func (s *Store) verify(slot Slot) error {
	return verifyAll(slot.Files, filepath.Join(s.dir, slot.Name))
}

func verifyAll(files bundle.Files, dir string) error {
	for _, file := range files {
		if err := file.Verify(dir); err != nil {
			return err
		}
	}
	return nil
}

// Confirm ends the trial: the running version has passed Start-up.
func (s *Store) Confirm() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.disk.Rename(s.path(onTrial), s.path(confirmed)); err != nil {
		return err
	}
	s.trial, s.note = false, ""
	_ = s.disk.Remove(s.path(setback)) // It is only a note.
	return nil
}

// Reject ends the trial: the next Boot returns to the old version, even if nothing can be written.
func (s *Store) Reject(reason error) {
	s.noteSetback(s.explain("did not pass its trial", reason))
	_ = s.disk.Remove(s.path(onTrial)) // Boot tries again.
}

func (s *Store) explain(what string, reason error) string {
	return fmt.Sprintf("version %s %s: %v", s.Status().Running.Version, what, reason)
}

func (s *Store) noteSetback(note string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.note = ""
	if s.disk.Replace(s.path(setback), 0o600, strings.NewReader(note)) != nil {
		s.note = note
		_ = s.disk.Remove(s.path(setback)) // An older note would mislead.
	}
}

// Linked reports whether the DMI had an EVC when it switched to the running version.
func (s *Store) Linked() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.running.Linked
}

// Undecided reports whether a trial goes on, as the disk has it: another process may confirm it.
func (s *Store) Undecided() bool { return s.exists(onTrial) }

// Status is what runs and what is about to.
type Status struct {
	Running  Slot   `json:"running"`
	Previous *Slot  `json:"previous,omitempty"`
	Trial    bool   `json:"trial"`   // Running has yet to pass Start-up
	Pending  bool   `json:"pending"` // the next start tries another version
	Setback  string `json:"setback,omitempty"`
}

// Status reports on the slots.
func (s *Store) Status() Status {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	note, _ := readSmall(s.path(setback))
	return Status{s.running.Active, s.running.Previous, s.trial, s.exists(pending) || s.retiring, cmp.Or(s.note, string(note))}
}

// Configuration is the path of the running slot's configuration, or empty if it has none.
func (s *Store) Configuration() string { return s.file(bundle.ConfigurationName) }

// Executable is the path of the running slot's executable, or empty if it has none.
func (s *Store) Executable() string { return s.file(bundle.Here.ExecutableName()) }

func (s *Store) file(name string) string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.running.Active.Files.Has(name) {
		return ""
	}
	return filepath.Join(s.dir, s.running.Active.Name, name)
}
