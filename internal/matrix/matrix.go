// Package matrix holds the two layouts of a design matrix A, which package
// data fills and package loss reads.
//
// A sparse matrix is centred implicitly, so that it stays sparse:
//
//	A = S − 1·offsetᵀ,   Ax = Sx − ⟨offset, x⟩·1,   Aᵀr = Sᵀr − (Σr)·offset.
package matrix

// Matrix is a *Dense or a *Sparse.
type Matrix interface {
	Dims() (rows, cols int)
}

// Dense stores rows one after another.
type Dense struct {
	Rows, Cols int
	Data       []float64
}

// Dims returns the shape.
func (m *Dense) Dims() (rows, cols int) { return m.Rows, m.Cols }

// Row returns row i without copying it.
func (m *Dense) Row(i int) []float64 { return m.Data[i*m.Cols : (i+1)*m.Cols] }

// Sparse is a compressed sparse row matrix with 32-bit column indices. Within
// a row the indices rise strictly and lie in [0, Cols).
type Sparse struct {
	Rows, Cols int
	Start      []int // row i occupies Start[i]:Start[i+1]
	Index      []int32
	Value      []float64
	Offset     []float64 // subtracted from every row; nil for none
}

// Dims returns the shape.
func (m *Sparse) Dims() (rows, cols int) { return m.Rows, m.Cols }

// Row returns the stored entries of row i without copying them.
func (m *Sparse) Row(i int) (index []int32, value []float64) {
	lo, hi := m.Start[i], m.Start[i+1]
	return m.Index[lo:hi], m.Value[lo:hi]
}

// Dense returns a copy with every entry written out and the offset subtracted.
func (m *Sparse) Dense() *Dense {
	dense := NewDense(m.Rows, m.Cols)
	for i := range m.Rows {
		row := dense.Row(i)
		index, value := m.Row(i)
		for k, j := range index {
			row[j] = value[k]
		}
		for j, offset := range m.Offset {
			row[j] -= offset
		}
	}
	return dense
}
