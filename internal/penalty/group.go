package penalty

import (
	"math"

	"dbsbench/internal/param"
)

var groupSize = param.Spec{
	Key:   "size",
	Help:  "consecutive features in each group; the last group may be shorter",
	Range: param.Whole(1, math.MaxInt32),
}

var groupKind = Kind{
	Name:   "group",
	Help:   "the group lasso, lambda·Σ_g ‖x_g‖₂",
	Params: []param.Spec{strength("lambda", "factor of the group norms", 1e-3), groupSize},
	New: func(_ int, v param.Values) (Penalty, error) {
		return normUnlessZero(group{v.Float("lambda"), v.Int("size")}, v.Float("lambda")), nil
	},
}

// group is h(x) = λ Σ_g ‖x_g‖₂ over consecutive groups.
type group struct {
	lambda float64
	size   int
}

func (h group) Value(x []float64) float64 {
	sum := 0.0
	for lo := 0; lo < len(x); lo += h.size {
		sum += length(x[lo:min(lo+h.size, len(x))])
	}
	return h.lambda * sum
}

// Prox and ProxDiagonal also work in place, which sparseGroup relies on.
func (h group) Prox(dst, a []float64, step float64) {
	t := step * h.lambda
	for lo := 0; lo < len(a); lo += h.size {
		hi := min(lo+h.size, len(a))
		shrinkGroup(dst[lo:hi], a[lo:hi], t)
	}
}

func (h group) ProxDiagonal(dst, a, weight []float64, step float64) {
	t := step * h.lambda
	for lo := 0; lo < len(a); lo += h.size {
		hi := min(lo+h.size, len(a))
		shrinkGroup(dst[lo:hi], a[lo:hi], t*weight[lo])
	}
}

func (h group) DualNorm(g []float64) float64 {
	largest := 0.0
	for lo := 0; lo < len(g); lo += h.size {
		largest = max(largest, length(g[lo:min(lo+h.size, len(g))]))
	}
	return largest / h.lambda
}

func (h group) BlockSize() int { return h.size }

func (h group) Restrict(int) Separable { return normUnlessZero(h, h.lambda) }

// shrinkGroup writes max(0, 1 − t/‖a‖)·a to dst.
func shrinkGroup(dst, a []float64, t float64) {
	norm := length(a)
	if norm <= t {
		clear(dst)
		return
	}
	scale := 1 - t/norm
	dst = dst[:len(a)]
	for i, v := range a {
		dst[i] = scale * v
	}
}

// length returns ‖x‖₂, in two sums so that the additions overlap.
func length(x []float64) float64 {
	var even, odd float64
	i := 0
	for ; i+1 < len(x); i += 2 {
		even += float64(x[i] * x[i])
		odd += float64(x[i+1] * x[i+1])
	}
	if i < len(x) {
		even += float64(x[i] * x[i])
	}
	return math.Sqrt(even + odd)
}
