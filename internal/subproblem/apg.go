package subproblem

import (
	"math"

	"dbsbench/internal/kernel"
	"dbsbench/internal/param"
	"dbsbench/internal/solver"
)

// apg is the accelerated proximal gradient method for a known condition number
// κ, which has the constant momentum (√κ − 1)/(√κ + 1).
type apg struct {
	w          *solver.Work
	step, beta float64
	x, next, y *solver.Point
}

func apgMethod(condition float64) solver.Method {
	root := math.Sqrt(condition)
	return solver.Method{Name: "apg-sc", New: func(w *solver.Work, step float64, _ param.Values) solver.Stepper {
		return &apg{w, step / w.Lipschitz(), (root - 1) / (root + 1), w.Start(), w.Start(), w.Start()}
	}}
}

func (m *apg) Step() (*solver.Point, solver.Status) {
	m.w.Gradient(m.y)
	m.w.ProxGradient(m.next, m.y, m.step)
	kernel.Axpby(m.y.X, 1+m.beta, m.next.X, -m.beta, m.x.X)
	m.x, m.next = m.next, m.x
	return m.x, ""
}
