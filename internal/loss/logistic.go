// Package loss evaluates the smooth part of the objective, the mean logistic
// loss with a ridge μ, for rows a_i and labels b_i = ±1:
//
//	f(x) = (1/n) Σ log(1 + exp(−b_i a_iᵀx)) + (μ/2)‖x‖²,
//	∇f(x) = Aᵀr/n + μx,   r_i = −b_i σ(−b_i a_iᵀx).
//
// The rows are cut into parts by the data alone. Each part has its own sums, and
// these are added in a fixed order, so no result depends on the threads.
package loss

import (
	"math"
	"math/rand/v2"

	"dbsbench/internal/kernel"
	"dbsbench/internal/matrix"
	"dbsbench/internal/parallel"
)

// Logistic is the loss on one data set. One goroutine uses it at a time.
type Logistic struct {
	*sweeper
	labels    []float64
	ordered   []float64 // the labels as the passes take them
	ridge     float64
	residuals []float64 // r at the last Gradient call
	scratch   []float64 // as long, for the passes that must leave r alone
}

// New returns the loss on m, which must have rows and must not change
// afterwards. The pool may be nil.
func New(m matrix.Matrix, labels []float64, ridge float64, pool *parallel.Pool) *Logistic {
	return newLogistic(newLayout(m, pool), labels, ridge, pool)
}

func newLogistic(a layout, labels []float64, ridge float64, pool *parallel.Pool) *Logistic {
	rows := a.shape().rows()
	if len(labels) != rows {
		panic("loss: the number of labels differs from the number of rows")
	}
	return &Logistic{
		sweeper: newSweeper(a, pool), labels: labels, ordered: a.order(labels), ridge: ridge,
		residuals: make([]float64, rows), scratch: make([]float64, rows),
	}
}

// Dim returns the number of features.
func (l *Logistic) Dim() int { return l.cols }

// Ridge returns μ.
func (l *Logistic) Ridge() float64 { return l.ridge }

// Value returns f(x), bit for bit as Gradient does.
func (l *Logistic) Value(x []float64) float64 {
	return l.objective(l.sweep(x, l.scratch, l.ordered, nil), x)
}

// Gradient writes ∇f(x) to g, which must not overlap x, and returns f(x).
func (l *Logistic) Gradient(x, g []float64) float64 {
	sum := l.sweep(x, l.residuals, l.ordered, g)
	kernel.Axpby(g, 1/float64(l.rows()), g, l.ridge, x)
	return l.objective(sum, x)
}

// objective takes ‖x‖² even without a ridge, so that a NaN in x always shows.
func (l *Logistic) objective(sum float64, x []float64) float64 {
	return sum/float64(l.rows()) + float64(l.ridge/2*kernel.Dot(x, x))
}

// Dual returns −(1/n) Σ [p_i log p_i + (1 − p_i) log(1 − p_i)], the value of the
// Fenchel dual at p_i = scale·σ(−b_i a_iᵀx). Here x is the point of the last
// Gradient call, and scale lies in [0, 1].
func (l *Logistic) Dual(scale float64) float64 {
	total := &l.totals[0]
	*total = kernel.Total{}
	kernel.Entropy(total, l.residuals, scale)
	return total.Value() / float64(l.rows())
}

// Lipschitz returns the paper's estimate of λmax(AᵀA)/(4n) + μ, by 30 power
// iterations from a fixed start. It approaches the true constant from below.
func (l *Logistic) Lipschitz() float64 {
	const iterations, vanished = 30, 1e-12
	v, product := make([]float64, l.cols), make([]float64, l.cols)
	random := rand.New(rand.NewPCG(0, 0))
	for j := range product {
		product[j] = float64(random.Float64()) - 0.5
	}
	norm := math.Sqrt(kernel.Dot(product, product))
	for k := 0; k < iterations && norm >= vanished; k++ {
		kernel.Axpby(v, 1/norm, product, 0, product)
		l.sweep(v, l.scratch, nil, product)
		norm = math.Sqrt(kernel.Dot(product, product))
	}
	return norm/float64(4*l.rows()) + l.ridge
}

// Curvature writes diag(AᵀA)/(4n) + μ to dst, which is the diagonal of the
// Hessian at zero and bounds it everywhere.
func (l *Logistic) Curvature(dst []float64) {
	clear(dst)
	l.a.addSquares(dst)
	for j := range dst {
		dst[j] = dst[j]/float64(4*l.rows()) + l.ridge
	}
}

// Sparse reports whether the matrix is held sparse, so that Restrict copies no
// entries.
func (l *Logistic) Sparse() bool {
	_, ok := l.a.(*sparse)
	return ok
}

// Restrict returns the loss on the given rising columns alone. It shares the
// entries of a sparse matrix and copies those of a dense one.
func (l *Logistic) Restrict(cols []int) *Logistic {
	return newLogistic(l.a.restrict(cols, l.pool), l.labels, l.ridge, l.pool)
}
