package kernel

import (
	"math"
	"unsafe"
)

// The dense routines take a row-major matrix four rows at a time, so that x and
// g are loaded once for four rows. A stride of zero repeats a single row.

// Group is the number of rows that the dense routines take together.
const Group = 4

type quad = [Group]float64

// Support is a vector with a list of the cache lines in which it is not zero.
type Support struct {
	x      []float64
	blocks []int32
}

// NewSupport returns room for vectors of length dim.
func NewSupport(dim int) Support { return Support{blocks: make([]int32, 0, dim/block)} }

// Set makes s describe x, which it does not copy.
func (s *Support) Set(x []float64) {
	s.x, s.blocks = x, s.blocks[:0]
	for j := 0; j+block <= len(x); j += block {
		var bits uint64
		for _, v := range x[j : j+block] {
			bits |= math.Float64bits(v)
		}
		if bits<<1 != 0 {
			s.blocks = append(s.blocks, int32(j))
		}
	}
}

// Scores sets z = Ax for the len(z) rows of a. It does not read the parts of a
// that meet only zeros; for finite a, that changes no result.
func Scores(z, a []float64, s *Support) {
	d := len(s.x)
	a = a[: len(z)*d : len(a)]
	if d == 0 {
		clear(z)
		return
	}
	for i := 0; i < len(z); {
		rows, stride := nextGroup(len(z)-i, d)
		sums := active.scores(&a[i*d], stride, s.x, s.blocks)
		scoresTail(&sums, a[i*d:], stride, s.x)
		i += copy(z[i:], sums[:rows])
	}
}

// Update adds Aᵀr to g for the len(r) rows of a.
func Update(g, a, r []float64) {
	d := len(g)
	a = a[: len(r)*d : len(a)]
	for i := 0; i*d < len(a); {
		rows, stride := nextGroup(len(r)-i, d)
		var weights quad
		copy(weights[:rows], r[i:])
		active.update(&a[i*d], stride, g[:d&^(block-1)], weights)
		updateTail(g, a[i*d:], stride, &weights)
		i += rows
	}
}

// ScoresAndUpdate gives the results of Scores(z, a, s) and Update(g, behind, r).
// It does both in one loop, so that the arithmetic on behind, which is in cache,
// is hidden by the wait for a.
func ScoresAndUpdate(z, a []float64, s *Support, g, behind, r []float64) {
	d := len(s.x)
	a, behind, g = a[:len(z)*d:len(a)], behind[:len(r)*d:len(behind)], g[:d:len(g)]
	both := min(len(z), len(r)) &^ (Group - 1)
	for i := 0; i < both && d > 0; i += Group {
		sums := active.fused(&a[i*d], d, s.x[:d&^(block-1)], &behind[i*d], g, quad(r[i:]))
		scoresTail(&sums, a[i*d:], d, s.x)
		updateTail(g, behind[i*d:], d, (*quad)(r[i:]))
		*(*quad)(z[i:]) = sums
	}
	Scores(z[both:], a[both*d:], s)
	Update(g, behind[both*d:], r[both:])
}

func nextGroup(left, d int) (rows, stride int) {
	if left < Group {
		return 1, 0
	}
	return Group, d
}

// scoresTail adds the columns after the last whole block.
func scoresTail(sums *quad, a []float64, stride int, x []float64) {
	for j := len(x) &^ (block - 1); j < len(x); j++ {
		sums[0] += float64(a[j] * x[j])
		sums[1] += float64(a[stride+j] * x[j])
		sums[2] += float64(a[2*stride+j] * x[j])
		sums[3] += float64(a[3*stride+j] * x[j])
	}
}

// updateTail updates the columns after the last whole block.
func updateTail(g, a []float64, stride int, r *quad) {
	for j := len(g) &^ (block - 1); j < len(g); j++ {
		g[j] += float64(r[0]*a[j]) + float64(r[1]*a[stride+j]) + float64(r[2]*a[2*stride+j]) + float64(r[3]*a[3*stride+j])
	}
}

func rowOf(a *float64, stride, i, length int) []float64 {
	return unsafe.Slice(a, i*stride+length)[i*stride:]
}

func addBlock(lanes, a, x *[block]float64) {
	for k := range lanes {
		lanes[k] = math.FMA(a[k], x[k], lanes[k])
	}
}

func scoresGo(a *float64, stride int, x []float64, blocks []int32) (z quad) {
	for i := range z {
		var lanes [block]float64
		row := rowOf(a, stride, i, len(x))
		for _, j := range blocks {
			addBlock(&lanes, (*[block]float64)(row[j:]), (*[block]float64)(x[j:]))
		}
		z[i] = fold(lanes[:])
	}
	return z
}

func updateGo(a *float64, stride int, g []float64, r quad) {
	n := len(g)
	a0, a1, a2, a3 := rowOf(a, stride, 0, n), rowOf(a, stride, 1, n), rowOf(a, stride, 2, n), rowOf(a, stride, 3, n)
	for j, v := range g {
		g[j] = math.FMA(r[3], a3[j], math.FMA(r[2], a2[j], math.FMA(r[1], a1[j], math.FMA(r[0], a0[j], v))))
	}
}

func fusedGo(a *float64, stride int, x []float64, behind *float64, g []float64, r quad) (z quad) {
	updateGo(behind, stride, g[:len(x)], r)
	for i := range z {
		var lanes [block]float64
		row := rowOf(a, stride, i, len(x))
		for j := 0; j < len(x); j += block {
			addBlock(&lanes, (*[block]float64)(row[j:]), (*[block]float64)(x[j:]))
		}
		z[i] = fold(lanes[:])
	}
	return z
}
