// Package data makes the instances that the solvers run on: AR(1) designs with
// a sparse ground truth, and LIBSVM files that are split, cut down, given noisy
// copies of their columns and standardised.
//
// An instance is a function of its settings and seed alone. Every row draws
// from a random stream of its own, and every product is rounded before it is
// added, as in float64(a*b) + c, which forbids the compiler to fuse the two.
// So the bits do not depend on the number of threads or on the processor.
package data

import (
	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"dbsbench/internal/matrix"
)

// A Set is a design matrix and one label, +1 or −1, for each of its rows.
type Set struct {
	X      matrix.Matrix
	Labels []float64
}

// An Instance is a training set and a test set, which may have no rows.
type Instance struct {
	Train, Test Set
}

// Shape describes an instance before it is built.
type Shape struct {
	Rows, TestRows, Features int
	Nonzeros                 int   // an upper bound for the training matrix; −1 if it is dense
	Bytes                    int64 // the most that Build allocates
}

// Accuracy returns the share of rows whose label is predicted by x: +1 where
// aᵀx > 0, and −1 elsewhere. It returns false for a set without rows.
func (s Set) Accuracy(x []float64) (float64, bool) {
	if len(s.Labels) == 0 {
		return 0, false
	}
	scores := make([]float64, len(s.Labels))
	switch m := s.X.(type) {
	case *matrix.Dense:
		mat.NewVecDense(m.Rows, scores).MulVec(mat.NewDense(m.Rows, m.Cols, m.Data), mat.NewVecDense(m.Cols, x))
	case *matrix.Sparse:
		addSparseProduct(scores, m, x)
	}
	right := 0
	for i, score := range scores {
		if (score > 0) == (s.Labels[i] > 0) {
			right++
		}
	}
	return float64(right) / float64(len(scores)), true
}

// addSparseProduct adds Ax to dst. Package sparse wants 64-bit indices, so rows
// are widened a few at a time.
func addSparseProduct(dst []float64, m *matrix.Sparse, x []float64) {
	const batch = 256
	var start, index []int
	for lo := 0; lo < m.Rows; lo += batch {
		hi := min(lo+batch, m.Rows)
		first, last := m.Start[lo], m.Start[hi]
		start, index = start[:0], index[:0]
		for _, s := range m.Start[lo : hi+1] {
			start = append(start, s-first)
		}
		for _, j := range m.Index[first:last] {
			index = append(index, int(j))
		}
		sparse.NewCSR(hi-lo, m.Cols, start, index, m.Value[first:last]).MulVecTo(dst[lo:hi], false, x)
	}
	if m.Offset != nil {
		floats.AddConst(-floats.Dot(m.Offset, x), dst)
	}
}
