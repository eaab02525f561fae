package matrix

import "golang.org/x/sys/unix"

const hasHugePages = true

// adviseHugePages is only a hint, so a refusal does not matter.
func adviseHugePages(data []byte) { _ = unix.Madvise(data, unix.MADV_HUGEPAGE) }
