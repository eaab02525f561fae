package penalty_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"dbsbench/internal/data"
	"dbsbench/internal/loss"
	"dbsbench/internal/param"
	"dbsbench/internal/penalty"
	"dbsbench/internal/solver"
)

type call struct {
	a    []float64
	step float64
}

// recorder keeps the input of one prox call in every few.
type recorder struct {
	penalty.Penalty
	every, seen int
	calls       []call
}

func (r *recorder) Prox(dst, a []float64, step float64) {
	if r.seen++; r.seen%r.every == 0 {
		r.calls = append(r.calls, call{slices.Clone(a), step})
	}
	r.Penalty.Prox(dst, a, step)
}

// race times h and the plain prox in turn on the same calls. Each input is
// copied first, so that it is in the cache as it is in a run.
func race(b *testing.B, h penalty.Penalty, plain *plainSlope, calls []call) {
	dim := len(plain.weights)
	a, x := make([]float64, dim), make([]float64, dim)
	replay := func(prox func(dst, a []float64, step float64)) (total time.Duration) {
		for _, c := range calls {
			copy(a, c.a)
			start := time.Now()
			prox(x, a, c.step)
			total += time.Since(start)
		}
		return total
	}
	replay(h.Prox)
	replay(plain.Prox)
	var ours, theirs time.Duration
	for b.Loop() {
		ours, theirs = ours+replay(h.Prox), theirs+replay(plain.Prox)
	}
	perCall := float64(ours) / float64(b.N*len(calls))
	b.ReportMetric(perCall, "ns/op")
	b.ReportMetric(perCall/float64(dim), "ns/entry")
	b.ReportMetric(float64(theirs)/float64(ours), "times-faster")
}

// BenchmarkSlopeRun replays what real runs on an instance of slope-ar1 give the
// prox, against a prox built on slices.SortFunc.
func BenchmarkSlopeRun(b *testing.B) {
	const dim = 2000
	design := data.AR1{Rows: 10000, Features: dim, Rho: 0.99, Support: 40, TrainFraction: 0.8, Standardize: true}
	instance, err := design.Build(b.Context(), 42)
	if err != nil {
		b.Fatal(err)
	}
	f := loss.New(instance.Train.X, instance.Train.Labels, 1e-3, nil)
	for _, run := range []struct {
		method string
		every  int
	}{{"dbs-i-adatau", 13}, {"dbs-auto", 2}} {
		b.Run(run.method, func(b *testing.B) {
			h := &recorder{Penalty: build(b, "slope", dim, nil), every: run.every}
			options := solver.Options{Method: run.method, Step: 1, Cap: 400}
			if _, err := solver.Run(b.Context(), solver.Problem{Loss: f, Penalty: h}, options); err != nil {
				b.Fatal(err)
			}
			race(b, h.Penalty, &plainSlope{weights: paperWeights(dim, 2e-4)}, h.calls)
		})
	}
}

// BenchmarkSlopeScaling shows the cost of an entry as d grows, on easy and hard
// inputs. Small sizes take several inputs, lest the processor learn one.
func BenchmarkSlopeScaling(b *testing.B) {
	for _, dim := range []int{1e3, 1e4, 1e5, 1e6} {
		for _, s := range shapes(dim) {
			b.Run(fmt.Sprintf("%s/%d", s.name, dim), func(b *testing.B) {
				calls := make([]call, max(1, 1e5/dim))
				for i := range calls {
					calls[i] = call{tabulate(dim, s.at), 1}
				}
				race(b, build(b, "slope", dim, param.Values{"w0": 1e-3}), &plainSlope{weights: paperWeights(dim, 1e-3)}, calls)
			})
		}
	}
}

func BenchmarkKinds(b *testing.B) {
	const dim = 2000
	rng := rand.New(rand.NewPCG(5, 5))
	for _, kind := range penalty.Kinds() {
		settings := randomSettings(kind, rng)
		if _, grouped := settings["size"]; grouped {
			settings["size"] = 4
		}
		h, a := build(b, kind.Name, dim, settings), randomPoint(dim, rng)
		x := prox(h, a, 1)
		b.Run(kind.Name+"/prox", func(b *testing.B) {
			for b.Loop() {
				h.Prox(x, a, 1)
			}
		})
		b.Run(kind.Name+"/value", func(b *testing.B) {
			for b.Loop() {
				h.Value(x)
			}
		})
	}
}
