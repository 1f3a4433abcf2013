package slots

import (
	"errors"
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
}

// Boot decides what to run: a pending update, on trial, or else the last version that passed
// Start-up. It checks every file of the slot that it chooses.
//
// Implements: SR-35.
func Boot(dir string, disk durable.Disk) (*Store, error) {
	store := &Store{dir: dir, disk: disk}
	if store.exists(onTrial) {
		store.running, _ = store.read(onTrial) // Only to name its version.
		store.Reject(errors.New("the DMI was stopped during the trial"))
	}
	if store.exists(pending) && disk.Rename(store.path(pending), store.path(onTrial)) == nil {
		err := store.load(onTrial)
		if err == nil {
			err = store.verify(store.running.Active)
		}
		if err == nil {
			return store, nil
		}
		store.Reject(err)
	}
	if err := store.load(confirmed); err != nil {
		return nil, err
	}
	return store, store.avoidDamage()
}

// Join opens the slots in a process for which another has called Boot.
func Join(dir string, trial bool) (*Store, error) {
	store := &Store{dir: dir}
	if trial {
		return store, store.load(onTrial)
	}
	return store, store.load(confirmed)
}

func (s *Store) load(name record) (err error) {
	s.trial = name == onTrial
	s.running, err = s.read(name)
	return err
}

// avoidDamage gives up an active slot whose files have changed on the disk.
func (s *Store) avoidDamage() error {
	damage := s.verify(s.running.Active)
	if damage == nil {
		return nil
	}
	var next state
	if previous := s.running.Previous; previous != nil && s.verify(*previous) == nil {
		next.Active = *previous
	}
	if err := s.write(confirmed, next); err != nil {
		return fmt.Errorf("the active slot is damaged (%w) and cannot be given up: %w", damage, err)
	}
	s.noteSetback("was damaged on the disk", damage)
	s.running = next
	return nil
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
	s.trial = false
	_ = s.disk.Remove(s.path(setback)) // It is only a note.
	return nil
}

// Reject ends the trial: the next Boot returns to the old version, even if nothing can be written.
func (s *Store) Reject(reason error) {
	s.noteSetback("did not pass its trial", reason)
	_ = s.disk.Remove(s.path(onTrial)) // Boot tries again.
}

func (s *Store) noteSetback(what string, reason error) {
	note := fmt.Sprintf("version %s %s: %v", s.Status().Running.Version, what, reason)
	_ = s.disk.Replace(s.path(setback), 0o600, strings.NewReader(note)) // It is only a note.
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
	return Status{s.running.Active, s.running.Previous, s.trial, s.exists(pending), string(note)}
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
