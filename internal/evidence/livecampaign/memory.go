package livecampaign

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path"
	"strings"
)

const wordBytes = 8

// target is a process into which a run injects a fault: the dmi that it has started, or that one's core.
type target struct {
	*os.Process
	memory *os.File
	maps   string
	pages  *os.File
}

// openTarget opens a process's memory. It refuses a process whose parent is not the one given, since its
// id may have been used again.
func openTarget(pid, parent int) (*target, error) {
	dir := fmt.Sprintf("/proc/%d/", pid)
	process, _ := os.FindProcess(pid) // On Linux it holds the process itself, and never fails.
	v := &target{Process: process}
	var problems [4]error
	var maps, status []byte
	v.memory, problems[0] = os.OpenFile(dir+"mem", os.O_RDWR, 0)
	v.pages, problems[1] = os.Open(dir + "pagemap")
	maps, problems[2] = os.ReadFile(dir + "maps")
	status, problems[3] = os.ReadFile(dir + "status")
	err := errors.Join(problems[:]...)
	if err == nil && !bytes.Contains(status, fmt.Appendf(nil, "\nPPid:\t%d\n", parent)) {
		err = os.ErrProcessDone
	}
	if v.maps = string(maps); err != nil {
		v.release()
		return nil, err
	}
	return v, nil
}

func (v *target) release() { _, _, _ = v.memory.Close(), v.pages.Close(), v.Release() }

func (v *target) flip(address uint64, bit int) error {
	var b [1]byte
	if _, err := v.memory.ReadAt(b[:], int64(address)); err != nil {
		return err
	}
	b[0] ^= 1 << bit
	_, err := v.memory.WriteAt(b[:], int64(address))
	return err
}

// shift is how far the program lies from where it was linked.
func (v *target) shift(c *code) (shift uint64) {
	if c.movable {
		_, _ = fmt.Sscanf(v.maps, "%x-", &shift)
		shift -= c.base
	}
	return shift
}

// flipCode flips one bit of a running function, and says which.
func (v *target) flipCode(c *code, process string, rng *rand.Rand) (string, error) {
	f, offset := c.pick(process, rng)
	bit := rng.IntN(8)
	return fmt.Sprintf("bit %d of %s+%#x", bit, path.Base(f.Name), offset), v.flip(v.shift(c)+f.Entry+offset, bit)
}

// mapping is a line of /proc/PID/maps.
type mapping struct {
	mode    string
	hasFile bool
}

// The kinds of memory that are struck. The heap, the stacks and the variables that start as zero are
// anonymous. The data segment has the other variables, and the board is shared between guard and core.
func anonymous(m mapping) bool    { return m.mode == "rw-p" && !m.hasFile }
func dataSegment(m mapping) bool  { return m.mode == "rw-p" && m.hasFile }
func sharedMemory(m mapping) bool { return m.mode == "rw-s" }

// anyWord takes zeros too, since a flag that is false is one.
func anyWord(uint64) bool { return true }

// words lists the resident words of one kind of memory that a test picks out.
func (v *target) words(kind func(mapping) bool, wanted func(word uint64) bool) (addresses []uint64) {
	size := uint64(os.Getpagesize())
	page := make([]byte, size)
	for line := range strings.Lines(v.maps) {
		var s span
		fields := strings.Fields(line)
		if _, err := fmt.Sscanf(fields[0], "%x-%x", &s.from, &s.to); err != nil || !kind(mapping{fields[1], fields[4] != "0"}) {
			continue
		}
		states := make([]byte, (s.to-s.from)/size*wordBytes)
		_, _ = v.pages.ReadAt(states, int64(s.from/size*wordBytes)) // What is not read counts as absent.
		for at := s.from; at < s.to; at, states = at+size, states[wordBytes:] {
			const present = 1 << 63
			if binary.NativeEndian.Uint64(states)&present == 0 {
				continue
			}
			n, _ := v.memory.ReadAt(page, int64(at))
			for i := 0; i+wordBytes <= n; i += wordBytes {
				if wanted(binary.NativeEndian.Uint64(page[i:])) {
					addresses = append(addresses, at+uint64(i))
				}
			}
		}
	}
	return addresses
}

// stacks lists the words of stack frames. Go keeps its stacks in the heap, so they are known by
// their return addresses: words that point into a function and not at its entry.
func (v *target) stacks(c *code) (addresses []uint64) {
	const frameWords = 8
	shift := v.shift(c)
	for _, at := range v.words(anonymous, func(word uint64) bool { return c.text.holds(word-shift) && !c.entries[word-shift] }) {
		for n := range uint64(frameWords) {
			addresses = append(addresses, at-n*wordBytes)
		}
	}
	return addresses
}
