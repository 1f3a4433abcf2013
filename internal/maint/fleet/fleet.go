// Package fleet is the centre's folder: its rings, and the list of the DMIs that it has reached.
//
// Each rekey gives one DMI a generation of its own. The centre keeps the ring before it, since a spare
// or another train may still hold that, but never again takes it from the DMI that was rekeyed.
package fleet

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/maint/keys"
)

// Member is one DMI. It is known by the addresses of its bridge, since a spare may share its name.
type Member struct {
	Name     string   `json:"name"`
	Bridge   []string `json:"bridge"`
	Keys     string   `json:"keys"`               // their generation
	Replaced []string `json:"replaced,omitempty"` // the generations that it has been rekeyed from
}

// At reports whether the member's bridge has one of the addresses.
func (m Member) At(bridge []string) bool {
	return slices.ContainsFunc(m.Bridge, func(address string) bool { return slices.Contains(bridge, address) })
}

// Fleet is the folder as one command sees it. It is not safe for concurrent use, but several may be
// open on one folder.
type Fleet struct {
	dir     string
	main    *keys.Ring
	members []Member
}

// Open reads the centre's folder. It need hold only centre.pem.
func Open(dir string) (f *Fleet, err error) {
	f = &Fleet{dir: dir}
	if f.main, err = keys.Load(dir, keys.Centre); err != nil {
		return nil, err
	}
	return f, f.read()
}

// Clone is the same folder for another goroutine.
func (f *Fleet) Clone() *Fleet { return &Fleet{f.dir, f.main, f.Members()} }

// Main is the ring of centre.pem. It signs bundles, and is tried first on a DMI that is not listed.
func (f *Fleet) Main() *keys.Ring { return f.main }

// Members is the list.
func (f *Fleet) Members() []Member { return slices.Clone(f.members) }

func (f *Fleet) member(bridge []string) (member Member, index int) {
	if index = slices.IndexFunc(f.members, func(m Member) bool { return m.At(bridge) }); index >= 0 {
		member = f.members[index]
	}
	return member, index
}

func (f *Fleet) ring(generation string) (*keys.Ring, error) {
	if generation == f.main.Generation() {
		return f.main, nil
	}
	return keys.LoadKept(f.dir, generation)
}

// RingAt is the ring to call a bridge with first.
func (f *Fleet) RingAt(bridge []string) *keys.Ring {
	member, _ := f.member(bridge)
	if ring, err := f.ring(member.Keys); err == nil {
		return ring
	}
	return f.main
}

// RingFor is the ring for a device that claims a generation, or nil if the centre has none for it.
func (f *Fleet) RingFor(bridge []string, generation string) (*keys.Ring, error) {
	if member, _ := f.member(bridge); slices.Contains(member.Replaced, generation) {
		return nil, fmt.Errorf("it shows the keys %s, which a rekey has replaced there; if another DMI has taken that place, run maint forget --bridge %s",
			generation, strings.Join(member.Bridge, ","))
	}
	ring, err := f.ring(generation)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return ring, err
}

// Note records that the DMI behind a bridge holds the keys that belong to ring.
func (f *Fleet) Note(bridge []string, ring *keys.Ring) error {
	if member, _ := f.member(bridge); member.Keys == ring.Generation() {
		return nil
	}
	return f.change(func() error { f.put(bridge, ring); return nil })
}

func (f *Fleet) put(bridge []string, ring *keys.Ring, replaced ...string) {
	member, index := f.member(bridge)
	if index < 0 {
		index, f.members = len(f.members), append(f.members, member)
	}
	if len(bridge) >= len(member.Bridge) {
		member.Bridge = bridge
	}
	f.members[index] = Member{ring.Target(), member.Bridge, ring.Generation(), append(member.Replaced, replaced...)}
}

// Add lists a DMI whose keys another maint init has made.
func (f *Fleet) Add(bridge []string, ring *keys.Ring) error {
	return f.change(func() error { f.put(bridge, ring); return ring.Keep(f.dir) })
}

// Replace records the new ring of one DMI after a rekey. It becomes centre.pem too, unless that is for
// another name.
func (f *Fleet) Replace(bridge []string, old, next *keys.Ring) error {
	return f.change(func() error {
		f.put(bridge, next, old.Generation())
		if err := errors.Join(f.main.Keep(f.dir), next.Keep(f.dir)); err != nil || next.Target() != f.main.Target() {
			return err
		}
		f.main = next
		return next.Save(f.dir)
	})
}

// Forget takes a DMI off the list.
func (f *Fleet) Forget(bridge []string) (member Member, err error) {
	err = f.change(func() error {
		var index int
		if member, index = f.member(bridge); index < 0 {
			return fmt.Errorf("no DMI is listed at %s: maint status --all shows the list", strings.Join(bridge, ","))
		}
		f.members = slices.Delete(f.members, index, index+1)
		return nil
	})
	return member, err
}
