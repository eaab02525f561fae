package solver

import (
	"dbsbench/internal/kernel"
	"dbsbench/internal/param"
)

var restartMethod = Method{
	Name: "fista-restart", Help: "FISTA-L with gradient restart",
	Stepped: true, Steps: firstOrderSteps,
	New: func(w *Work, step float64, _ param.Values) Stepper {
		return &restart{newFISTA(w, step), w.Vector(), w.Vector()}
	},
}

// restart is FISTA that drops its momentum whenever ⟨y − x⁺, x⁺ − x⟩ > 0, that
// is, when the momentum points uphill (O'Donoghue and Candès).
type restart struct {
	*fista
	uphill, moved []float64
}

func (m *restart) Step() (*Point, Status) {
	m.propose()
	subtract(m.uphill, m.y.X, m.next.X)
	subtract(m.moved, m.next.X, m.x.X)
	if kernel.Dot(m.uphill, m.moved) > 0 {
		m.t = 1
	}
	return m.accept(), ""
}
