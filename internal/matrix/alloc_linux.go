package matrix

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

func adviseHugePages(data []float64) {
	if 8*len(data) < 2*hugePage {
		return
	}
	// The runtime starts an allocation of this size on a page. The call is
	// only a hint, so a refusal does not matter.
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&data[0])), 8*len(data)), unix.MADV_HUGEPAGE)
}
