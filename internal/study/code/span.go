package code

import (
	"math/bits"
	"sync"

	"github.com/cabwatch/cabwatch/internal/study"
)

// span is all sums of the rows of a binary matrix. Bit i of columns[j] is row i at position j.
type span struct {
	columns []uint64
	rows    int
}

// counter adds the weights of one block of a span to a histogram. A block is all the words that
// share their upper rows.
type counter func(block uint64, histogram []uint64)

// weights counts the words of each weight.
func (s span) weights(run study.Run) ([]uint64, error) {
	lowRows, newCounter := s.method()
	blocks := uint64(1) << (s.rows - lowRows)
	pieces := min(blocks, 256)
	total := make([]uint64, len(s.columns)+1)
	var mu sync.Mutex
	err := run.Each(int(pieces), func(piece int) error {
		count, histogram := newCounter(), make([]uint64, len(total))
		for block := uint64(piece); block < blocks && run.Context.Err() == nil; block += pieces {
			count(block, histogram)
		}
		mu.Lock()
		defer mu.Unlock()
		for weight, words := range histogram {
			total[weight] += words
		}
		return nil
	})
	return total, err
}

// method picks the faster way to count: by population count while a word fits three registers,
// and beyond that by a transform whose cost does not grow with the length.
func (s span) method() (lowRows int, newCounter func() counter) {
	if len(s.columns) <= shortBits {
		return s.byPopulation()
	}
	return s.byTransform()
}

const shortBits = 192

type shortWord [shortBits / 64]uint64

func (w shortWord) plus(v shortWord) shortWord {
	return shortWord{w[0] ^ v[0], w[1] ^ v[1], w[2] ^ v[2]}
}

// sums lists every sum of count rows from the first on.
func (s span) sums(first, count int) []shortWord {
	sums := make([]shortWord, 1, 1<<count)
	for i := first; i < first+count; i++ {
		var row shortWord
		for j, column := range s.columns {
			row[j/64] |= (column >> i & 1) << (j % 64)
		}
		for _, sum := range sums {
			sums = append(sums, sum.plus(row))
		}
	}
	return sums
}

// byPopulation splits the rows in three, so that the table of the inner loop stays in the first cache.
func (s span) byPopulation() (lowRows int, newCounter func() counter) {
	inner := min(s.rows, 9)
	middle := min(s.rows-inner, 9)
	lows, middles, highs := s.sums(0, inner), s.sums(inner, middle), s.sums(inner+middle, s.rows-inner-middle)
	count := func(block uint64, histogram []uint64) {
		var counts [256]uint32
		for _, sum := range middles {
			countWeights(&counts, highs[block].plus(sum), lows)
		}
		for weight := range histogram {
			histogram[weight] += uint64(counts[weight])
		}
	}
	return inner + middle, func() counter { return count }
}

// countWeights runs two thousand million times for a 32-bit code. It touches only its caller's
// own counts and a constant table, so the race detector, which would slow it tenfold, is kept out.
//
//go:norace
func countWeights(counts *[256]uint32, base shortWord, lows []shortWord) {
	a, b, c := base[0], base[1], base[2]
	for i := range lows {
		low := &lows[i]
		counts[uint8(bits.OnesCount64(a^low[0])+bits.OnesCount64(b^low[1])+bits.OnesCount64(c^low[2]))]++
	}
}

// byTransform uses that the zeros less the ones of each word are the Walsh-Hadamard transform of
// the columns' histogram.
func (s span) byTransform() (lowRows int, newCounter func() counter) {
	lowRows = min(s.rows, bits.Len(uint(len(s.columns)))+2)
	return lowRows, func() counter {
		balances := make([]int32, 1<<lowRows)
		return func(block uint64, histogram []uint64) {
			clear(balances)
			for _, column := range s.columns {
				balances[column&uint64(len(balances)-1)] += 1 - 2*int32(bits.OnesCount64(column>>lowRows&block)&1)
			}
			hadamard(balances)
			for _, balance := range balances {
				histogram[(len(s.columns)-int(balance))>>1]++
			}
		}
	}
}

// hadamard transforms in place, two stages at a time while it can.
func hadamard(v []int32) {
	stride := 1
	for ; 4*stride <= len(v); stride *= 4 {
		for start := 0; start < len(v); start += 4 * stride {
			a := v[start : start+stride]
			b, c, d := v[start+stride:][:len(a)], v[start+2*stride:][:len(a)], v[start+3*stride:][:len(a)]
			for i := range a {
				p, q, r, s := a[i]+b[i], a[i]-b[i], c[i]+d[i], c[i]-d[i]
				a[i], b[i], c[i], d[i] = p+r, q+s, p-r, q-s
			}
		}
	}
	for i := range len(v) - stride {
		v[i], v[i+stride] = v[i]+v[i+stride], v[i]-v[i+stride]
	}
}
