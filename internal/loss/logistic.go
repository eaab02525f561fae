// Package loss evaluates the mean logistic loss with a ridge.
package loss

import (
	"math"

	"dbsbench/internal/kernel"
	"dbsbench/internal/matrix"
	"dbsbench/internal/parallel"
)

// Logistic is the loss on one data set.
type Logistic struct {
	m          matrix.Matrix
	labels     []float64
	ridge      float64
	rows, cols int
	z, p       []float64
}

// New returns the loss of m with labels ±1.
func New(m matrix.Matrix, labels []float64, ridge float64, _ *parallel.Pool) *Logistic {
	rows, cols := m.Dims()
	return &Logistic{m, labels, ridge, rows, cols, make([]float64, rows), make([]float64, rows)}
}

// Bytes returns what New allocates.
func Bytes(rows, cols, nonzeros int) int64 { return 16 * int64(rows+cols+max(nonzeros, 0)) }

// Dim returns the number of features.
func (l *Logistic) Dim() int { return l.cols }

// Ridge returns the ridge.
func (l *Logistic) Ridge() float64 { return l.ridge }

func (l *Logistic) forward(x []float64) {
	switch m := l.m.(type) {
	case *matrix.Dense:
		for i := range l.z {
			l.z[i] = kernel.Dot(m.Row(i), x)
		}
	case *matrix.Sparse:
		shift := kernel.Dot(m.Offset, x)
		for i := range l.z {
			index, value := m.Row(i)
			sum := -shift
			for k, j := range index {
				sum += value[k] * x[j]
			}
			l.z[i] = sum
		}
	}
}

func (l *Logistic) backward(g []float64) {
	clear(g)
	switch m := l.m.(type) {
	case *matrix.Dense:
		for i, r := range l.z {
			kernel.Axpby(g, 1, g, r, m.Row(i))
		}
	case *matrix.Sparse:
		total := 0.0
		for i, r := range l.z {
			total += r
			index, value := m.Row(i)
			for k, j := range index {
				g[j] += value[k] * r
			}
		}
		for j, o := range m.Offset {
			g[j] -= total * o
		}
	}
}

// Value returns f(x).
func (l *Logistic) Value(x []float64) float64 {
	l.forward(x)
	var sum, lost float64
	for i, z := range l.z {
		z *= l.labels[i]
		term := max(-z, 0) + math.Log1p(math.Exp(-math.Abs(z))) - lost
		next := sum + term
		lost, sum = next-sum-term, next
	}
	return sum/float64(l.rows) + l.ridge/2*kernel.Dot(x, x)
}

// Gradient writes ∇f(x) to g and returns f(x).
func (l *Logistic) Gradient(x, g []float64) float64 {
	f := l.Value(x)
	for i, z := range l.z {
		l.p[i] = 1 / (1 + math.Exp(z*l.labels[i]))
		l.z[i] = -l.labels[i] * l.p[i]
	}
	l.backward(g)
	kernel.Axpby(g, 1/float64(l.rows), g, l.ridge, x)
	return f
}

// Lipschitz estimates λmax(AᵀA)/(4n) + ridge.
func (l *Logistic) Lipschitz() float64 {
	v := make([]float64, l.cols)
	for j := range v {
		v[j] = math.Sin(float64(j*j + 1))
	}
	norm := math.Sqrt(kernel.Dot(v, v))
	for range 30 {
		kernel.Axpby(v, 1/norm, v, 0, v)
		l.forward(v)
		l.backward(v)
		if norm = math.Sqrt(kernel.Dot(v, v)); norm < 1e-12 {
			break
		}
	}
	return norm/float64(4*l.rows) + l.ridge
}

// Curvature writes diag(AᵀA)/(4n) + ridge to dst.
func (l *Logistic) Curvature(dst []float64) {
	clear(dst)
	switch m := l.m.(type) {
	case *matrix.Dense:
		for k, v := range m.Data {
			dst[k%l.cols] += v * v
		}
	case *matrix.Sparse:
		for j, o := range m.Offset {
			dst[j] = float64(l.rows) * o * o
		}
		for k, j := range m.Index {
			dst[j] += m.Value[k] * m.Value[k]
			if m.Offset != nil {
				dst[j] -= 2 * m.Value[k] * m.Offset[j]
			}
		}
	}
	for j := range dst {
		dst[j] = dst[j]/float64(4*l.rows) + l.ridge
	}
}

// Dual returns the mean entropy of the scaled probabilities of the last Gradient call.
func (l *Logistic) Dual(scale float64) (sum float64) {
	for _, p := range l.p {
		if p *= scale; p > 0 && p < 1 {
			sum -= p*math.Log(p) + (1-p)*math.Log1p(-p)
		}
	}
	return sum / float64(l.rows)
}

// Restrict returns the loss on the given rising columns.
func (l *Logistic) Restrict(cols []int) *Logistic {
	if m, ok := l.m.(*matrix.Dense); ok {
		sub := matrix.NewDense(l.rows, len(cols))
		for i := range l.rows {
			for k, j := range cols {
				sub.Row(i)[k] = m.Row(i)[j]
			}
		}
		return New(sub, l.labels, l.ridge, nil)
	}
	m := l.m.(*matrix.Sparse)
	sub := &matrix.Sparse{Rows: l.rows, Cols: len(cols), Start: []int{0}}
	place := make([]int32, l.cols)
	for k, j := range cols {
		place[j] = int32(k + 1)
		if m.Offset != nil {
			sub.Offset = append(sub.Offset, m.Offset[j])
		}
	}
	for i := range l.rows {
		index, value := m.Row(i)
		for k, j := range index {
			if place[j] > 0 {
				sub.Index, sub.Value = append(sub.Index, place[j]-1), append(sub.Value, value[k])
			}
		}
		sub.Start = append(sub.Start, len(sub.Index))
	}
	return New(sub, l.labels, l.ridge, nil)
}
