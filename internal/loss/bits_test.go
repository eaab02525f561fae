package loss

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"testing"

	"dbsbench/internal/matrix"
)

// Stored runs are reused across machines, so every kernel, on every processor,
// must give these bits. The other tests say that they are right; a change that
// moves them must also raise solver.Numerics.
func TestBitsAreFixed(t *testing.T) {
	const rows, cols = 1203, 157
	random := rand.New(rand.NewPCG(6, 7))
	draw := func() float64 { return float64(random.IntN(2001)-1000) / 997 }
	full, labels, x := matrix.NewDense(rows, cols), make([]float64, rows), make([]float64, cols)
	thin := &matrix.Sparse{Rows: rows, Cols: cols, Start: []int{0}}
	for j := range x {
		x[j], thin.Offset = draw(), append(thin.Offset, draw())
	}
	for i := range rows {
		labels[i] = float64(2*random.IntN(2) - 1)
		for j := range cols {
			if full.Row(i)[j] = draw(); random.IntN(4) == 0 {
				thin.Index, thin.Value = append(thin.Index, int32(j)), append(thin.Value, draw())
			}
		}
		thin.Start = append(thin.Start, len(thin.Index))
	}
	var results []float64
	for _, m := range []matrix.Matrix{full, thin} {
		l, curvature := New(m, labels, testRidge, nil), make([]float64, cols)
		l.Curvature(curvature)
		results = append(append(append(results, evaluate(l, x)...), curvature...), l.Dual(0.7), l.Lipschitz())
	}
	const want = "366dc136e680f64d"
	if got := fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, results))); got != want {
		t.Errorf("the results have the hash %s, want %s", got, want)
	}
}
