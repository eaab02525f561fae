package penalty

import (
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
		w0, weights := v.Float("w0"), make([]float64, dim)
		for j := range weights {
			weights[j] = w0 * math.Sqrt(2*math.Log(2*float64(dim)/float64(j+1)))
		}
		return NewSlope(weights)
	},
}

// slope is h(x) = Σ_j w_j |x|_(j), where |x|_(1) ≥ |x|_(2) ≥ … are the
// magnitudes in order.
type slope struct {
	weights []float64
	ranker
}

// NewSlope returns the sorted L1 norm with these weights, one for each
// coordinate. It is a Norm unless they are all 0.
func NewSlope(weights []float64) (Penalty, error) {
	for j, w := range weights {
		if !(w >= 0) || math.IsInf(w, 1) {
			return nil, fault.Inputf("SLOPE weights must be finite and not negative, but weight %d is %g", j+1, w)
		}
		if j > 0 && w > weights[j-1] {
			return nil, fault.Inputf("SLOPE weights must not rise, but weight %d is %g after %g", j+1, w, weights[j-1])
		}
	}
	h := &slope{slices.Clone(weights), newRanker(len(weights))}
	if len(weights) > 0 && weights[0] == 0 {
		return struct{ Penalty }{h}, nil
	}
	return h, nil
}

func (h *slope) Value(x []float64) float64 {
	sum := 0.0
	for j, e := range h.sorted(h.above(x, 0)) {
		sum += float64(h.weights[j] * e.size())
	}
	return sum
}

// DualNorm is the largest ratio Σ_{j≤k} |g|_(j) / Σ_{j≤k} w_j.
func (h *slope) DualNorm(g []float64) float64 {
	largest := maxAbs(g)
	if largest == 0 || !(largest <= math.MaxFloat64) {
		return largest
	}
	// An entry whose own ratio is below the first one cannot raise the maximum.
	norm := largest / h.weights[0]
	var sum, weight float64
	for j, e := range h.sorted(h.above(g, norm*h.weights[len(g)-1])) {
		sum, weight = sum+e.size(), weight+h.weights[j]
		norm = max(norm, sum/weight)
	}
	return norm
}

// Prox keeps the signs and the order of a. The magnitudes are the projection of
// |a|_(j) − step·w_j on the sequences that never rise, clipped at 0.
func (h *slope) Prox(dst, a []float64, step float64) {
	if len(a) == 0 {
		return
	}
	ranked := h.sorted(h.survivors(a, step))
	if math.IsNaN(step) || len(ranked) > 0 && math.IsNaN(ranked[0].size()) {
		fillNaN(dst)
		return
	}
	clear(dst)
	// Going up from the last positive block, the level is the largest seen.
	var level uint64
	for j := h.pool(ranked, step) - 1; j >= 0; j-- {
		e := ranked[j]
		level = max(level, e.bits)
		dst[e.place&^signBit] = math.Float64frombits(level | e.place&signBit)
	}
}

// survivors leaves out entries whose prox is surely 0. Among the n largest, one
// of at most step·w_n lies below its own threshold, as do all after it. Leaving
// those out lowers n and so raises the bar, for as long as that pays.
func (h *slope) survivors(a []float64, step float64) []entry {
	before, kept := len(a), h.above(a, step*h.weights[len(a)-1])
	for len(kept) > 0 && len(kept) < before-before/8 {
		before, kept = len(kept), keepAbove(kept, step*h.weights[len(kept)-1])
	}
	return kept
}

// pool projects by merging adjacent blocks that rise into their mean. It leaves
// a block's level in the bits of its last entry and 0 in the others, and returns
// the number of entries in positive blocks.
func (h *slope) pool(ranked []entry, step float64) int {
	weights := h.weights[:len(ranked)]
	blocks := h.entries[:len(ranked)] // at a block's last entry, place is its first
	previous := math.Inf(1)
	for j := range ranked {
		level, first := ranked[j].size()-float64(step*weights[j]), j
		for level > previous {
			earlier := int(blocks[first-1].place)
			level += float64((previous - level) * (float64(first-earlier) / float64(j+1-earlier)))
			ranked[first-1].bits = 0
			if first, previous = earlier, math.Inf(1); first > 0 {
				previous = ranked[first-1].size()
			}
		}
		ranked[j].bits, blocks[j].place, previous = math.Float64bits(level), uint64(first), level
	}
	end := len(ranked)
	for end > 0 && !(ranked[end-1].size() > 0) {
		end--
	}
	return end
}
