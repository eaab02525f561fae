package solver

import (
	"math"

	"dbsbench/internal/fault"
	"dbsbench/internal/kernel"
	"dbsbench/internal/penalty"
)

// dualLoss is a loss that knows its Fenchel dual.
type dualLoss interface {
	// Dual is the dual objective at scale times the residuals of the last
	// Gradient call.
	Dual(scale float64) float64
}

// CanCertify reports whether a problem with this penalty and ridge has a
// duality gap that we can compute.
func CanCertify(h penalty.Penalty, ridge float64) error {
	if _, ok := h.(penalty.Norm); !ok && !(ridge > 0) {
		return fault.Inputf("this penalty needs a ridge above 0: without one, the duality gap needs its dual norm, and it has none that we can compute (or its factor is 0)")
	}
	return nil
}

// gapMeter bounds F(x) − F* from above.
type gapMeter struct {
	problem Problem
	p, step []float64
}

func newGapMeter(p Problem) (*gapMeter, error) {
	if err := CanCertify(p.Penalty, p.Loss.Ridge()); err != nil {
		return nil, err
	}
	if _, ok := p.Loss.(dualLoss); !ok && !(p.Loss.Ridge() > 0) {
		return nil, fault.Inputf("this loss needs a ridge above 0 for its duality gap")
	}
	return &gapMeter{p, make([]float64, p.Loss.Dim()), make([]float64, p.Loss.Dim())}, nil
}

// bound is a duality gap.
type bound struct {
	objective float64
	gap       float64 // rounding included
	rounding  float64 // the part of gap that allows for rounding
}

// measure needs x to be where the loss last computed a gradient.
func (m *gapMeter) measure(x *Point) bound {
	h := m.problem.Penalty.Value(x.X)
	var gap, size float64
	if mu := m.problem.Loss.Ridge(); mu > 0 {
		gap, size = m.ridgeGap(x, h, mu)
	} else {
		gap, size = m.fenchelGap(x, h)
	}
	rounding := 16 * epsilon * (math.Abs(x.F) + h + size)
	return bound{x.F + h, max(gap, 0) + rounding, rounding}
}

// ridgeGap minimises the lower model that strong convexity gives. With
// p = prox_{h/μ}(x − g/μ),
//
//	F(x) − F* ≤ h(x) − h(p) − ⟨g, p − x⟩ − (μ/2)‖p − x‖².
//
// size is the magnitude of the terms that cancel.
func (m *gapMeter) ridgeGap(x *Point, h, mu float64) (gap, size float64) {
	kernel.Axpby(m.step, 1, x.X, -1/mu, x.G)
	m.problem.Penalty.Prox(m.p, m.step, 1/mu)
	subtract(m.step, m.p, x.X)
	slope, square := kernel.Dot2(m.step, x.G, m.step)
	hp := m.problem.Penalty.Value(m.p)
	return h - hp - slope - mu/2*square, hp + math.Abs(slope)
}

// fenchelGap scales the residuals until their gradient lies in the penalty's
// dual ball, which makes them feasible for the dual problem.
func (m *gapMeter) fenchelGap(x *Point, h float64) (gap, size float64) {
	scale := 1 / max(1, m.problem.Penalty.(penalty.Norm).DualNorm(x.G))
	dual := m.problem.Loss.(dualLoss).Dual(scale)
	return x.F + h - dual, math.Abs(dual)
}
