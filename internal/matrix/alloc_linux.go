package matrix

import "golang.org/x/sys/unix"

const hugePage = 2 << 20

func adviseHugePages(data []byte) {
	if len(data) < 2*hugePage {
		return
	}
	// The runtime starts an allocation of this size on a page. The call is
	// only a hint, so a refusal does not matter.
	_ = unix.Madvise(data, unix.MADV_HUGEPAGE)
}
