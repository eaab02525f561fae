package data

import (
	"math"
	"math/rand/v2"
)

// A purpose keeps the random streams of one seed apart. The values are part of
// what a seed means: changing one changes the instances.
type purpose uint64

const (
	forTruth purpose = iota + 1
	forRows
	forShuffle
	forCopies
)

// stream returns the generator for one purpose and one row.
func stream(seed int64, p purpose, row int) *rand.PCG {
	high := scramble(scramble(uint64(seed)) + uint64(p))
	return rand.NewPCG(high, scramble(high+uint64(row)))
}

// scramble is the SplitMix64 output function. It keeps consecutive seeds and
// rows from starting PCG in related states.
func scramble(z uint64) uint64 {
	z += 0x9E3779B97F4A7C15
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// fillNormal draws N(0, 1) values by Marsaglia's polar method. rand.NormFloat64
// would be faster, but its last bits depend on the processor.
func fillNormal(dst []float64, source *rand.PCG) {
	uniform := func() float64 { return float64(float64(int64(source.Uint64())>>10) * 0x1p-53) } // in [−1, 1)
	for i := 0; i < len(dst); {
		u, v := uniform(), uniform()
		s := float64(u*u) + float64(v*v)
		if s >= 1 || s == 0 {
			continue
		}
		factor := math.Sqrt(-2 * portableLog(s) / s)
		dst[i] = u * factor
		if i+1 < len(dst) {
			dst[i+1] = v * factor
		}
		i += 2
	}
}

// portableLog is log x for a normal x > 0, with the same bits everywhere. With
// x = m·2ᵉ and m in [1/√2, √2), log m = 2 artanh t = 2(t + t³/3 + t⁵/5 + …),
// where t = (m − 1)/(m + 1) is below 0.172.
func portableLog(x float64) float64 {
	const rootHalf = 0x3FE6A09E667F3BCD // the bits of 1/√2
	bits := math.Float64bits(x)
	e := int64(bits-rootHalf) >> 52
	m := math.Float64frombits(bits - uint64(e)<<52)
	t := (m - 1) / (m + 1)
	t2 := t * t
	t4 := t2 * t2
	// Two chains of half the length overlap in the processor.
	even, odd := 1.0/17, 1.0/19
	for _, c := range [...][2]float64{{1.0 / 13, 1.0 / 15}, {1.0 / 9, 1.0 / 11}, {1.0 / 5, 1.0 / 7}, {1, 1.0 / 3}} {
		even, odd = float64(even*t4)+c[0], float64(odd*t4)+c[1]
	}
	return float64(float64(e)*math.Ln2) + float64(2*t*(even+float64(odd*t2)))
}
