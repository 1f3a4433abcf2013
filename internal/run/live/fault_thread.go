package live

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// faultThread is the injection thread of a live DMI. It flips bits in the memory that guard and core
// share, at random moments. Unlike the injector it waits for no checkpoint, and the core knows
// nothing of it.
type faultThread struct {
	mean    atomic.Int64 // the mean time between two flips; zero while it is stopped
	changed chan struct{}
	// memories are the board's words. They stay in the same place when the unit is replaced.
	memories map[dmi.MemoryName][]board.Word
}

func newFaultThread(b *board.Board, mean time.Duration) *faultThread {
	t := &faultThread{changed: make(chan struct{}, 1), memories: map[dmi.MemoryName][]board.Word{}}
	for _, name := range dmi.Memories() {
		t.memories[name] = name.Of(b).Peek()
	}
	t.mean.Store(int64(mean))
	return t
}

func (t *faultThread) set(mean time.Duration) {
	t.mean.Store(int64(max(mean, 0)))
	offer(t.changed, struct{}{})
}

// runFaultThread strikes until ctx ends. The gaps are exponential, as those between particles are.
func (d *DMI) runFaultThread(ctx context.Context) error {
	for {
		var due <-chan time.Time
		if mean := d.thread.mean.Load(); mean > 0 {
			due = time.After(time.Duration(rand.ExpFloat64() * float64(mean)))
		}
		select {
		case <-ctx.Done():
			return nil
		case <-d.thread.changed:
		case <-due:
			if d.Unit().Diagnostics().Mode != etcs.DMISafe { // Nothing reads the memory of a unit out of service.
				d.thread.strike(d.Emit)
			}
		}
	}
}

// strike gives every bit of RAM, ROM and display the same chance. It logs first, so that the fault
// precedes its error in the log.
func (t *faultThread) strike(emit func(event.Body)) {
	memory, word := t.pickWord()
	bit := rand.IntN(board.WordBits)
	emit(event.Fault{
		Name: faultinject.Flip.Of(fmt.Sprintf("%s:%#x", memory, word), bit), Checkpoint: bench.ThreadCheckpoint,
		Detail: "the injection thread flips this bit",
	})
	target := (*uint32)(&t.memories[memory][word])
	for old := atomic.LoadUint32(target); !atomic.CompareAndSwapUint32(target, old, old^1<<bit); {
		old = atomic.LoadUint32(target)
	}
}

func (t *faultThread) pickWord() (memory dmi.MemoryName, word int) {
	for _, words := range t.memories {
		word += len(words)
	}
	word = rand.IntN(word)
	for _, memory = range dmi.Memories() {
		if word < len(t.memories[memory]) {
			break
		}
		word -= len(t.memories[memory])
	}
	return memory, word
}
