package board

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAPassInBlocksIsThePassWordByWord(t *testing.T) {
	const size = 700
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		anyBit := func() Bit { return Bit{Addr(rng.IntN(size)), uint8(rng.IntN(WordBits))} }
		coin := func() bool { return rng.IntN(2) == 0 }
		defect, unseen := Defect{DefectKind(rng.IntN(6)), anyBit(), anyBit(), coin(), coin()}, anyBit()
		var fast, slow Memory
		for _, m := range []*Memory{&fast, &slow} {
			m.Reserve(size)
			m.Damage(defect)
			m.words[unseen.Addr] ^= Word(seed%2) << unseen.Index // As a debugger would, without the memory's knowledge.
		}
		for value := range Word(4) {
			p, r := Pass{coin(), value%3 > 0 || coin(), true, -(value & 1), -(^value & 1)}, Region{Addr(rng.IntN(9)), size - 9}
			at, got, ok := fast.Run(p, r)
			if wantAt, want, wantOK := slow.runByWords(p, r); at != wantAt || got != want || ok != wantOK || !slices.Equal(fast.words, slow.words) {
				t.Fatalf("seed %d, %+v: word %d reads %X, want word %d and %X", seed, p, at, got, wantAt, want)
			}
		}
	}
}

func TestAWatchSeesEveryKindOfAccess(t *testing.T) {
	var m Memory
	m.Reserve(8)
	var reads, writes []Region
	m.Watch(func(r Region, written bool) {
		if written {
			writes = append(writes, r)
		} else {
			reads = append(reads, r)
		}
	})
	m.Store(1, m.Load(0))
	m.Write(4, m.View(Region{2, 2}))
	m.Run(Pass{Reads: true, Writes: true}, Region{7, 1})
	if m.Peek(); !slices.Equal(reads, []Region{{0, 1}, {2, 2}, {7, 1}}) || !slices.Equal(writes, []Region{{1, 1}, {4, 2}, {7, 1}}) {
		t.Errorf("reads %v, writes %v", reads, writes)
	}
}
