package checks

import (
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/board"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(words []board.Word) board.Word {
	return board.Word(crc32.Checksum(board.Bytes(words), castagnoli))
}

// SealedROM is a ROM in blocks, each with a CRC-32C. The CRCs lie at the end of the same ROM, so
// every bit is covered.
//
// Implements: SR-05.
type SealedROM struct {
	rom            *board.Memory
	contents, crcs board.Region
	image          []board.Word // an undamaged copy, with the CRCs
}

// SealROM appends the CRCs to a ROM whose contents are complete.
func SealROM(rom *board.Memory, blocks int) SealedROM {
	s := SealedROM{rom: rom, contents: rom.All()}
	s.crcs = rom.Reserve(blocks)
	for n := range blocks {
		rom.Store(s.crcs.Start+board.Addr(n), checksum(rom.View(share(s.contents, n, blocks))))
	}
	s.image = slices.Clone(rom.View(rom.All()))
	return s
}

// Reload writes the ROM again from a copy that was made at power-on. That repairs a flipped bit, but not a
// stuck one. If the copy is damaged too, the next check of the CRCs finds that.
//
// Implements: SR-41.
func (s SealedROM) Reload() { s.rom.Write(0, s.image) }

// Rewrite gives the ROM the contents and CRCs of another with the same layout. It writes only the words
// that differ from the undamaged copy, so it neither mends nor hides damage elsewhere.
func (s SealedROM) Rewrite(other SealedROM) {
	for addr, word := range other.image {
		if word != s.image[addr] {
			s.image[addr] = word
			s.rom.Store(board.Addr(addr), word)
		}
	}
}

// Full checks every block.
func (s SealedROM) Full() error {
	for n := range s.crcs.Words {
		if err := s.Slice(n); err != nil {
			return err
		}
	}
	return nil
}

// Slice checks the CRC of block n, modulo the number of blocks.
func (s SealedROM) Slice(n int) error {
	n %= s.crcs.Words
	got := checksum(s.rom.View(share(s.contents, n, s.crcs.Words)))
	if want := s.rom.Load(s.crcs.Start + board.Addr(n)); got != want {
		return blockError{n, got, want}
	}
	return nil
}

type blockError struct {
	block     int
	got, want board.Word
}

func (e blockError) Error() string {
	return fmt.Sprintf("ROM block %d has the CRC %08X, expected %08X", e.block, e.got, e.want)
}
