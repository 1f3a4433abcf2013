package slots

import (
	"fmt"
	"path/filepath"
	"reflect"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
)

// retired is the folder of an active slot that was rolled back from when no record could be written.
const retired record = "retired"

func (s *Store) wayBackLeadsTo(slot Slot) bool {
	back, err := s.read(wayBack)
	return err == nil && s.exists(wayBack) && reflect.DeepEqual(back.Active, slot)
}

func (s *Store) prepareWayBack() {
	if previous := s.running.Previous; previous != nil && !s.wayBackLeadsTo(*previous) {
		_ = s.write(wayBack, state{Active: *previous}) // Every start tries again.
	}
}

// writeOrGoBack writes a record. If the disk is full, it renames back.json to that record instead.
func (s *Store) writeOrGoBack(name record, next state) error {
	err := s.write(name, next)
	if err != nil && s.wayBackLeadsTo(next.Active) {
		return s.disk.Rename(s.path(wayBack), s.path(name))
	}
	return err
}

// Rollback makes the previous version the one that the next start tries. It needs no free space.
func (s *Store) Rollback(linked bool) (bundle.Version, error) {
	status := s.Status()
	if err := status.AdmitsRollback(); err != nil {
		return bundle.Version{}, err
	}
	previous := *status.Previous
	if err := s.verify(previous); err != nil {
		return bundle.Version{}, fmt.Errorf("version %s is damaged on the disk: %w", previous.Version, err)
	}
	err := s.writeOrGoBack(pending, state{Active: previous, Linked: linked})
	if err != nil && s.retirable {
		err = s.retire()
	}
	return previous.Version, err
}

// retire renames the active slot's folder, so that the loader must fall back. It is for a disk that has
// been full since before the record back.json could be written.
func (s *Store) retire() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	err := s.disk.Rename(filepath.Join(s.dir, s.running.Active.Name), s.path(retired))
	s.retiring = err == nil
	return err
}

// fallback is the previous version if its files are whole, and else the DMI as installed.
func (s *Store) fallback() state {
	if previous := s.running.Previous; previous != nil && s.verify(*previous) == nil {
		return state{Active: *previous}
	}
	return state{}
}

// avoidDamage gives up an active slot whose files have changed on the disk.
func (s *Store) avoidDamage() {
	damage := s.verify(s.running.Active)
	if damage == nil {
		return
	}
	if s.exists(record(s.running.Active.Name)) || !s.exists(retired) {
		s.noteSetback(s.explain("was damaged on the disk", damage))
	}
	s.running = s.fallback()
	s.unrecorded = s.writeOrGoBack(confirmed, s.running) != nil
}

// GiveUp returns the slots with the previous version, or else the installed one, in place of the running
// version. Calling Reinstate on s undoes that.
func (s *Store) GiveUp(reason error) *Store {
	next := s.withFallback()
	next.noteSetback(s.explain("was given up", reason))
	next.unrecorded = next.write(confirmed, next.running) != nil
	return next
}

// PassOver is GiveUp for this run only. It writes nothing.
func (s *Store) PassOver(reason error) *Store {
	next := s.withFallback()
	next.note = s.explain("is passed over until the next start", reason)
	return next
}

func (s *Store) withFallback() *Store {
	return &Store{dir: s.dir, disk: s.disk, running: s.fallback(), unrecorded: true, retirable: true}
}

// Reinstate undoes GiveUp, for a version that turns out not to have been at fault.
func (s *Store) Reinstate() {
	if s.write(confirmed, s.running) == nil {
		_ = s.disk.Remove(s.path(setback)) // It is only a note.
	}
}
