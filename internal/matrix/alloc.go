package matrix

import "unsafe"

// NewDense returns a matrix of zeros.
func NewDense(rows, cols int) *Dense {
	return &Dense{Rows: rows, Cols: cols, Data: Make[float64](rows * cols)}
}

// Make returns n zeros. A large array is backed by huge pages where the system
// offers them, which makes it faster both to fill and to read.
func Make[T float64 | int32](n int) []T {
	data := make([]T, n)
	adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(data))), n*int(unsafe.Sizeof(data[0]))))
	return data
}
