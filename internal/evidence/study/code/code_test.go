package code

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/evidence/study/studytest"
)

// The expected figures were computed by a separate program. The papers give 1.0000014 and "50 times".
func TestThePublishedCodes(t *testing.T) {
	testsize.SkipIfShort(t)
	checkCode(t, "poly=0x1EDC6F41 width=32 bits=144", [...]float64{8, 1816, 1.000001423, 0.1653}, 1e-9)
	checkCode(t, "code=sl2", [...]float64{6, 12, 56.4915, 0.0840}, 1e-4)
	checkCode(t, "poly=11021 width=16 bits=32", [...]float64{4, 16, 6.55584, 0.1304}, 1e-5)
}

// checkCode wants the distance, the words of that weight, the worst ratio and its bit error rate.
func checkCode(t *testing.T, flags string, want [4]float64, ratioTolerance float64) {
	t.Helper()
	figures := studytest.Point(t, Study(), flags).Figures
	studytest.Near(t, figures, "distance", want[0], 0)
	studytest.Near(t, figures, "words_at_distance", want[1], 0)
	studytest.Near(t, figures, "worst_ratio", want[2], ratioTolerance)
	studytest.Near(t, figures, "worst_ber", want[3], 1e-4)
}

// byMultiplying counts the multiples of the generator one by one.
func byMultiplying(c crc) []int64 {
	counts := make([]int64, c.bits+1)
	for data := range uint64(1) << c.dataBits() {
		var word uint64
		for i := range c.dataBits() {
			word ^= (data >> i & 1) * ((c.poly | 1<<c.width) << i)
		}
		counts[bits.OnesCount64(word)]++
	}
	return counts
}

