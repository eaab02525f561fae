package penalty

import (
	"math"

	"dbsbench/internal/param"
)

var l1Kind = Kind{
	Name:   "l1",
	Help:   "the lasso, lambda·‖x‖₁",
	Params: []param.Spec{strength("lambda", "factor of the L1 norm", 1e-3)},
	New: func(_ int, v param.Values) (Penalty, error) {
		return normUnlessZero(l1{v.Float("lambda")}, v.Float("lambda")), nil
	},
}

// normUnlessZero hides the dual norm of a penalty whose factor is 0, which is
// no norm.
func normUnlessZero(h Separable, factor float64) Separable {
	if factor == 0 {
		return struct{ Separable }{h}
	}
	return h
}

// l1 is h(x) = λ‖x‖₁.
type l1 struct{ lambda float64 }

func (h l1) Value(x []float64) float64 { return h.lambda * sumAbs(x) }

func (h l1) Prox(dst, a []float64, step float64) { shrinkAll(dst, a, step*h.lambda) }

func (h l1) ProxDiagonal(dst, a, weight []float64, step float64) {
	t := step * h.lambda
	dst, weight = dst[:len(a)], weight[:len(a)]
	for i, v := range a {
		dst[i] = shrink(v, t*weight[i])
	}
}

func (h l1) DualNorm(g []float64) float64 {
	// Magnitudes order as their bits do, with NaN above all.
	var largest uint64
	for _, v := range g {
		largest = max(largest, magnitude(v))
	}
	return math.Float64frombits(largest) / h.lambda
}

func (l1) BlockSize() int { return 1 }

func (h l1) Restrict(int) Separable { return normUnlessZero(h, h.lambda) }

const signBit = 1 << 63

// magnitude returns the bits of |v|.
func magnitude(v float64) uint64 { return math.Float64bits(v) &^ signBit }

// shrink returns sign(v)·max(|v| − t, 0), never −0. It masks bits instead of
// branching, since which entries survive is unpredictable.
func shrink(v, t float64) float64 {
	excess := math.Float64bits(math.Abs(v) - t)
	dead := uint64(int64(excess-1) >> 63)
	return math.Float64frombits((excess | math.Float64bits(v)&signBit) &^ dead)
}

// shrinkAll soft-thresholds a into dst, which may be a.
func shrinkAll(dst, a []float64, t float64) {
	dst = dst[:len(a)]
	for i, v := range a {
		dst[i] = shrink(v, t)
	}
}

// sumAbs returns ‖x‖₁, in four sums so that the additions overlap.
func sumAbs(x []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4; x = x[4:] {
		s0 += math.Abs(x[0])
		s1 += math.Abs(x[1])
		s2 += math.Abs(x[2])
		s3 += math.Abs(x[3])
	}
	for _, v := range x {
		s0 += math.Abs(v)
	}
	return (s0 + s1) + (s2 + s3)
}
