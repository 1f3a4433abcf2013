package checks

import "github.com/cabwatch/cabwatch/dmi/board"

// SliceCheckpoint lies inside a periodic RAM test, while the slice holds a test pattern.
const SliceCheckpoint board.Checkpoint = "tests/pattern"

// RAMTester runs the march tests over a board's RAM.
type RAMTester struct {
	board *board.Board
	saved []board.Word
}

// NewRAMTester makes a tester for a board.
func NewRAMTester(b *board.Board) *RAMTester { return &RAMTester{board: b} }

// Full runs the test March C- over all RAM, with every data background. It destroys the RAM's contents,
// except those of the region keep.
//
// Implements: SR-03.
func (t *RAMTester) Full(keep board.Region) error {
	ram := &t.board.RAM
	t.save(keep)
	defer t.restore(keep)
	for _, background := range backgrounds {
		if err := marchCMinus.Run(ram, ram.All(), background); err != nil {
			return err
		}
	}
	return nil
}

// Slice runs March X over the n-th slice of a sweep that has the given number of slices. Each slice
// covers half of the next, so that a fault between neighbours lies wholly in one of them, and each
// sweep takes the next data background. The live data is put back even if the cycle is cut short.
//
// Implements: SR-04.
func (t *RAMTester) Slice(n, slices int) error {
	ram := &t.board.RAM
	region := t.Region(n, slices)
	t.save(region)
	defer t.restore(region)
	err := marchX.Run(ram, region, backgrounds[n/slices%len(backgrounds)])
	t.board.Processor.Reach(SliceCheckpoint, nil)
	return err
}

// Region is what the n-th slice covers.
func (t *RAMTester) Region(n, slices int) board.Region {
	all := t.board.RAM.All()
	region := share(all, n%slices, slices)
	region.Words = min(2*region.Words, int(all.End()-region.Start))
	return region
}

func (t *RAMTester) save(r board.Region) { t.saved = append(t.saved[:0], t.board.RAM.View(r)...) }

func (t *RAMTester) restore(r board.Region) { t.board.RAM.Write(r.Start, t.saved) }

// share gives the n-th of a number of nearly equal parts that together cover a region.
func share(r board.Region, n, parts int) board.Region {
	start, end := r.Words*n/parts, r.Words*(n+1)/parts
	return board.Region{Start: r.Start + board.Addr(start), Words: end - start}
}
