package main

import (
	"fmt"
	"math"
	"slices"

	"dbsbench/internal/config"
	"dbsbench/internal/penalty"
	"dbsbench/internal/solver"
)

// proxCall is the arguments of one call of a prox.
type proxCall struct {
	a    []float64
	step float64
}

type proxFunc func(dst, a []float64, step float64)

// recorder keeps every input that a run gives to the prox.
type recorder struct {
	penalty.Penalty
	calls []proxCall
}

func (r *recorder) Prox(dst, a []float64, step float64) {
	r.calls = append(r.calls, proxCall{slices.Clone(a), step})
	r.Penalty.Prox(dst, a, step)
}

// replay is the side that gives the mean time of the calls, made in their order.
// Each input is first copied, since a run hands it over in cache.
func replay(prox proxFunc, calls []proxCall) side {
	a, dst := make([]float64, len(calls[0].a)), make([]float64, len(calls[0].a))
	return func() (total float64, _ error) {
		for _, call := range calls {
			copy(a, call.a)
			total += timed(func() { prox(dst, a, call.step) })
		}
		return total / float64(len(calls)), nil
	}
}

func proxRows(b *bench) {
	b.attempt("SLOPE prox, d = 2000", func(work string) error {
		c, err := config.Load("slope-ar1")
		if err != nil {
			return err
		}
		p, err := b.newInstance(c, c.Data.Rho[0], c.Seeds[0])
		if err != nil {
			return err
		}
		baseline := sortFuncProx(p.Loss.Dim(), c.Penalty.Settings.Float("w0"))
		for _, method := range []string{"dbs-i-adatau", "dbs-auto"} {
			b.attempt(fmt.Sprintf("%s, inputs of a `%s` run", work, method), func(work string) error {
				return b.proxOnRun(work, *p, method, baseline)
			})
		}
		return nil
	})
	b.attempt("SLOPE prox, time over d log d, d = 1,000,000", b.proxGrowth)
}

func (b *bench) proxOnRun(work string, p instance, method string, baseline proxFunc) error {
	h := p.Penalty
	run := &recorder{Penalty: h}
	p.Penalty = run
	if _, err := b.toTarget(p, solver.Options{Method: method, Cap: 800}); err != nil {
		return err
	}
	ours, theirs := make([]float64, p.Loss.Dim()), make([]float64, p.Loss.Dim())
	for k := 0; k < len(run.calls); k += 10 {
		call := run.calls[k]
		h.Prox(ours, call.a, call.step)
		baseline(theirs, call.a, call.step)
		if err := agree(ours, theirs); err != nil {
			return err
		}
	}
	times, err := b.alternate(3, replay(h.Prox, run.calls), replay(baseline, run.calls))
	if err == nil {
		b.speedUp(work, times[0], "`slices.SortFunc`", times[1], atLeast(4))
	}
	return err
}

// proxGrowth uses fresh normal inputs, nearly all of which survive the threshold,
// so that neither an earlier order nor screening saves any sorting.
func (b *bench) proxGrowth(work string) error {
	const small, large = 2000, 1_000_000
	var sides []side
	for _, dim := range []int{large, small} {
		h, err := penalty.New("slope", dim, nil)
		if err != nil {
			return err
		}
		var calls []proxCall
		for k := range 2 * large / dim {
			calls = append(calls, proxCall{gaussian(uint64(k), dim, 1), 1})
		}
		sides = append(sides, replay(h.Prox, calls))
	}
	times, err := b.alternate(rounds, sides...)
	if err == nil {
		allowed := large * math.Log(large) / (small * math.Log(small))
		b.row(work, seconds(times[0]), "d = 2000: "+seconds(times[1]), times[0]/times[1]/allowed, atMost(1))
	}
	return err
}
