package main

import (
	"fmt"
	"math/rand/v2"

	bowman "github.com/james-bowman/sparse"

	"dbsbench/internal/data"
	"dbsbench/internal/kernel"
	"dbsbench/internal/loss"
	"dbsbench/internal/matrix"
)

const ridge = 1e-3

// gaussian returns a vector without zeros, so that no pass can skip anything.
func gaussian(seed uint64, n int, scale float64) []float64 {
	random, x := rand.New(rand.NewPCG(seed, 0)), make([]float64, n)
	for j := range x {
		x[j] = scale * random.NormFloat64()
	}
	return x
}

// gradientSide returns our pass at a fixed point x, with f(x) and ⟨∇f(x), x⟩.
func (b *bench) gradientSide(set data.Set) (pass side, x, results []float64) {
	l := loss.New(set.X, set.Labels, ridge, b.pool)
	x, g := gaussian(1, l.Dim(), 0.02), make([]float64, l.Dim())
	f := l.Gradient(x, g)
	return repeated(func() { l.Gradient(x, g) }), x, []float64{f, kernel.Dot(g, x)}
}

// readSide sums the matrix with vector instructions on all threads.
func (b *bench) readSide(m *matrix.Dense) side {
	const parts = 64
	var sums [parts]float64
	return repeated(func() {
		b.pool.Run(parts, func(k int) {
			sums[k] = kernel.Sum(m.Data[k*m.Rows/parts*m.Cols : (k+1)*m.Rows/parts*m.Cols])
		})
	})
}

// ar1 returns a design like slope-ar1's whose training matrix has this shape.
func ar1(rows, cols int) data.AR1 {
	return data.AR1{Rows: (5*rows + 3) / 4, Features: cols, Rho: 0.99, Support: 40, Standardize: true}
}

func denseRows(b *bench) {
	for _, rows := range []int{8000, 57847} {
		b.attempt(fmt.Sprintf("Dense loss and gradient, %d × 2000", rows), func(work string) error {
			instance, err := ar1(rows, 2000).Build(b.ctx, 42)
			if err != nil {
				return err
			}
			m := instance.Train.X.(*matrix.Dense)
			ours, x, results := b.gradientSide(instance.Train)
			times, err := b.alternate(rounds, ours, b.readSide(m))
			if err != nil {
				return err
			}
			b.row(work, seconds(times[0]), "plain read "+seconds(times[1]), times[0]/times[1], atMost(1.25))
			return b.againstPython(work, ours, results, "NumPy", atLeast(1.8),
				words("dense", m.Rows, m.Cols, ridge), instance.Train.Labels, x, m.Data)
		})
	}
}

func sparseRows(b *bench) {
	for _, name := range []string{news, a9a} {
		b.attempt("Sparse loss and gradient, "+stem(name), func(work string) error {
			_, set, err := b.load(name, 1)
			if err != nil {
				return err
			}
			b.attempt(work, func(work string) error { return b.sparsePass(work, set) })
			return b.sparsePass(work+", standardised", data.Standardize(set))
		})
	}
}

func (b *bench) sparsePass(work string, set data.Set) error {
	m := set.X.(*matrix.Sparse)
	ours, x, results := b.gradientSide(set)
	csr := bowman.NewCSR(m.Rows, m.Cols, m.Start, convert[int](m.Index), m.Value)
	z, g := make([]float64, m.Rows), make([]float64, m.Cols)
	times, err := b.alternate(rounds, ours, repeated(func() {
		clear(z)
		clear(g)
		csr.MulVecTo(z, false, x)
		csr.MulVecTo(g, true, z)
	}))
	if err != nil {
		return err
	}
	b.speedUp(work, times[0], "james-bowman/sparse", times[1], faster)
	return b.againstPython(work, ours, results, "SciPy", atLeast(2.5),
		words("sparse", m.Rows, m.Cols, ridge, len(m.Value), len(m.Offset)),
		set.Labels, x, convert[int32](m.Start), m.Index, m.Value, m.Offset)
}

func convert[To, From int | int32](from []From) []To {
	to := make([]To, len(from))
	for k, v := range from {
		to[k] = To(v)
	}
	return to
}
