package penalty

import "dbsbench/internal/param"

var sparseGroupKind = Kind{
	Name: "sparse-group",
	Help: "the sparse group lasso, lambda·Σ_g ‖x_g‖₂ + l1·‖x‖₁",
	Params: []param.Spec{
		strength("lambda", "factor of the group norms", 1e-3),
		strength("l1", "factor of the L1 norm", 1e-3),
		groupSize,
	},
	New: func(_ int, v param.Values) (Penalty, error) {
		return sparseGroup{group{v.Float("lambda"), v.Int("size")}, l1{v.Float("l1")}}, nil
	},
}

// sparseGroup is the sum of a group penalty and an L1 penalty. Shrinking a
// group keeps its signs or zeroes it, so the prox of the sum is the group's
// prox after the L1 prox.
type sparseGroup struct {
	groups  group
	entries l1
}

func (h sparseGroup) Value(x []float64) float64 { return h.groups.Value(x) + h.entries.Value(x) }

func (h sparseGroup) Prox(dst, a []float64, step float64) {
	h.entries.Prox(dst, a, step)
	h.groups.Prox(dst, dst, step)
}

func (h sparseGroup) ProxDiagonal(dst, a, weight []float64, step float64) {
	h.entries.ProxDiagonal(dst, a, weight, step)
	h.groups.ProxDiagonal(dst, dst, weight, step)
}

func (h sparseGroup) BlockSize() int { return h.groups.size }

func (h sparseGroup) Restrict(int) Separable { return h }
