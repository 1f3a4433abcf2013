package board_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
)

func hangingProcessor() *board.Processor {
	p := &board.New().Processor
	p.Probe = func(time.Duration, board.Checkpoint, []board.Word) board.Effect { return board.Hang }
	return p
}

func TestAHungProcessorRunsNothingUntilItIsReset(t *testing.T) {
	p, cycles := hangingProcessor(), 0
	p.Run(0, func() { p.Reach("here", nil); t.Error("the cycle went on") })
	p.Run(1, func() { cycles++ })
	p.Reset()
	p.Run(2, func() { cycles++ })
	if cycles != 1 {
		t.Errorf("%d cycles ran, want only the one after the reset", cycles)
	}
}

func TestABlockingHangHoldsItsGoroutine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, returned := hangingProcessor(), make(chan struct{})
		p.Blocking = true
		p.Reset() // An earlier reset must not end a later hang.
		go func() { p.Run(0, func() { p.Reach("here", nil) }); close(returned) }()
		synctest.Wait()
		select {
		case <-returned:
			t.Fatal("the hang ended by itself")
		default:
		}
		p.Reset()
		<-returned
	})
}

func TestKeysAndCellsKeepTheirParts(t *testing.T) {
	if column, row, ok := board.Touch(79, 29).Touched(); column != 79 || row != 29 || !ok {
		t.Errorf("touch at %d, %d, %t", column, row, ok)
	}
	if _, _, ok := board.Enter.Touched(); ok {
		t.Error("Enter is a touch")
	}
	cell := board.NewCell('▟', board.Yellow, board.ProfileLight) | board.Bold
	if cell.Glyph() != '▟' || cell.Foreground() != board.Yellow || cell.Background() != board.ProfileLight {
		t.Errorf("cell %08X", cell)
	}
}
