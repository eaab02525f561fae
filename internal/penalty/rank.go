package penalty

import (
	"math"
	"math/bits"
)

// entry is a coordinate with the bits of its magnitude, which order as the
// magnitudes do and are roughly their logarithm.
type entry struct {
	bits  uint64
	place uint64 // the index, and the sign in the top bit, which spares a read out of order
}

func (e entry) size() float64 { return math.Float64frombits(e.bits) }

// ranker sorts the large entries of a vector by falling magnitude.
//
// It deals them into buckets of equal width in their bits, with more buckets
// than entries. Coefficients spread evenly enough on that scale for one pass of
// insertion to finish the job. A bucket that proves crowded is sorted again on
// its own range, which is at most a sixteenth as wide, so the time is linear on
// any input. Nothing is kept from one call to the next but the memory.
type ranker struct {
	entries, spare []entry
	counts         []int32
}

const (
	// crowded is the farthest that insertion moves an entry.
	crowded = 16
	// cached is the most entries that are sorted in one deal. More would leave the cache.
	cached = 1 << 15
	// coarseBits keeps the ends of all buckets of a larger deal in the cache.
	coarseBits = 9
)

func newRanker(dim int) ranker {
	return ranker{make([]entry, dim), make([]entry, dim), make([]int32, 1<<bucketBits(dim))}
}

func bucketBits(entries int) int { return bits.Len(uint(min(entries, cached))) + 1 }

// above returns the entries of x larger in magnitude than floor ≥ 0, NaN
// included. Which entries pass is unpredictable, so it counts without a branch.
func (r *ranker) above(x []float64, floor float64) []entry {
	kept, n, limit := r.entries[:len(x)], 0, magnitude(floor)
	for i, v := range x {
		m := magnitude(v)
		kept[n] = entry{m, uint64(i) | math.Float64bits(v)&signBit}
		n += int((limit - m) >> 63)
	}
	return kept[:n]
}

// keepAbove filters entries in place.
func keepAbove(entries []entry, floor float64) []entry {
	n, limit := 0, magnitude(floor)
	for _, e := range entries {
		entries[n] = e
		n += int((limit - e.bits) >> 63)
	}
	return entries[:n]
}

// sorted returns the result of above or keepAbove in order, NaN first, and
// leaves its argument free for other use.
func (r *ranker) sorted(entries []entry) []entry {
	dst := r.spare[:len(entries)]
	r.sort(dst, entries)
	return dst
}

// sort moves src into dst in order.
func (r *ranker) sort(dst, src []entry) {
	least, most := uint64(math.MaxUint64), uint64(0)
	for _, e := range src {
		least, most = min(least, e.bits), max(most, e.bits)
	}
	if least >= most {
		copy(dst, src)
		return
	}
	if len(src) > cached {
		r.sortInPieces(dst, src, least, most)
		return
	}
	shift := uint(max(bits.Len64(most-least)-bucketBits(len(src)), 0))
	deal(dst, src, r.counts[:(most-least)>>shift+1], most, shift)
	for at := insert(dst, 1); at < len(dst); {
		bucket := (most - dst[at].bits) >> shift
		lo, hi := at, at+1
		for lo > 0 && (most-dst[lo-1].bits)>>shift == bucket {
			lo--
		}
		for hi < len(dst) && (most-dst[hi].bits)>>shift == bucket {
			hi++
		}
		copy(src[lo:hi], dst[lo:hi])
		r.sort(dst[lo:hi], src[lo:hi])
		at = insert(dst, hi)
	}
}

// sortInPieces deals into few buckets, and sorts each within the cache.
func (r *ranker) sortInPieces(dst, src []entry, least, most uint64) {
	var ends [1 << coarseBits]int32
	deal(dst, src, ends[:], most, uint(max(bits.Len64(most-least)-coarseBits, 0)))
	var start int32
	for _, end := range &ends {
		piece := dst[start:end]
		r.sort(piece, src[:copy(src, piece)])
		start = end
	}
}

// deal is a counting sort by bucket, (most − bits) >> shift. It leaves the
// buckets' ends in counts.
func deal(dst, src []entry, counts []int32, most uint64, shift uint) {
	shift &= 63 // spares the loops a test for long shifts
	clear(counts)
	for _, e := range src {
		counts[(most-e.bits)>>shift]++
	}
	var start int32
	for b, count := range counts {
		counts[b] = start
		start += count
	}
	for _, e := range src {
		next := &counts[(most-e.bits)>>shift]
		dst[*next] = e
		*next++
	}
}

// insert continues an insertion sort from entries[from]. It returns the index
// of the first entry that has too far to go, or the length if there is none.
func insert(entries []entry, from int) int {
	for i := from; i < len(entries); i++ {
		e := entries[i]
		if e.bits <= entries[i-1].bits {
			continue
		}
		if i > crowded && e.bits > entries[i-crowded-1].bits {
			return i
		}
		j := i
		for ; j > 0 && entries[j-1].bits < e.bits; j-- {
			entries[j] = entries[j-1]
		}
		entries[j] = e
	}
	return len(entries)
}
