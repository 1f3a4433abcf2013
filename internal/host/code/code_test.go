package code

import (
	"reflect"
	"runtime"
	"testing"
	"unsafe"
)

// Verifies: SR-42.
func TestAFlipOfAnyBitIsFoundWithinOneRound(t *testing.T) {
	text := make([]byte, 1003) // not a whole number of blocks
	s := seal(text)
	for bit := range 8 * len(text) {
		text[bit/8] ^= 1 << (bit % 8)
		found := 0
		for range Parts {
			if s.Check(1) != nil {
				found++
			}
		}
		if text[bit/8] = 0; found != 1 || s.Check(Parts) != nil {
			t.Fatalf("bit %d was found %d times in a round; mended: %v", bit, found, s.Check(Parts))
		}
	}
}

func TestTheSealCoversTheRuntimeTheLibrariesAndTheProgram(t *testing.T) {
	s := New()
	start := uintptr(unsafe.Pointer(unsafe.SliceData(s.text)))
	for _, f := range []reflect.Value{reflect.ValueOf(runtime.GC), reflect.ValueOf(testing.Short), reflect.ValueOf(New), reflect.ValueOf(BenchmarkCheck)} {
		if f.Pointer()-start >= uintptr(len(s.text)) {
			t.Errorf("%s lies outside the %d bytes at %#x", runtime.FuncForPC(f.Pointer()).Name(), len(s.text), start)
		}
	}
	if err := s.Check(Parts); err != nil {
		t.Error(err)
	}
}

func BenchmarkCheck(b *testing.B) {
	s := New()
	b.SetBytes(int64(len(s.text)))
	for b.Loop() {
		if err := s.Check(Parts); err != nil {
			b.Fatal(err)
		}
	}
}

// Verifies: SR-42.
func TestAFlipAnywhereInATableIsFoundAtOnce(t *testing.T) {
	type row struct {
		kind  uint8
		label string
		more  []uint16
		next  *int32
	}
	label := []byte("Override")
	table := [...]row{{}, {1, unsafe.String(&label[0], len(label)), []uint16{2, 3}, new(int32)}}
	s := New(&table)
	for name, flip := range map[string]func(){
		"field": func() { table[0].kind ^= 8 }, "string": func() { label[7] ^= 1 },
		"slice": func() { table[1].more[1] ^= 0x100 }, "pointer": func() { *table[1].next ^= 1 },
	} {
		flip()
		found := s.Check(0)
		flip()
		if found == nil || s.Check(0) != nil {
			t.Errorf("a flip in a %s: %v", name, found)
		}
	}
}
