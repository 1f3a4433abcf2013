package slots

import (
	"errors"

	"github.com/cabwatch/cabwatch/internal/maint/durable"
)

// ErrStopped is why a trial fails that the DMI's user, or the power, has cut short.
var ErrStopped = errors.New("the DMI was stopped during the trial")

// Boot decides what to run: a pending update, on trial, or else the last version that passed
// Start-up. It checks every file of the slot that it chooses, and needs no free space.
//
// Implements: SR-35.
func Boot(dir string, disk durable.Disk) (*Store, error) {
	return (&Store{dir: dir, disk: disk}).Reboot()
}

// Reboot is Boot for a restart within one run of the loader. It keeps what could not be written to the
// disk.
func (s *Store) Reboot() (*Store, error) {
	next := &Store{dir: s.dir, disk: s.disk, note: s.note, retirable: true}
	if next.exists(onTrial) {
		next.running, _ = next.read(onTrial) // Only to name its version.
		next.Reject(ErrStopped)
	}
	switch updated := next.exists(pending); {
	case updated && next.beginTrial():
	case s.unrecorded && !updated:
		next.running, next.unrecorded = s.running, true
		next.avoidDamage()
	default:
		if err := next.loadConfirmed(); err != nil {
			return nil, err
		}
		next.avoidDamage()
	}
	next.prepareWayBack()
	return next, nil
}

func (s *Store) beginTrial() bool {
	if s.disk.Rename(s.path(pending), s.path(onTrial)) != nil {
		return false
	}
	err := s.load(onTrial)
	if err == nil {
		err = s.verify(s.running.Active)
	}
	if s.note = ""; err != nil {
		s.Reject(err)
	}
	return err == nil
}

// loadConfirmed reads state.json, or back.json if that is damaged. Only a newer format is refused.
func (s *Store) loadConfirmed() error {
	err := s.load(confirmed)
	if !errors.Is(err, errDamaged) {
		return err
	}
	s.running, _ = s.read(wayBack) // Without one, it is the DMI as installed.
	s.unrecorded, s.note = true, err.Error()+", so the version that it named is unknown"
	return nil
}

// Brief is what a loader tells the process that it starts from a slot, beyond what the disk says.
// The first release's loader gives only Trial.
type Brief struct {
	Trial     bool   `json:"trial"`
	StandIn   *Slot  `json:"stand_in,omitempty"` // runs in place of the slot that the record names
	Setback   string `json:"setback,omitempty"`
	Retirable bool   `json:"retirable,omitempty"`
}

// Brief returns what another process needs to call Join.
func (s *Store) Brief() Brief {
	brief := Brief{Trial: s.trial, Setback: s.note, Retirable: true}
	if s.unrecorded {
		brief.StandIn = &s.running.Active
	}
	return brief
}

// Join opens the slots in a process for which another has called Boot.
func Join(dir string, brief Brief) (*Store, error) {
	store := &Store{dir: dir, note: brief.Setback, retirable: brief.Retirable}
	var err error
	switch {
	case brief.StandIn != nil:
		store.running.Active, store.unrecorded = *brief.StandIn, true
	case brief.Trial:
		err = store.load(onTrial)
	default:
		err = store.load(confirmed)
	}
	store.prepareWayBack()
	return store, err
}
