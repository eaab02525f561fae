package solver

import (
	"math"
	"slices"

	"dbsbench/internal/kernel"
	"dbsbench/internal/oracle"
	"dbsbench/internal/param"
)

var sr1Method = Method{
	Name: "0sr1", Help: "Becker and Fadili's zero-memory SR1, with the damping and oracle of DBS",
	Stepped: true, Steps: quasiNewtonSteps,
	Params: slices.Concat([]param.Spec{
		{Key: "gamma", Help: "shrinks the scalar part of the metric", Default: 0.8, Range: param.Open(0, 1)},
	}, quasiNewtonParams),
	New: func(w *Work, eta float64, v param.Values) Stepper {
		gamma := v.Float("gamma")
		return newQuasiNewton(w, eta, v, newScaling(w, v), func(f *oracle.Factor, s, y []float64) {
			setSR1(f, s, y, gamma, w.scratch)
		})
	},
}

// setSR1 sets f to the square root of H = γτI + wwᵀ, where τ = sᵀy/yᵀy and
// w = r/√(rᵀy) for r = s − γτy. It drops w when r is nearly orthogonal to y.
func setSR1(f *oracle.Factor, s, y []float64, gamma float64, r []float64) {
	sy, yy := kernel.Dot2(y, s, y)
	square := gamma * sy / yy
	kernel.Axpby(r, 1, s, -square, y)
	ry, rr := kernel.Dot2(r, y, r)
	if ry <= 1e-8*math.Sqrt(rr)*math.Sqrt(yy) {
		f.SetScalar(math.Sqrt(square))
		return
	}
	kernel.Axpby(r, 1/math.Sqrt(ry), r, 0, r)
	f.SetSquareRoot(math.Sqrt(square), r)
}
