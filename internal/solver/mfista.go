package solver

import (
	"dbsbench/internal/kernel"
	"dbsbench/internal/param"
)

var mfistaMethod = Method{
	Name: "mfista-l", Help: "monotone FISTA with the step divided by the Lipschitz estimate",
	Stepped: true, Steps: firstOrderSteps,
	New: func(w *Work, step float64, _ param.Values) Stepper {
		m := &mfista{fista: newFISTA(w, step)}
		w.Value(m.x)
		m.objective = m.x.F + w.Penalty(m.x.X)
		return m
	},
}

// mfista is Beck and Teboulle's monotone FISTA. It keeps x when the proposal z
// is worse, and then extrapolates to y⁺ = x + t/t⁺ · (z − x).
type mfista struct {
	*fista
	objective float64 // F(x)
}

func (m *mfista) Step() (*Point, Status) {
	m.propose()
	m.w.Value(m.next)
	objective := m.next.F + m.w.Penalty(m.next.X)
	if !finite(objective) {
		return nil, Diverged
	}
	if objective <= m.objective {
		m.objective = objective
		return m.accept(), ""
	}
	t := m.advance()
	kernel.Axpby(m.y.X, 1-t/m.t, m.x.X, t/m.t, m.next.X)
	return m.x, ""
}
