// Package kernel holds the vector routines.
package kernel

// Name returns the instruction set in use.
func Name() string { return "go" }

// Check reports whether DBSBENCH_KERNEL can be honoured.
func Check() error { return nil }

// Dot returns ⟨x, y⟩.
func Dot(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// Dot2 returns ⟨x, y⟩ and ⟨x, z⟩.
func Dot2(x, y, z []float64) (xy, xz float64) { return Dot(x, y), Dot(x, z) }

// Axpby sets dst = a·x + b·y.
func Axpby(dst []float64, a float64, x []float64, b float64, y []float64) {
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

// Combine sets dst = x + a·y + b·z.
func Combine(dst, x []float64, a float64, y []float64, b float64, z []float64) {
	for i := range dst {
		dst[i] = x[i] + a*y[i] + b*z[i]
	}
}
