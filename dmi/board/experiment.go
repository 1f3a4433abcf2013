package board

import "slices"

// These methods are for the campaigns, which plan and classify runs. No detector may call them.

// Watch reports every later access, as a logic analyser on the bus would.
func (m *Memory) Watch(access func(r Region, written bool)) {
	m.watch = access
	for a := range m.touched {
		m.touched[a] = true
	}
}

// Peek gives all the words, and counts as no read. The caller must not write through the result.
func (m *Memory) Peek() []Word { return m.words }

// Wrong reports whether a word holds another value than was last written to it.
func (m *Memory) Wrong() bool {
	return slices.ContainsFunc(m.traces, func(t trace) bool { return m.words[t.addr] != t.intact })
}

// Defective reports whether the memory has a permanent defect.
func (m *Memory) Defective() bool { return len(m.defects) > 0 }

func (m *Memory) report(r Region, written bool) {
	if m.watch != nil {
		m.watch(r, written)
	}
}
