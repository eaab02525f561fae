package subproblem

import (
	"context"

	"dbsbench/internal/kernel"
	"dbsbench/internal/matrix"
)

// quadratic is the smooth part ½‖x − centre‖²_B, as the general methods see it.
type quadratic struct {
	*Problem
	dense  *matrix.Dense // B itself; nil to apply it through its factor
	offset []float64
}

func (p *Problem) quadratic(ctx context.Context, dense bool) (*quadratic, error) {
	dim := len(p.centre)
	q := &quadratic{Problem: p, offset: make([]float64, dim)}
	if !dense {
		return q, nil
	}
	q.dense = matrix.NewDense(dim, dim)
	for i := range dim {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := q.dense.Row(i)
		row[i] = 1
		p.factor.Solve(row, row)
		p.factor.SolveTranspose(row, row)
	}
	return q, nil
}

func (q *quadratic) Dim() int           { return len(q.centre) }
func (q *quadratic) Lipschitz() float64 { return q.top }
func (q *quadratic) Ridge() float64     { return q.top / q.Condition }

func (q *quadratic) Curvature(dst []float64) {
	for i := range dst {
		dst[i] = 1 // B is I but for a term of rank two
	}
}

// Value serves the monitoring alone, so it always uses the factor.
func (q *quadratic) Value(x []float64) float64 {
	kernel.Axpby(q.offset, 1, x, -1, q.centre)
	length := q.factor.Length(q.offset, q.offset)
	return length * length / 2
}

func (q *quadratic) Gradient(x, g []float64) float64 {
	kernel.Axpby(q.offset, 1, x, -1, q.centre)
	if q.dense == nil {
		q.factor.Solve(g, q.offset)
		q.factor.SolveTranspose(g, g)
	} else {
		for i := range g {
			g[i] = kernel.Dot(q.dense.Row(i), q.offset)
		}
	}
	return kernel.Dot(g, q.offset) / 2
}
