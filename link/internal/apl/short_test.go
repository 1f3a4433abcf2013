package apl

import (
	"testing"

	"github.com/cabwatch/cabwatch/link/internal/refusal"
)

// Verifies: SR-22.
func TestAFrameNeedsAWholeHeaderAndItsMAC(t *testing.T) {
	protector, _ := Connection([]byte("secret"), nil, 7)
	empty := seal(protector, nil)
	if connection, _ := Peek(empty); connection != 7 {
		t.Errorf("a frame without text is of connection %d", connection)
	}
	short := empty[:HeaderBytes-1]
	short = append(short, protector.authenticate(short)...)
	if _, reason := protector.Open(nil, short); reason != refusal.BadMAC {
		t.Errorf("a short frame with a good MAC: %q", reason)
	}
	if connection, text := Peek(short); connection != 0 || text != nil {
		t.Errorf("a short frame is of connection %d", connection)
	}
}
