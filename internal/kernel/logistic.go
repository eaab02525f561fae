package kernel

import "math"

// Total is a sum that keeps the rounding error of each addition, so that its
// accuracy does not depend on the number of terms. The zero value is empty.
type Total struct {
	sum, lost [block]float64
	padded    [2][block]float64 // room to fill a last, short block
}

// add is Knuth's error-free sum.
func (t *Total) add(lane int, term float64) {
	old := t.sum[lane]
	sum := old + term
	taken := sum - old
	t.sum[lane] = sum
	t.lost[lane] += (old - (sum - taken)) + (term - taken)
}

// Merge adds the terms of other to t.
func (t *Total) Merge(other *Total) {
	for lane, term := range other.sum {
		t.add(lane, term)
		t.lost[lane] += other.lost[lane]
	}
}

// Value returns the sum.
func (t *Total) Value() float64 {
	var all Total
	for lane, term := range t.sum {
		all.add(0, term)
		all.lost[0] += t.lost[lane]
	}
	return all.sum[0] + all.lost[0]
}

// Logistic adds Σ log(1 + exp(−b_i·z_i)) to total, and replaces each score z_i
// by the derivative of its term, −b_i·σ(−b_i·z_i). The labels b_i are ±1.
func Logistic(total *Total, z, labels []float64) {
	labels = labels[:len(z):len(labels)]
	n := len(z) &^ (block - 1)
	active.logistic(total, z[:n], labels)
	if n == len(z) {
		return
	}
	lastZ, lastLabels := total.padded[0][:], total.padded[1][:]
	for k := range block {
		lastZ[k], lastLabels[k] = math.MaxFloat64, 1 // a loss of zero
	}
	copy(lastZ, z[n:])
	copy(lastLabels, labels[n:])
	active.logistic(total, lastZ, lastLabels)
	copy(z[n:], lastZ)
}

// Entropy adds −Σ [p log p + (1 − p) log(1 − p)] to total, where p = scale·|r_i|
// lies in [0, 1]. Each term has an absolute error of a few times 1e-16.
func Entropy(total *Total, r []float64, scale float64) {
	n := len(r) &^ (block - 1)
	active.entropy(total, r[:n], scale)
	last := total.padded[0][:]
	clear(last)
	copy(last, r[n:])
	active.entropy(total, last, scale)
}

// constants is what the twins and the assembly share.
type constants struct {
	sign, one, minusOne, two float64
	floor, log2e, rounder    float64
	ln2, ln2High, ln2Low     float64
	fraction, twoTo52, bias  float64
	exp                      [12]float64 // 1/k! from k = 2
	log                      [16]float64 // 2/(2k + 1) from k = 1
}

var table = constants{
	sign: math.Copysign(0, -1), one: 1, minusOne: -1, two: 2,
	// At the floor 2^k has the exponent field 0, which makes exp exactly zero.
	floor: -709, log2e: math.Log2E,
	// Adding this rounds to an integer k and leaves k + 1023 in the low bits.
	rounder: 3<<51 + 1023,
	ln2:     math.Ln2, ln2High: 0x1.62e42fep-1, ln2Low: math.Ln2 - 0x1.62e42fep-1,
	fraction: math.Float64frombits(1<<52 - 1), twoTo52: 1 << 52, bias: 1<<52 + 1023,
	exp: [...]float64{
		1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880,
		1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800,
	},
	log: [...]float64{
		2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11, 2. / 13, 2. / 15, 2. / 17,
		2. / 19, 2. / 21, 2. / 23, 2. / 25, 2. / 27, 2. / 29, 2. / 31, 2. / 33,
	},
}

// polynomial evaluates the even and the odd powers apart, which halves the
// chain of dependent operations.
func polynomial(c []float64, x float64) float64 {
	square := x * x
	even, odd := c[len(c)-2], c[len(c)-1]
	for k := len(c) - 4; k >= 0; k -= 2 {
		even, odd = math.FMA(even, square, c[k]), math.FMA(odd, square, c[k+1])
	}
	return math.FMA(odd, x, even)
}

// expNegative returns exp(a) for a ≤ 0 as 2^k·exp(f), with |f| ≤ log(2)/2.
func expNegative(a float64) float64 {
	a = max(a, table.floor)
	rounded := math.FMA(a, table.log2e, table.rounder)
	k := rounded - table.rounder
	f := math.FMA(-k, table.ln2Low, math.FMA(-k, table.ln2High, a))
	power := math.Float64frombits(math.Float64bits(rounded) << 52)
	return math.FMA(math.FMA(polynomial(table.exp[:], f), f*f, f), power, power)
}

// log1pUnit returns log(1 + t) for t in [0, 1] as 2·atanh(s), with s = t/(t + 2).
func log1pUnit(t float64) float64 {
	s := t / (t + 2)
	return float64(math.FMA(polynomial(table.log[:], s*s), s*s, 2) * s)
}

// xLogX returns p·log p for p = 2^k·(1 + t), and zero for p = 0.
func xLogX(p float64) float64 {
	bits := math.Float64bits(p)
	k := math.Float64frombits(bits>>52|math.Float64bits(table.twoTo52)) - table.bias
	t := math.Float64frombits(bits&math.Float64bits(table.fraction)|math.Float64bits(1)) - 1
	return float64(math.FMA(k, table.ln2, log1pUnit(t)) * p)
}

func logisticGo(total *Total, z, labels []float64) {
	for i, score := range z {
		margin := score * labels[i]
		t := expNegative(-math.Abs(margin))
		total.add(i%block, log1pUnit(t)-min(margin, 0))
		// The numerator of σ(−margin) is t for a positive margin, and else 1.
		z[i] = -(max(t, math.Copysign(1, -margin)) / (t + 1) * labels[i])
	}
}

func entropyGo(total *Total, r []float64, scale float64) {
	for i, v := range r {
		p := float64(math.Abs(v) * scale)
		total.add(i%block, -(xLogX(p) + xLogX(1-p)))
	}
}
