package matrix

// NewDense returns a matrix of zeros. A large one is backed by huge pages where
// the system offers them, since every pass reads all of it.
func NewDense(rows, cols int) *Dense {
	data := make([]float64, rows*cols)
	adviseHugePages(data)
	return &Dense{Rows: rows, Cols: cols, Data: data}
}
