package loss

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"dbsbench/internal/parallel"
)

// BenchmarkDenseBesideGonum times one loss-and-gradient pass and gonum's two
// products in turn, and reports the medians and their ratio.
func BenchmarkDenseBesideGonum(b *testing.B) {
	p := design{rows: 8000, cols: 2000}.build()
	pool := parallel.New(runtime.GOMAXPROCS(0))
	defer pool.Close()
	l := New(p.m, p.labels, testRidge, pool)
	x, g := normal(rand.New(rand.NewPCG(1, 2)), l.Dim(), 0.02), make([]float64, l.Dim())
	var z, product mat.VecDense
	var ours, theirs []time.Duration
	for b.Loop() {
		ours = appendTimes(ours, func() { l.Gradient(x, g) })
		theirs = appendTimes(theirs, func() {
			z.MulVec(p.twin, mat.NewVecDense(len(x), x))
			product.MulVec(p.twin.T(), &z)
		})
	}
	b.ReportMetric(medianNanoseconds(ours), "ns/op")
	b.ReportMetric(medianNanoseconds(theirs), "gonum-ns/op")
	b.ReportMetric(medianNanoseconds(theirs)/medianNanoseconds(ours), "times-as-fast")
}

// appendTimes runs work several times in a row, as a solver would.
func appendTimes(times []time.Duration, work func()) []time.Duration {
	for range 5 {
		begin := time.Now()
		work()
		times = append(times, time.Since(begin))
	}
	return times
}

func medianNanoseconds(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2])
}
