package loss

import (
	"dbsbench/internal/kernel"
	"dbsbench/internal/matrix"
	"dbsbench/internal/parallel"
)

// dense reads the matrix from memory once for each pass. It goes panel by panel,
// and takes the scores of one panel while it adds the previous one, still in
// cache, to the gradient.
type dense struct {
	partition
	m       *matrix.Dense
	panel   int // rows
	support kernel.Support
}

// panelEntries makes two panels fit in a second-level cache.
const panelEntries = 1 << 13

// denseParts keeps the parts' gradients small beside the matrix.
func denseParts(rows, cols int) int {
	return countParts(rows*cols, max(rows/128, min(8, rows/16)))
}

func newDense(m *matrix.Dense) *dense {
	parts := denseParts(m.Rows, m.Cols)
	bounds := make([]int, parts+1)
	for k := range parts {
		bounds[k] = (k * m.Rows / parts) &^ (kernel.Group - 1)
	}
	bounds[parts] = m.Rows
	panel := max(kernel.Group, (panelEntries/max(m.Cols, 1))&^(2*kernel.Group-1))
	return &dense{partition{m.Cols, bounds}, m, panel, kernel.NewSupport(m.Cols)}
}

func (d *dense) begin(x []float64) { d.support.Set(x) }

func (d *dense) pass(part int, z []float64, f link, g []float64) {
	a := d.m.Data[d.bounds[part]*d.cols:]
	clear(g)
	behind := 0
	for lo := 0; lo < len(z); lo += d.panel {
		hi := min(lo+d.panel, len(z))
		if g == nil {
			kernel.Scores(z[lo:hi], a[lo*d.cols:], &d.support)
		} else {
			kernel.ScoresAndUpdate(z[lo:hi], a[lo*d.cols:], &d.support, g, a[behind*d.cols:], z[behind:lo])
		}
		f.apply(z, lo, hi)
		behind = lo
	}
	kernel.Update(g, a[behind*d.cols:], z[behind:])
}

func (d *dense) finish([]float64) {}

func (d *dense) addSquares(dst []float64) {
	for i := range d.m.Rows {
		for j, v := range d.m.Row(i) {
			dst[j] += float64(v * v)
		}
	}
}

func (d *dense) restrict(cols []int, pool *parallel.Pool) layout {
	sub := matrix.NewDense(d.m.Rows, len(cols))
	pool.Run(d.parts(), func(part int) {
		for i := d.bounds[part]; i < d.bounds[part+1]; i++ {
			from, to := d.m.Row(i), sub.Row(i)
			for k, j := range cols {
				to[k] = from[j]
			}
		}
	})
	return newDense(sub)
}
