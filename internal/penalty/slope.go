package penalty

import (
	"cmp"
	"math"
	"slices"

	"dbsbench/internal/fault"
	"dbsbench/internal/param"
)

var slopeKind = Kind{
	Name:   "slope",
	Help:   "the sorted L1 norm Σ_j w_j·|x|_(j), with w_j = w0·√(2 log(2d/j))",
	Params: []param.Spec{strength("w0", "factor of the weights", 2e-4)},
	New: func(dim int, v param.Values) (Penalty, error) {
		weights := make([]float64, dim)
		for j := range weights {
			weights[j] = v.Float("w0") * math.Sqrt(2*math.Log(2*float64(dim)/float64(j+1)))
		}
		return NewSlope(weights)
	},
}

type slope struct {
	weights []float64
	order   []int32
	sum     []float64
	end     []int
}

// NewSlope returns the sorted L1 norm with these weights.
func NewSlope(weights []float64) (Penalty, error) {
	for j, w := range weights {
		if !(w >= 0) || math.IsInf(w, 1) || j > 0 && w > weights[j-1] {
			return nil, fault.Inputf("SLOPE weight %d is %g: weights must be finite, at least 0 and never rise", j+1, w)
		}
	}
	n := len(weights)
	return &slope{weights, make([]int32, n), make([]float64, n), make([]int, n)}, nil
}

func (h *slope) sort(a []float64) {
	for i := range h.order {
		h.order[i] = int32(i)
	}
	slices.SortFunc(h.order, func(i, j int32) int { return cmp.Compare(magnitude(a[j]), magnitude(a[i])) })
}

func (h *slope) Value(x []float64) (sum float64) {
	h.sort(x)
	for j, i := range h.order {
		sum += h.weights[j] * math.Abs(x[i])
	}
	return sum
}

func (h *slope) DualNorm(g []float64) (norm float64) {
	h.sort(g)
	var sum, weight float64
	for j, i := range h.order {
		sum += math.Abs(g[i])
		weight += h.weights[j]
		norm = max(norm, sum/weight)
	}
	return norm
}

func (h *slope) Prox(dst, a []float64, step float64) {
	h.sort(a)
	sums, starts := h.sum[:0], h.end[:0]
	for j, i := range h.order {
		sum, start := math.Abs(a[i])-step*h.weights[j], j
		for k := len(sums) - 1; k >= 0 && sums[k]*float64(j+1-start) <= sum*float64(start-starts[k]); k-- {
			sum, start = sum+sums[k], starts[k]
			sums, starts = sums[:k], starts[:k]
		}
		sums, starts = append(sums, sum), append(starts, start)
	}
	end := len(a)
	for k := len(sums) - 1; k >= 0; k-- {
		level := max(0, sums[k]/float64(end-starts[k]))
		for _, i := range h.order[starts[k]:end] {
			dst[i] = math.Copysign(level, a[i]) + 0
		}
		end = starts[k]
	}
}
