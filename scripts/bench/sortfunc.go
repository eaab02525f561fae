package main

import (
	"cmp"
	"math"
	"slices"
)

// sortFuncProx returns the SLOPE prox as one would write it on the standard
// library: sort the magnitudes, subtract the weights, and pool adjacent
// violators. It allocates nothing in a call.
func sortFuncProx(dim int, w0 float64) proxFunc {
	type entry struct {
		size  float64
		place int
	}
	type pool struct {
		sum   float64
		count int
	}
	weights, entries, room := make([]float64, dim), make([]entry, dim), make([]pool, dim)
	for j := range weights {
		weights[j] = w0 * math.Sqrt(2*math.Log(2*float64(dim)/float64(j+1)))
	}
	return func(dst, a []float64, step float64) {
		for j, v := range a {
			entries[j] = entry{math.Abs(v), j}
		}
		slices.SortFunc(entries, func(u, v entry) int { return cmp.Compare(v.size, u.size) })
		pools := room[:0]
		for j, e := range entries {
			p := pool{e.size - step*weights[j], 1}
			for k := len(pools) - 1; k >= 0 && pools[k].sum*float64(p.count) <= p.sum*float64(pools[k].count); k-- {
				p, pools = pool{p.sum + pools[k].sum, p.count + pools[k].count}, pools[:k]
			}
			pools = append(pools, p)
		}
		rest := entries
		for _, p := range pools {
			level := max(0, p.sum/float64(p.count))
			for _, e := range rest[:p.count] {
				dst[e.place] = math.Copysign(level, a[e.place])
			}
			rest = rest[p.count:]
		}
	}
}
