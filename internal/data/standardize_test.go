package data

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"dbsbench/internal/matrix"
)

func TestAwkwardColumns(t *testing.T) {
	// Each column alternates between two values, so it becomes ∓1, or 0 if they agree.
	columns := [][2]float64{
		{14.62, 14.62}, {0, 0}, {-1e300, -1e300}, {1e9 - 1, 1e9 + 1}, {0.1, math.Nextafter(0.1, 1)},
		{1e-200, 3e-200}, {0, 1e-200}, {1e200, 3e200}, {-1e200, 0},
		{-math.MaxFloat64, math.MaxFloat64}, {0, math.SmallestNonzeroFloat64},
	}
	const rows = 1000
	dense := matrix.NewDense(rows, len(columns))
	var text strings.Builder
	for i := range rows {
		fmt.Fprint(&text, "\n1")
		for j, c := range columns {
			dense.Row(i)[j] = c[i%2]
			fmt.Fprintf(&text, " %d:%v", j+1, c[i%2])
		}
	}
	for _, x := range []matrix.Matrix{dense, parse(t, text.String()).X} {
		got := explicit(Standardize(Set{X: x}).X)
		for j, c := range columns {
			for i := range 2 {
				want, tolerance := float64(2*i-1), 1e-13
				if c[0] == c[1] {
					want, tolerance = 0, 0
				}
				wantNear(t, fmt.Sprintf("%T, column %v", x, c), got.At(i, j), want, tolerance)
			}
		}
	}
}
