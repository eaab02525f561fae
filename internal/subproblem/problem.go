// Package subproblem is the paper's oracle experiment: one scaled prox
//
//	min_x ½‖x − centre‖²_B + h(x),
//
// solved by the DBS oracles and by general first-order methods. B⁻¹ is the
// inverse-side AdaTau metric of the pair s = y + r·w with orthonormal y and w.
// It has α = 1, and a condition number κ with κ + 1/κ = 4r² + 2.
package subproblem

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"dbsbench/internal/kernel"
	"dbsbench/internal/oracle"
	"dbsbench/internal/penalty"
	"dbsbench/internal/solver"
)

// The paper's success rule.
const (
	maxRelativeError = 1e-5
	maxResidual      = 1e-6
)

// Problem is one subproblem with its reference solution.
type Problem struct {
	Condition float64 // of B
	// Certificate bounds the reference's error in the norm of B. Certified says
	// that this is at most 1/100 of the error that the success rule allows.
	Certificate float64
	Certified   bool

	h         penalty.Penalty
	factor    *oracle.Factor
	centre    []float64
	top       float64 // λmax(B) = 1/λmin(B⁻¹)
	reference []float64
	size      float64 // of the reference; 1 if it is zero
	a, b      []float64
}

// New draws the subproblem of this strength r and seed, and solves it to
// rounding level. The draws do not depend on r. It needs two features or more.
func New(features int, strength float64, seed int64, h penalty.Penalty) *Problem {
	rng := rand.New(rand.NewPCG(uint64(seed), 0x6f7261636c65))
	draw := func() []float64 {
		v := make([]float64, features)
		for i := range v {
			v[i] = rng.NormFloat64()
		}
		return v
	}
	y, s, centre := draw(), draw(), draw()
	floats.Scale(1/math.Sqrt(kernel.Dot(y, y)), y)
	kernel.Axpby(s, 1, s, -kernel.Dot(s, y), y)
	kernel.Axpby(s, strength/math.Sqrt(kernel.Dot(s, s)), s, 1, y)

	// B⁻¹ is [1 r; r 1+2r²] on the plane of y and w, with determinant 1 + r².
	r2 := strength * strength
	largest := 1 + r2 + strength*math.Sqrt(1+r2)
	smallest := (1 + r2) / largest
	p := &Problem{
		Condition: largest / smallest, top: 1 / smallest,
		h: h, factor: oracle.NewFactor(features), centre: centre,
		a: make([]float64, features), b: make([]float64, features),
	}
	p.factor.SetBroyden(oracle.Inverse, s, y, oracle.SelfScaled)

	o := p.load(h)
	p.Certificate = o.Secant(0, 200).Certificate
	p.reference = slices.Clone(o.Point())
	if p.size = floats.Norm(p.reference, 2); p.size == 0 {
		p.size = 1
	}
	p.Certified = p.Certificate*math.Sqrt(largest) <= maxRelativeError*p.size/100
	return p
}

// Bytes bounds the memory of a problem and one solve, with or without the dense metric.
func Bytes(features int, dense bool) int64 {
	bytes := 2 * solver.Bytes(features)
	if dense {
		bytes += 8 * int64(features) * int64(features)
	}
	return bytes
}

// load returns an oracle set to this subproblem, which reaches the penalty through h.
func (p *Problem) load(h penalty.Penalty) *oracle.Oracle {
	o := oracle.New(len(p.centre), h)
	o.Load(p.factor, p.centre, make([]float64, len(p.centre)), 1)
	return o
}

func (p *Problem) relativeError(x []float64) float64 {
	return floats.Distance(x, p.reference, 2) / p.size
}

// residual is ‖x − prox_{h/L}(x − B(x − centre)/L)‖ with L = λmax(B).
func (p *Problem) residual(x []float64) float64 {
	kernel.Axpby(p.a, 1, x, -1, p.centre)
	p.factor.Solve(p.a, p.a)
	p.factor.SolveTranspose(p.a, p.a)
	kernel.Axpby(p.a, 1, x, -1/p.top, p.a)
	p.h.Prox(p.b, p.a, 1/p.top)
	return floats.Distance(x, p.b, 2)
}
