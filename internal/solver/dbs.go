package solver

import (
	"slices"

	"dbsbench/internal/oracle"
	"dbsbench/internal/param"
)

// adaptive is the AdaTau rule, τ = ‖y‖/(‖s‖ + ‖y‖).
const adaptive = "adaptive"

// dbsVariant is the paper's DBS on one side, with a default for τ: adaptive or
// a number. The factor's direction is v̂ = τs + (1 − τ)y, which is a member of
// the ω family that also serves a general diagonal.
func dbsVariant(name, help string, side oracle.Side, tau any) Method {
	return Method{
		Name: name, Help: help, Stepped: true, Steps: quasiNewtonSteps,
		Params: slices.Concat([]param.Spec{
			{Key: "tau", Help: "factor direction τs + (1 − τ)y", Default: tau, Range: param.Closed(0, 1), Words: []string{adaptive}},
			{Key: "omega", Help: "factor direction in the ω family; a number overrides tau", Default: "tau", Range: param.Closed(0, 1), Words: []string{"tau"}},
		}, scalingParams, quasiNewtonParams),
		Check: checkScaling,
		New: func(w *Work, eta float64, v param.Values) Stepper {
			c, omega := newScaling(w, v), omegaRule(side, v)
			return newQuasiNewton(w, eta, v, c, func(f *oracle.Factor, s, y []float64) {
				square := c.setDiagonal(f, side, s, y)
				f.SetBroyden(side, s, y, omega(square))
			})
		},
	}
}

// omegaRule returns ω as a function of the weak secant equation's α² or β².
func omegaRule(side oracle.Side, v param.Values) func(square float64) float64 {
	omega, tau := v.Float("omega"), v.Float("tau")
	if v.Word("omega") == "tau" {
		if v.Word("tau") != adaptive {
			return func(square float64) float64 { return oracle.Omega(side, tau, square) }
		}
		omega = oracle.SelfScaled
	}
	return func(float64) float64 { return omega }
}