func distributionOf(t *testing.T, c crc) distribution {
	t.Helper()
	d, err := c.distribution(studytest.Run(t))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestWeightsAgreeWithCountingEveryCodeword(t *testing.T) {
	for _, c := range []crc{{1, 1, 9}, {0x3, 3, 7}, {0x07, 8, 20}, {0x1D, 8, 21}, {0x1D, 8, 9}, {0x1021, 16, 28}, {0xD28DB3FA4AAD, 48, 60}} {
		got, want := distributionOf(t, c).words, byMultiplying(c)
		if !slices.EqualFunc(got, want, func(a *big.Int, b int64) bool { return a.Int64() == b }) {
			t.Errorf("%+v: weights %v, want %v", c, got, want)
		}
	}
}

// Hamming's codes have a closed form, and are long enough for the dual's formula.
func TestLongCodesAgreeWithHammingsFormula(t *testing.T) {
	for _, c := range []crc{{0x1D, 8, 255}, {0x005, 11, 2047}, {0x0003, 15, 32767}} {
		d, n := distributionOf(t, c), float64(c.bits)
		for _, ber := range []float64{1 / n, 39 / n, 41 / n, 0.5} {
			want := (1+n*math.Pow(1-2*ber, (n+1)/2))/(n+1) - math.Pow(1-ber, n)
			if got := d.undetected(ber); !(math.Abs(got/want-1) < 1e-8) {
				t.Errorf("%d bits at %g: %g, want %g", c.bits, ber, got, want)
			}
		}
		if ber, ratio := c.worst(d.undetected); ber != 0.5 || ratio != 1 {
			t.Errorf("%d bits: the worst is %v at %v, but a Hamming code is worst in pure noise", c.bits, ratio, ber)
		}
	}
}

func TestEveryLaneWidthAgreesWithFormingEachWord(t *testing.T) {
	for length, rows := range map[int]int{150: 13, 255: 4, 256: 13, 65_536: 4} {
		s := span{crc{0x864CFB, 24, length}.syndromes(), rows}
		want := make([]uint64, length+1)
		for j := range s.columns {
			s.columns[j] |= 1 // so that one word is all ones, the heaviest that a lane must hold
		}
		for word := range uint64(1) << rows {
			weight := uint64(0)
			for _, column := range s.columns {
				weight += parity(column & word)
			}
			want[weight]++
		}
		if got, err := s.weights(studytest.Run(t)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%d bits, %d rows: the weights differ (%v)", length, rows, err)
		}
	}
}

func TestSearchAndBoundHoldForCodesWhoseWeightsAreKnown(t *testing.T) {
	for _, c := range []crc{{0x07, 8, 200}, {0x1D, 8, 40}, {0x1021, 16, 300}, {0x5935, 16, 250}, {0x3D65, 16, 151},
		{0x3D65, 16, 152}, {0x2E3, 11, 23}, {0x4599, 15, 127}, {0x1EDC6F41, 32, 44}} {
		d := distributionOf(t, c)
		proved, err := c.prove(studytest.Run(t), 1e7)
		if want := (proof{d.distance(), true}); err != nil || proved != want && (proved.attained || proved.distance > want.distance) {
			t.Errorf("%+v: proved %+v (%v), but the distance is %d", c, proved, err, want.distance)
		}
		if c.width <= 16 && !proved.attained {
			t.Errorf("%+v: the search gave up at %d", c, proved.distance)
		}
		bound := c.bound(proved.distance)
		for _, ber := range append(c.rates(30), 1e-10) {
			if exact := d.undetected(ber); !(bound(ber) >= exact*(1-1e-9)) {
				t.Errorf("%+v at %g: the bound %g is below the truth, %g", c, ber, bound(ber), exact)
			}
		}
	}
}

// A table too large for one class must not lose a word. CRC-32 keeps distance 6 up to 300 bits.
func TestSearchFindsWhereTheDistanceOfCRC32Drops(t *testing.T) {
	for length, want := range map[int]proof{300: {6, false}, 301: {5, true}} {
		if got, err := (crc{0x04C11DB7, 32, length}).prove(studytest.Run(t), 1e6); got != want || err != nil {
			t.Errorf("%d bits: proved %+v (%v), want %+v", length, got, err, want)
		}
	}
}

func TestNoBudgetBuysASearchThatOutgrowsMemory(t *testing.T) {
	if cost := (crc{linkPoly, 64, 376}).searchCost(13); !math.IsInf(cost, 1) {
		t.Errorf("a table of 1e10 sums costs only %g", cost)
	}
}

func TestAWideCodeIsLabelledAsABound(t *testing.T) {
	point := studytest.Point(t, Study(), "code=sl4 search=1e6 ber=0.01 frames=1000")
	for key, want := range map[string]string{"method": "bound", "distance": "6", "distance_exact": "false"} {
		if got := point.Figures.Get(key).Text; got != want {
			t.Errorf("%s is %s, want %s", key, got, want)
		}
	}
	if got := point.Figures.Get("worst_probability").Value(); !(got >= 3.564e-15) {
		t.Errorf("the bound %g is below SUBSET-057's exact figure", got)
	}
	studytest.Near(t, point.Figures, "undetected_per_hour", 1000*point.Figures.Get("undetected_per_frame").Value(), 0)
}

func TestImpossibleCodesAreRefused(t *testing.T) {
	studytest.Refused(t, Study(), map[string]string{
		"bits=32":                 "--bits: 32 leaves no room for data beside 32 check bits; the range is 33 to",
		"width=65":                "the range is 1 to 64",
		"width=16":                "--width: crc32c has 32 check bits",
		"poly=0x8005":             "--width is missing",
		"poly=0x8005 width=8":     "the range is 0x1 to 0xFF",
		"poly=0x8408 width=16":    "is even",
		"poly=x^16 width=16":      "no hexadecimal number",
		"poly=-5 width=16":        "no hexadecimal number",
		"poly=0x1021 code=crc32c": "give one of them",
	})
}

func BenchmarkExact(b *testing.B) {
	for _, flags := range []string{"code=crc32c", "code=crc32", "code=crc32c bits=12000"} {
		b.Run(flags, func(b *testing.B) {
			for b.Loop() {
				studytest.Point(b, Study(), flags)
			}
		})
	}
}
