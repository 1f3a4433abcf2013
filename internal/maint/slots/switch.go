package slots

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
)

// Admits returns an error unless a bundle of this version may be installed now.
//
// Implements: SR-34.
func (s Status) Admits(version bundle.Version) error {
	switch {
	case s.settled() != nil:
		return s.settled()
	case version == s.Running.Version:
		return fmt.Errorf("the DMI already runs version %s: pack an update with a higher one", version)
	case !version.After(s.Running.Version):
		return fmt.Errorf("version %s is older than the running %s: only maint rollback goes back", version, s.Running.Version)
	}
	return nil
}

// AdmitsRollback checks that there is an older version to return to.
func (s Status) AdmitsRollback() error {
	if s.Previous == nil {
		return fmt.Errorf("the DMI keeps no version older than the running %s", s.Running.Version)
	}
	return s.settled()
}

func (s Status) settled() error {
	if s.Trial || s.Pending {
		return errors.New("the last update has yet to pass Start-up: try again in a moment")
	}
	return nil
}

// Checked is a complete slot, not yet in its place.
type Checked struct {
	staging *Staging
	files   bundle.Files
}

// Check completes the staged files with the running configuration or executable if the bundle
// brings none, reads everything back from the disk, and has validate judge a new configuration.
//
// Implements: SR-34.
func (s *Staging) Check(validate func(path string) error) (Checked, error) {
	files := slices.Clone(s.manifest.Files)
	running := s.store.Status().Running
	for _, file := range running.Files {
		kept := file.Name == bundle.ConfigurationName || file.Name == bundle.Here.ExecutableName()
		if kept && !files.Has(file.Name) {
			if err := s.carryOver(file, running); err != nil {
				return Checked{}, err
			}
			files = append(files, file)
		}
	}
	if err := errors.Join(files.Check(), verifyAll(files, s.dir)); err != nil {
		return Checked{}, err
	}
	if s.manifest.Files.Has(bundle.ConfigurationName) {
		if err := validate(filepath.Join(s.dir, bundle.ConfigurationName)); err != nil {
			return Checked{}, fmt.Errorf("the configuration is not valid: %w", err)
		}
	}
	return Checked{s, files}, s.store.disk.SyncFolder(s.dir)
}

func (s *Staging) carryOver(file bundle.File, from Slot) error {
	source, err := os.Open(filepath.Join(s.store.dir, from.Name, file.Name))
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	return s.fill(file, 0, source)
}

// Switch makes the checked files the slot that the next start tries. A DMI that is linked to an EVC
// must be so again to pass that trial.
//
// Implements: SR-35.
func (c Checked) Switch(linked bool) error {
	store := c.staging.store
	running := store.Status().Running
	slot := Slot{Name: running.other(), Version: c.staging.manifest.Version, Files: c.files}
	if err := store.vacate(slot.Name); err != nil {
		return err
	}
	if err := store.disk.Rename(c.staging.dir, filepath.Join(store.dir, slot.Name)); err != nil {
		return err
	}
	return store.write(pending, state{Active: slot, Previous: &running, Linked: linked})
}

// vacate empties the slot that is not running, once no record names it.
func (s *Store) vacate(name string) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if previous := s.running.Previous; s.unrecorded || previous != nil && previous.Name == name {
		if err := s.write(confirmed, state{Active: s.running.Active}); err != nil {
			return err
		}
		s.running.Previous, s.unrecorded = nil, false
	}
	s.note = ""
	if err := errors.Join(s.disk.Remove(s.path(setback)), s.disk.Remove(s.path(retired))); err != nil {
		return err
	}
	return s.disk.Remove(filepath.Join(s.dir, name))
}
