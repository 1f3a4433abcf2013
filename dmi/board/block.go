package board

import "bytes"

// Pass is one pass of a memory test over a region: each word in turn is read, or written, or both.
type Pass struct {
	Down          bool
	Reads, Writes bool
	Expect, Value Word
}

// Run makes a pass, exactly as Load and Store would. It stops at the first word that is not as
// expected, and gives its address and what was read.
func (m *Memory) Run(p Pass, r Region) (at Addr, got Word, ok bool) {
	if r.Words > 0 && m.runAtOnce(p, r) {
		return 0, 0, true
	}
	const blockWords = 256 // Only the blocks with a fault need to go word by word.
	for done := 0; done < r.Words; done += blockWords {
		block := Region{r.Start + Addr(done), min(blockWords, r.Words-done)}
		if p.Down {
			block.Start = r.End() - Addr(done+block.Words)
		}
		if m.runAtOnce(p, block) {
			continue
		}
		at, got, ok = m.runByWords(p, block)
		if !ok {
			return at, got, false
		}
	}
	return 0, 0, true
}

// runAtOnce is for a block that no defect acts on, where the order of the words makes no difference.
// It still reads and writes every one, and leaves a block alone that fails.
func (m *Memory) runAtOnce(p Pass, r Region) bool {
	if next, _ := m.findTrace(r.Start); m.watch != nil || next < len(m.traces) && m.traces[next].addr < r.End() {
		return false
	}
	words := m.words[r.Start:r.End()]
	if p.Reads && (words[0] != p.Expect || !bytes.Equal(Bytes(words[1:]), Bytes(words[:len(words)-1]))) {
		return false
	}
	if p.Writes {
		words[0] = p.Value
		for filled := 1; filled < len(words); filled *= 2 {
			copy(words[filled:], words[:filled])
		}
	}
	return true
}

func (m *Memory) runByWords(p Pass, r Region) (at Addr, got Word, ok bool) {
	for n := range Addr(r.Words) {
		at = r.Start + n
		if p.Down {
			at = r.End() - 1 - n
		}
		if p.Reads {
			got = m.Load(at)
			if got != p.Expect {
				return at, got, false
			}
		}
		if p.Writes {
			m.Store(at, p.Value)
		}
	}
	return 0, 0, true
}
