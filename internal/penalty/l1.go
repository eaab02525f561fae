package penalty

import "dbsbench/internal/param"

var l1Kind = Kind{
	Name:   "l1",
	Help:   "the lasso, lambda·‖x‖₁",
	Params: []param.Spec{strength("lambda", "factor of the L1 norm", 1e-3)},
	New: func(_ int, v param.Values) (Penalty, error) {
		return normUnlessZero(l1{v.Float("lambda")}, v.Float("lambda")), nil
	},
}

// l1 is h(x) = λ‖x‖₁.
type l1 struct{ lambda float64 }

func (h l1) Value(x []float64) float64 { return h.lambda * sumAbs(x) }

func (h l1) Prox(dst, a []float64, step float64) { shrinkAll(dst, a, float64(step*h.lambda)) }

func (h l1) ProxDiagonal(dst, a, weight []float64, step float64) {
	t := step * h.lambda
	dst, weight = dst[:len(a)], weight[:len(a)]
	for i, v := range a {
		dst[i] = shrink(v, float64(t*weight[i]))
	}
}

func (h l1) DualNorm(g []float64) float64 { return maxAbs(g) / h.lambda }

func (l1) BlockSize() int { return 1 }

func (h l1) Restrict(int) Separable { return normUnlessZero(h, h.lambda) }
