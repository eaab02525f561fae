package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func libraryLogistic(margin float64) (loss, p float64) {
	return max(-margin, 0) + math.Log1p(math.Exp(-math.Abs(margin))), 1 / (1 + math.Exp(margin))
}

func logisticAt(margin float64) (loss, p float64) {
	var total Total
	z := []float64{margin}
	Logistic(&total, z, []float64{1})
	return total.Value(), -z[0]
}

func TestLogisticAndEntropy(t *testing.T) {
	verify(t, 4*block+1, func(s *sandbox, n int) (got, want []float64) {
		z, labels := s.floats(n), s.floats(n)
		want = make([]float64, 2)
		for i := range z {
			z[i] *= math.Pow(10, float64(s.random.IntN(5)-1))
			labels[i] = math.Copysign(1, labels[i])
			loss, p := libraryLogistic(labels[i] * z[i])
			want = append(want, -labels[i]*p)
			want[0] += loss
			if p *= 0.9; p > 1e-300 {
				want[1] -= p*math.Log(p) + (1-p)*math.Log1p(-p)
			}
		}
		var loss, entropy Total
		Logistic(&loss, z, labels)
		Entropy(&entropy, z, 0.9)
		return append([]float64{loss.Value(), entropy.Value()}, z...), want
	})
}

func TestLogisticHasSmallRelativeError(t *testing.T) {
	eachSet(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(2, 3))
		for range 20000 {
			margin := math.Copysign(700*math.Exp(-12*random.Float64()), random.NormFloat64())
			loss, p := logisticAt(margin)
			wantLoss, wantP := libraryLogistic(margin)
			if !(math.Abs(loss/wantLoss-1) < 1e-15 && math.Abs(p/wantP-1) < 1e-15) {
				t.Fatalf("margin %v: got %v and %v, want %v and %v", margin, loss, p, wantLoss, wantP)
			}
		}
	})
}

func TestLogisticAtExtremes(t *testing.T) {
	eachSet(t, func(t *testing.T) {
		for _, size := range []float64{709, 746, 1000, 1e18, 1e300} {
			if loss, p := logisticAt(size); loss != 0 || p != 0 {
				t.Errorf("margin %v: got %v and %v, want zeros", size, loss, p)
			}
			if loss, p := logisticAt(-size); loss != size || p != 1 {
				t.Errorf("margin %v: got %v and %v", -size, loss, p)
			}
		}
		if loss, p := logisticAt(math.NaN()); !math.IsNaN(loss) || !math.IsNaN(p) {
			t.Errorf("NaN gave %v and %v", loss, p)
		}
		if loss, _ := logisticAt(math.Inf(-1)); loss <= math.MaxFloat64 {
			t.Errorf("a margin of −Inf gave the loss %v", loss)
		}
	})
}

func TestEntropyOfCertaintyIsZero(t *testing.T) {
	eachSet(t, func(t *testing.T) {
		var total Total
		if Entropy(&total, []float64{0, 1, -1}, 1); total.Value() != 0 {
			t.Errorf("got %v", total.Value())
		}
	})
}

// Adding equal terms one by one rounds the same way each time, which is the
// worst case for a plain sum.
func TestTotalIsCorrectlyRounded(t *testing.T) {
	eachSet(t, func(t *testing.T) {
		const n = 30001
		var total, part Total
		Logistic(&part, slices.Repeat([]float64{0.3}, n), slices.Repeat([]float64{1}, n))
		for range 7 {
			total.Merge(&part)
		}
		if term, _ := logisticAt(0.3); total.Value() != 7*n*term {
			t.Errorf("got %v, want %v", total.Value(), 7*n*term)
		}
	})
}
