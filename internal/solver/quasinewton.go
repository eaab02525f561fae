package solver

import (
	"math"
	"slices"

	"dbsbench/internal/kernel"
	"dbsbench/internal/oracle"
	"dbsbench/internal/param"
)

// quasiNewtonParams are the settings that DBS and 0SR1 share. The paper gives no
// values for the three epsilons.
var quasiNewtonParams = slices.Concat([]param.Spec{
	{Key: "theta1", Help: "lower damping bound θ₁", Default: 0.01, Range: param.Open(0, 1)},
	{Key: "theta2", Help: "upper damping bound θ₂", Default: 100.0, Range: param.Above(1)},
	{Key: "eps_s", Help: "a step this short restarts the metric", Default: 1e-12, Range: param.Above(0)},
	{Key: "eps_rho", Help: "a curvature this low skips the metric", Default: 1e-12, Range: param.Above(0)},
	{Key: "eps_pg", Help: "stationarity tolerance, tested on a restart", Default: 1e-10, Range: param.Above(0)},
}, scaledProxParams)

// quasiNewton is the paper's generic DBS algorithm. Its one free part is how the
// factor is built from the damped pair.
type quasiNewton struct {
	w       *Work
	scaling *scaling
	build   func(f *oracle.Factor, s, y []float64)
	prox    *scaledProx

	eta, theta1, theta2 float64
	epsS, epsRho, epsPG float64

	factor  *oracle.Factor
	x, next *Point
	s, y    []float64
	started bool
}

func newQuasiNewton(w *Work, eta float64, v param.Values, c *scaling, build func(f *oracle.Factor, s, y []float64)) Stepper {
	m := &quasiNewton{
		w: w, scaling: c, build: build, prox: newScaledProx(w, v),
		eta: eta, theta1: v.Float("theta1"), theta2: v.Float("theta2"),
		epsS: v.Float("eps_s"), epsRho: v.Float("eps_rho"), epsPG: v.Float("eps_pg"),
		factor: oracle.NewFactor(len(w.start)), x: w.Start(), next: w.Start(), s: w.Vector(), y: w.Vector(),
	}
	w.Gradient(m.x)
	return m
}

func (m *quasiNewton) Step() (*Point, Status) {
	ss, sy, yy := m.scaling.products(m.s, m.y)
	switch {
	case !m.started:
		m.started = true
		m.scaling.plainStep(m.next, m.x, m.eta)
	case math.Sqrt(ss) <= m.epsS: // restart
		m.scaling.plainStep(m.next, m.x, m.eta)
		subtract(m.s, m.next.X, m.x.X)
		if moved, _, _ := m.scaling.products(m.s, m.y); math.Sqrt(moved)/m.eta <= m.epsPG {
			return nil, Stationary
		}
	case !finite(ss + yy):
		return nil, Diverged
	case sy <= m.epsRho*ss: // skip
		m.scaling.plainStep(m.next, m.x, m.eta)
	default:
		if gamma := damping(ss, sy, yy, m.theta1, m.theta2); gamma > 0 {
			m.scaling.damp(m.s, m.y, gamma)
		}
		m.build(m.factor, m.s, m.y)
		m.prox.step(m.next, m.x, m.factor, m.s, m.eta)
	}
	m.w.Gradient(m.next)
	subtract(m.s, m.next.X, m.x.X)
	subtract(m.y, m.next.G, m.x.G)
	kernel.Axpby(m.y, m.eta, m.y, 0, m.s)
	m.x, m.next = m.next, m.x
	return m.x, ""
}
