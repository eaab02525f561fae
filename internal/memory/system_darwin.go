package memory

import "golang.org/x/sys/unix"

// macOS compresses and pages out other programs on demand, so its count of
// free pages says little. The installed memory is the bound.
func systemLimits(h heap) []limit {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return nil
	}
	return []limit{{"the machine's memory of " + Format(int64(size)), int64(size) - h.used}}
}
