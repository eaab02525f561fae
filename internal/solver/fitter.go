package solver

import (
	"context"
	"math"
)

// patience is how many iterations without any progress end a fit.
const patience = 2000

// fitter keeps the best point of a fit, and sees when no better one will come.
type fitter struct {
	problem Problem
	meter   *gapMeter
	probe   Point // for an iterate that comes without its gradient
	tol     float64

	best     FitResult
	least    float64 // the least objective
	progress int     // the last iteration that lowered the gap or the objective
}

func newFitter(p Problem, tol float64) (*fitter, error) {
	meter, err := newGapMeter(p)
	if err != nil {
		return nil, err
	}
	dim := p.Loss.Dim()
	f := &fitter{problem: p, meter: meter, probe: Point{G: make([]float64, dim)}, tol: tol, least: math.Inf(1)}
	f.best.X, f.best.Gap = make([]float64, dim), math.Inf(1)
	return f, nil
}

// fit runs m until the iterations counted in f.best reach the cap.
func (f *fitter) fit(ctx context.Context, m Method, o Options) (Status, error) {
	d, err := newDriver(m, f.problem, o)
	if err != nil {
		return "", err
	}
	k, point := &f.best.K, &Point{X: d.work.start}
	status := f.test(*k, point)
	for status == "" && *k < o.Cap && ctx.Err() == nil {
		if point, status = d.step(); status != "" {
			break
		}
		// A test that costs a pass over the data is made on every tenth iterate.
		if *k++; point.HasG || *k%10 == 0 || *k == o.Cap {
			status = f.test(*k, point)
		}
	}
	f.best.add(d.work.counts)
	switch status {
	case "":
		return Cap, ctx.Err()
	case Stationary:
		return Stalled, nil
	}
	return status, nil
}

// test measures the gap at x, which is iterate k, and says whether to stop.
func (f *fitter) test(k int, x *Point) Status {
	if !x.HasG {
		f.best.Gradients++
		f.probe.X, f.probe.F = x.X, f.problem.Loss.Gradient(x.X, f.probe.G)
		x = &f.probe
	}
	b := f.meter.measure(x)
	if !finite(b.objective) {
		return Diverged
	}
	if b.objective < f.least-b.rounding {
		f.least, f.progress = b.objective, k
	}
	// F ≥ 0 bounds the gap whatever overflows, and the best point's bound on F*
	// serves a point that is clearly lower.
	gap := b.objective
	if b.gap < gap {
		gap = b.gap
	}
	if fall := f.best.Objective - b.objective - b.rounding; fall > 0 {
		gap = min(gap, max(f.best.Gap-fall, b.rounding))
	}
	if gap < f.best.Gap {
		copy(f.best.X, x.X)
		f.best.Objective, f.best.Gap, f.progress = b.objective, gap, k
	}
	switch {
	case f.best.Gap <= f.tol:
		return Converged
	case b.gap <= 2*b.rounding && f.tol < b.rounding, k-f.progress > max(patience, k/4):
		return Stalled
	}
	return ""
}
