package board

import (
	"slices"
	"unsafe"
)

// Memory is an array of words that can have defects. Defects act when a word is written, so a read
// returns just what the cell holds, as it would to a debugger.
type Memory struct {
	words   []Word
	defects []Defect

	// Words that a fault has touched are read and written by slower code. It applies the defects, and
	// records for the campaigns whether a wrong value was ever read.
	touched   []bool
	traces    []trace // in rising order of address
	activated bool
	watch     func(r Region, written bool)
}

// trace holds what a touched word would contain if the memory had no fault.
type trace struct {
	addr   Addr
	intact Word
}

// Reserve extends the memory by a region. The layout must be complete before the memory is used.
func (m *Memory) Reserve(words int) Region {
	region := Region{Start: Addr(len(m.words)), Words: words}
	m.words = slices.Grow(m.words, words)[:region.End()] // Spare room has never been written, so it holds zeros.
	m.touched = slices.Grow(m.touched, words)[:region.End()]
	return region
}

// expect makes room in an empty memory for words that will be reserved.
func (m *Memory) expect(words int) {
	m.words, m.touched = make([]Word, 0, words), make([]bool, 0, words)
}

// All is the whole memory.
func (m *Memory) All() Region { return Region{Words: len(m.words)} }

// HostAddress is where the first word lies in the process's own memory.
func (m *Memory) HostAddress() uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(m.words))) }

// Load reads a word.
func (m *Memory) Load(a Addr) Word {
	if m.touched[a] {
		m.noteRead(Region{a, 1})
	}
	return m.words[a]
}

// Store writes a word.
func (m *Memory) Store(a Addr, w Word) {
	if m.touched[a] {
		m.storeTouched(a, w)
	} else {
		m.words[a] = w
	}
}

// View reads a region without copying it. The caller must not write through the result.
func (m *Memory) View(r Region) []Word {
	if len(m.traces) > 0 || m.watch != nil {
		m.noteRead(r)
	}
	return m.words[r.Start:r.End():r.End()]
}

// Write stores words from an address upwards.
func (m *Memory) Write(a Addr, words []Word) {
	m.report(Region{a, len(words)}, true)
	for _, t := range m.traces {
		before := int(t.addr - a)
		if before < 0 || before >= len(words) {
			continue
		}
		copy(m.words[a:], words[:before])
		m.storeTouched(t.addr, words[before])
		a, words = t.addr+1, words[before+1:]
	}
	copy(m.words[a:int(a)+len(words)], words)
}

// Flip inverts bits of a word once, as a particle would.
func (m *Memory) Flip(a Addr, bits Word) {
	m.touch(a)
	m.words[a] ^= bits
}

// Damage gives the memory a permanent defect.
func (m *Memory) Damage(d Defect) {
	m.touch(d.Victim.Addr)
	if d.Kind.hasAggressor() {
		m.touch(d.Aggressor.Addr)
	}
	m.defects = append(m.defects, d)
	d.holdBits(m.words)
}

// Activated reports whether a read has returned a value that a fault had changed. It is for the campaigns,
// which classify a run by it. No detector may call it.
func (m *Memory) Activated() bool { return m.activated }

func (m *Memory) touch(a Addr) {
	if at, known := m.findTrace(a); !known {
		m.touched[a] = true
		m.traces = slices.Insert(m.traces, at, trace{addr: a, intact: m.words[a]})
	}
}

func (m *Memory) findTrace(a Addr) (int, bool) {
	return slices.BinarySearchFunc(m.traces, a, func(t trace, a Addr) int { return int(t.addr - a) })
}

func (m *Memory) storeTouched(a Addr, w Word) {
	m.report(Region{a, 1}, true)
	if at, known := m.findTrace(a); known {
		m.traces[at].intact = w
	}
	before := m.words[a]
	m.words[a] = w
	for _, d := range m.defects {
		d.applyCoupling(m.words, a, before)
		d.holdBits(m.words)
	}
}

func (m *Memory) noteRead(r Region) {
	m.report(r, false)
	for _, t := range m.traces {
		if t.addr >= r.Start && t.addr < r.End() && m.words[t.addr] != t.intact {
			m.activated = true
		}
	}
}
