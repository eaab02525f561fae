package matrix

import (
	"slices"
	"testing"
	"unsafe"
)

func TestMake(t *testing.T) {
	for _, n := range []int{0, 1, leastHuge/4 - 1, leastHuge / 4, hugePage / 4, hugePage/4 + 1} {
		data := Make[int32](n)
		if len(data) != n || cap(data) != n || !slices.Equal(data, make([]int32, n)) {
			t.Errorf("asked for %d zeros, and got length %d and capacity %d", n, len(data), cap(data))
		}
		if hasHugePages && 4*n >= leastHuge && uintptr(unsafe.Pointer(&data[0]))%hugePage != 0 {
			t.Errorf("%d elements do not start on a huge page", n)
		}
	}
}

func TestDenseSubtractsOffset(t *testing.T) {
	m := Sparse{Rows: 2, Cols: 3, Start: []int{0, 2, 2}, Index: []int32{0, 2}, Value: []float64{5, 7}, Offset: []float64{1, 2, 0}}
	if got, want := m.Dense().Data, []float64{4, -2, 7, -1, -2, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
