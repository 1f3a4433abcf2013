package live

import (
	"reflect"
	"testing"

	"github.com/cabwatch/cabwatch/internal/host/tty"
)

// Verifies: SR-40.
func TestNoFlippedBitChangesTheStoredFailurePicture(t *testing.T) {
	want := &tty.Fallback{Cover: []byte("failed"), ExitScreen: []byte("ended")}
	var kept keptFallback
	kept.Store(want)
	for i := range kept.copies {
		for _, stored := range [][]byte{kept.copies[i].Load().Cover, kept.copies[i].Load().ExitScreen} {
			for bit := range 8 * len(stored) {
				stored[bit/8] ^= 1 << (bit % 8)
				if got := kept.Load(); !reflect.DeepEqual(got, want) {
					t.Fatalf("bit %d of copy %d gives %q and %q", bit, i+1, got.Cover, got.ExitScreen)
				}
				stored[bit/8] ^= 1 << (bit % 8)
			}
		}
	}
}
