package data

import (
	"context"

	"dbsbench/internal/matrix"
)

// Standardize gives every column mean 0 and population standard deviation 1,
// or zeros if it is constant. It works in place. A sparse matrix stays sparse.
func Standardize(s Set) Set {
	// The only error is that of the context, and this one never ends.
	switch m := s.X.(type) {
	case *matrix.Dense:
		_ = standardizeDense(context.Background(), m, &matrix.Dense{Cols: m.Cols}, 1)
	case *matrix.Sparse:
		_ = standardizeSparse(context.Background(), m, &matrix.Sparse{Cols: m.Cols, Start: []int{0}})
	}
	return s
}

// standardizeDense treats every stride-th column of both matrices, with the
// statistics of train. Threads share out columns, so each sum runs in row order.
func standardizeDense(ctx context.Context, train, test *matrix.Dense, stride int) error {
	const columnsAtATime = 256
	columns := make([]column, train.Cols/stride)
	err := spread(ctx, len(columns), columnsAtATime, func(lo, hi int) {
		part := columns[lo:hi]
		for pass := range passes {
			for i := 0; i < train.Rows && (i%1024 != 0 || ctx.Err() == nil); i++ {
				addDense(pass, part, train.Row(i)[lo*stride:], stride)
			}
			endPass(pass, part, train.Rows)
		}
	})
	if err != nil {
		return err
	}
	return eachRow(ctx, train.Rows+test.Rows, train.Cols, func(i int) {
		row := stackedRow(train, test, i)
		for j := range columns {
			row[j*stride] = columns[j].standardize(row[j*stride])
		}
	})
}

// The passes that fit a column.
const (
	sizePass = iota
	meanPass
	deviationPass
	passes
)

func (c *column) add(pass int, x float64) {
	switch pass {
	case sizePass:
		c.addSize(x)
	case meanPass:
		c.addMean(x)
	default:
		c.addDeviation(x)
	}
}

// addDense is add for a row, with the choice of pass lifted out of the loop.
func addDense(pass int, columns []column, row []float64, stride int) {
	switch pass {
	case sizePass:
		for j := range columns {
			columns[j].addSize(row[j*stride])
		}
	case meanPass:
		for j := range columns {
			columns[j].addMean(row[j*stride])
		}
	default:
		for j := range columns {
			columns[j].addDeviation(row[j*stride])
		}
	}
}

func endPass(pass int, columns []column, rows int) {
	end := [passes]func(*column, int){(*column).endSize, (*column).endMean, (*column).endDeviation}[pass]
	for j := range columns {
		end(&columns[j], rows)
	}
}

// standardizeSparse treats both matrices with the statistics of train. An
// offset that train already has makes no difference to the result.
func standardizeSparse(ctx context.Context, train, test *matrix.Sparse) error {
	columns := make([]column, train.Cols)
	for pass := range passes {
		for k, j := range train.Index {
			if k%(1<<20) == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			columns[j].add(pass, train.Value[k])
		}
		endPass(pass, columns, train.Rows)
	}
	if err := applySparse(ctx, train, columns); err != nil || test.Rows == 0 {
		return err
	}
	for j := range columns {
		columns[j].count = 0
	}
	for _, j := range test.Index {
		columns[j].count++
	}
	return applySparse(ctx, test, columns)
}

// applySparse centres a column explicitly if every row of m stores it, and
// otherwise through the offset. It drops the entries of constant columns.
func applySparse(ctx context.Context, m *matrix.Sparse, columns []column) error {
	m.Offset = nil
	for j := range columns {
		if c := &columns[j]; !c.constant() && c.count < m.Rows {
			if m.Offset == nil {
				m.Offset = make([]float64, m.Cols)
			}
			m.Offset[j] = c.offset()
		}
	}
	kept, k := 0, 0
	for i := range m.Rows {
		if i%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for ; k < m.Start[i+1]; k++ {
			switch c := &columns[m.Index[k]]; {
			case c.constant():
				continue
			case c.count == m.Rows:
				m.Value[kept] = c.standardize(m.Value[k])
			default:
				m.Value[kept] = c.scale(m.Value[k])
			}
			m.Index[kept] = m.Index[k]
			kept++
		}
		m.Start[i+1] = kept
	}
	m.Index, m.Value = m.Index[:kept], m.Value[:kept]
	return nil
}
