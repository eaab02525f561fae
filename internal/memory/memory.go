// Package memory tells how much more this process may allocate, so that work
// which cannot fit is refused before it starts rather than killed half-way.
//
// The answer is the least room left under any limit that applies: the
// machine's memory, control groups, resource limits and GOMEMLIMIT.
package memory

import (
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"

	"dbsbench/internal/fault"
)

// negligible is a request too small to be worth asking the system about.
const negligible = 4 << 20

// A limit is one bound on allocation and the room left under it.
type limit struct {
	name string
	room int64
}

// Available returns the bytes that can still be allocated, or math.MaxInt64
// if no limit is known.
func Available() int64 { return tightest().room }

// Check returns an input error, which names the limit that binds, if what
// cannot have that many more bytes. A negative size counts as an overflow.
func Check(what string, bytes int64) error {
	if bytes < 0 {
		bytes = math.MaxInt64
	}
	if bytes <= negligible || bytes <= Available() {
		return nil
	}
	// Garbage counts as used until it is collected.
	debug.FreeOSMemory()
	l := tightest()
	if bytes <= l.room {
		return nil
	}
	return fault.Inputf("%s needs %s of memory, but only %s is available (limit: %s)",
		what, Format(bytes), Format(l.room), l.name)
}

// Bytes converts a size computed in floating point, where products of
// dimensions cannot wrap round, and saturates at math.MaxInt64.
func Bytes(size float64) int64 {
	if size >= math.MaxInt64 {
		return math.MaxInt64
	}
	return int64(size)
}

// Format writes a size in decimal units, such as "1.5 GB".
func Format(bytes int64) string {
	if bytes < 1000 {
		return fmt.Sprintf("%d B", bytes)
	}
	size, units := float64(bytes)/1000, "kMGTPE"
	for size >= 999.5 {
		size, units = size/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %cB", size, units[0])
}

func tightest() limit {
	h := readHeap()
	least := limit{"none", math.MaxInt64}
	if soft := debug.SetMemoryLimit(-1); soft != math.MaxInt64 {
		least = limit{"GOMEMLIMIT of " + Format(soft), soft - h.used}
	}
	for _, l := range systemLimits(h) {
		if l.room < least.room {
			least = l
		}
	}
	least.room = max(least.room, 0)
	return least
}

// heap is the Go runtime's account of its memory. The system counts free pages
// as used, and released ones as address space, though both can be reused.
type heap struct{ used, free, released int64 }

func readHeap() heap {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	h := heap{free: int64(samples[1].Value.Uint64()), released: int64(samples[2].Value.Uint64())}
	h.used = int64(samples[0].Value.Uint64()) - h.free - h.released
	return h
}
