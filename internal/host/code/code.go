// Package code finds a change in the machine code of the running process, or in its constant tables.
package code

import (
	"errors"
	"fmt"
	"hash/crc32"
	"reflect"
	"runtime"
	"sort"
	"unsafe"
)

// Parts is the number of blocks into which the code is divided.
const Parts = 8

// Seal holds the CRC of each block, as it was when the seal was made. It is not safe for concurrent use.
type Seal struct {
	text []byte
	sums [Parts]uint32
	next int

	tables    [][]byte
	tablesSum uint32
}

// New computes the CRCs of this process's machine code, and of the tables that some pointers lead to.
func New(tables ...any) *Seal {
	s := seal(text())
	s.tables = piecesOf(tables)
	s.tablesSum = sumOfAll(s.tables)
	return s
}

func seal(text []byte) *Seal {
	s := &Seal{text: text}
	for n := range s.sums {
		s.sums[n] = sum(s.block(n))
	}
	return s
}

// Check compares the next blocks of the machine code with their CRCs, and returns an error if one has
// changed. After the last block it starts again at the first. Every call checks all the tables.
//
// Implements: SR-42.
func (s *Seal) Check(blocks int) error {
	for range blocks {
		n := s.next
		if s.next = (n + 1) % Parts; !matches(s.block(n), s.sums[n]) {
			return fmt.Errorf("code has changed in memory, in the block at %p", unsafe.SliceData(s.block(n)))
		}
	}
	if sumOfAll(s.tables) != s.tablesSum {
		return errors.New("constant tables have changed in memory")
	}
	if probe := s.text[:64]; matches(probe, sum(probe)^1) {
		return errors.New("code is no longer checked: the check stayed silent in its self-test")
	}
	return nil
}

func (s *Seal) block(n int) []byte { return s.text[len(s.text)*n/Parts : len(s.text)*(n+1)/Parts] }

// matches must be the same code in the check and in its self-test.
//
//go:noinline
func matches(block []byte, want uint32) bool { return sum(block) == want }

func sum(block []byte) uint32 { return crc32.Checksum(block, crc32.MakeTable(crc32.Castagnoli)) }

// text is the range of addresses for which the runtime knows a function. That works on any system,
// and in a stripped program.
func text() []byte {
	const reach = 1 << 30
	here := reflect.ValueOf(sum).UnsafePointer()
	extent := func(direction int) int {
		return sort.Search(reach, func(n int) bool { return runtime.FuncForPC(uintptr(here)+uintptr(direction*n)) == nil })
	}
	below := extent(-1) - 1
	return unsafe.Slice((*byte)(unsafe.Add(here, -below)), below+extent(1))
}
