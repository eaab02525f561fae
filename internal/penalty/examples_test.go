package penalty_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"dbsbench/internal/fault"
	"dbsbench/internal/param"
	"dbsbench/internal/penalty"
)

func TestWorkedExamples(t *testing.T) {
	slope := func(weights ...float64) penalty.Penalty {
		h, err := penalty.NewSlope(weights)
		if err != nil {
			t.Fatal(err)
		}
		return h
	}
	type vector = []float64
	for name, c := range map[string]struct {
		h       penalty.Penalty
		a, prox vector
		value   float64
	}{
		"slope":               {slope(4, 3, 2, 1), vector{8, 6, 4, 2}, vector{4, 3, 2, 1}, 60},
		"slope pools":         {slope(4, 1, 1), vector{-5, 6, 0.5}, vector{-3, 3, 0}, 29.5},
		"slope equal weights": {slope(1, 1, 1, 1), vector{2, -2, 2, 0}, vector{1, -1, 1, 0}, 6},
		"slope zero weights":  {slope(1, 0, 0), vector{-0.25, 3, 0.5}, vector{-0.25, 2, 0.5}, 3},
		"l1": {build(t, "l1", 5, param.Values{"lambda": 1}),
			vector{2, -3, -1, -0.5, 0}, vector{1, -2, 0, 0, 0}, 6.5},
		"a zero group and a last group of one": {build(t, "group", 7, param.Values{"lambda": 2.5, "size": 3}),
			vector{0, 0, 0, 3, 0, -4, -5}, vector{0, 0, 0, 1.5, 0, -2, -2.5}, 25},
		"sparse group": {build(t, "Sparse-Group", 3, param.Values{"lambda": 2.5, "l1": 1, "size": 3}),
			vector{4, -5, 0}, vector{1.5, -2, 0}, 9 + 2.5*math.Sqrt(41)},
		"fused": {build(t, "fused", 4, param.Values{"lambda": 1, "l1": 0.5}),
			vector{5, 6, 0, -3}, vector{4.5, 4.5, 0, -1.5}, 17},
	} {
		if got := prox(c.h, c.a, 1); !sameBits(got, c.prox) {
			t.Errorf("%s: the prox is %v, not %v", name, got, c.prox)
		}
		if got := c.h.Value(c.a); math.Abs(got-c.value) > 1e-13 {
			t.Errorf("%s: the value is %g, not %g", name, got, c.value)
		}
	}
}

func TestRefusals(t *testing.T) {
	failure := func(_ penalty.Penalty, err error) error { return err }
	for want, err := range map[string]error{
		"must not rise":    failure(penalty.NewSlope([]float64{1, 2})),
		"weight 2 is -1":   failure(penalty.NewSlope([]float64{1, -1})),
		"weight 1 is NaN":  failure(penalty.NewSlope([]float64{math.NaN()})),
		"weight 1 is +Inf": failure(penalty.New("slope", 9, param.Values{"w0": 1e308})),
		"size is missing":  failure(penalty.New("group", 9, nil)),
		"lambda accepts":   failure(penalty.New("l1", 9, param.Values{"lambda": -1})),
		`no setting "w0"`:  failure(penalty.New("l1", 9, param.Values{"w0": 1})),
		"slope, group":     failure(penalty.New("lasso", 9, nil)),
	} {
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}

func TestZeroFactorIsNoNorm(t *testing.T) {
	for kind, settings := range map[string]param.Values{
		"slope": {"w0": 0}, "l1": {"lambda": 0}, "group": {"lambda": 0, "size": 2},
	} {
		h, a := build(t, kind, 3, settings), []float64{1, 0, -2}
		if _, ok := h.(penalty.Norm); ok || !sameBits(prox(h, a, 1), a) {
			t.Errorf("%s with a factor of 0 has a dual norm, or a prox that moves", kind)
		}
	}
}

// x denoises a exactly when each partial sum of x − a is at most t in size, is
// ±t where x steps up or down, and the last is 0.
func TestTotalVariationOptimality(t *testing.T) {
	const dim = 20000
	rng := rand.New(rand.NewPCG(3, 3))
	h := build(t, "fused", dim, param.Values{"lambda": 1, "l1": 0})
	for name, at := range map[string]func(i int) float64{
		"noise":    func(int) float64 { return rng.NormFloat64() },
		"plateaus": func(i int) float64 { return float64(i/700%5) + 0.1*rng.NormFloat64() },
		"parabola": func(i int) float64 { return float64(i*i) / (dim * dim) },
		"zigzag":   func(i int) float64 { return float64(i % 2) },
	} {
		a := tabulate(dim, at)
		for _, step := range []float64{1e-20, 1e-3, 0.3, 10, 1e3, 1e300} {
			x, sum := prox(h, a, step), 0.0
			for i := range x {
				sum += x[i] - a[i]
				miss := math.Abs(sum) - step
				if i == dim-1 {
					miss = math.Abs(sum)
				} else if jump := x[i+1] - x[i]; math.Abs(jump) > 1e-12 {
					miss = math.Abs(sum - math.Copysign(step, jump))
				}
				if !(miss <= 1e-8) {
					t.Fatalf("%s, step %g: the condition at %d fails by %g", name, step, i, miss)
				}
			}
		}
	}
}
