package memory

import (
	"io/fs"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

// arena is the step in which the Go runtime takes address space.
const arena = 64 << 20

func systemLimits(h heap) []limit {
	root := os.DirFS("/")
	limits := cgroupLimits(root)
	if kB, ok := field(readText(root, "proc/meminfo"), "MemAvailable:"); ok {
		limits = append(limits, limit{"the machine's free memory", kB << 10})
	}
	for i := range limits {
		limits[i].room += h.free
	}
	return append(limits, resourceLimits(root, h)...)
}

func resourceLimits(root fs.FS, h heap) []limit {
	var limits []limit
	for _, r := range []struct {
		resource    int
		name, usage string
	}{
		{unix.RLIMIT_AS, "RLIMIT_AS (ulimit -v)", "VmSize:"},
		{unix.RLIMIT_DATA, "RLIMIT_DATA (ulimit -d)", "VmData:"},
	} {
		var bound unix.Rlimit
		if unix.Getrlimit(r.resource, &bound) != nil || bound.Cur >= math.MaxInt64/2 {
			continue
		}
		kB, _ := field(readText(root, "proc/self/status"), r.usage)
		size := int64(bound.Cur)
		limits = append(limits, limit{r.name + " of " + Format(size), size - kB<<10 + h.free + h.released - arena})
	}
	return limits
}
