package data

import (
	"context"
	"slices"

	"dbsbench/internal/matrix"
)

// A selection is some columns of a matrix, in their own order.
type selection struct {
	from  *matrix.Sparse
	width int
	place []int32 // the new number of each column, or −1
}

// topColumns selects the columns with the most nonzeros in the given rows.
// Ties go to the smaller index.
func topColumns(ctx context.Context, m *matrix.Sparse, rows []int, width int) (selection, error) {
	s := selection{m, width, make([]int32, m.Cols)}
	for j := range s.place {
		s.place[j] = int32(j)
	}
	if width == m.Cols {
		return s, nil
	}
	counts := make([]int, m.Cols)
	for i, row := range rows {
		if i%256 == 0 && ctx.Err() != nil {
			return s, ctx.Err()
		}
		s.visit(row, func(j int32, _ float64) { counts[j]++ })
	}
	least, ties := cutoff(counts, width)
	next := int32(0)
	for j, count := range counts {
		s.place[j] = -1
		if count == least {
			ties--
		}
		if count > least || count == least && ties >= 0 {
			s.place[j] = next
			next++
		}
	}
	return s, nil
}

// cutoff returns the least of the n largest counts, and how many of them equal it.
func cutoff(counts []int, n int) (least, ties int) {
	histogram := make([]int, slices.Max(counts)+1)
	for _, count := range counts {
		histogram[count]++
	}
	for least = len(histogram) - 1; histogram[least] < n; least-- {
		n -= histogram[least]
	}
	return least, n
}

// visit passes on the selected entries of a row, under their new numbers.
func (s selection) visit(row int, visit func(j int32, value float64)) {
	index, value := s.from.Row(row)
	for k, j := range index {
		if s.place[j] >= 0 {
			visit(s.place[j], value[k])
		}
	}
}

// gather copies the selected entries of the given rows.
func (s selection) gather(ctx context.Context, rows []int) (*matrix.Sparse, error) {
	m := &matrix.Sparse{Rows: len(rows), Cols: s.width, Start: make([]int, len(rows)+1)}
	perRow := len(s.from.Index) / s.from.Rows
	err := eachRow(ctx, len(rows), perRow, func(i int) {
		s.visit(rows[i], func(int32, float64) { m.Start[i+1]++ })
	})
	if err != nil {
		return nil, err
	}
	for i := range rows {
		m.Start[i+1] += m.Start[i]
	}
	m.Index, m.Value = matrix.Make[int32](m.Start[m.Rows]), matrix.Make[float64](m.Start[m.Rows])
	return m, eachRow(ctx, len(rows), perRow, func(i int) {
		k := m.Start[i]
		s.visit(rows[i], func(j int32, value float64) {
			m.Index[k], m.Value[k] = j, value
			k++
		})
	})
}
