package solver

import (
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"dbsbench/internal/fault"
	"dbsbench/internal/param"
	"dbsbench/internal/penalty"
)

// DefaultMaxIter is the cap of a fit that states none.
const DefaultMaxIter = 200000

// FitOptions describes a solve to a certified accuracy.
type FitOptions struct {
	Method   string
	Settings param.Values // those left out are chosen to suit a tight tolerance
	Step     float64      // 0 means 1
	Tol      float64      // on the duality gap
	MaxIter  int          // 0 means DefaultMaxIter
}

// FitResult is the point with the least gap that a fit found. Its iteration
// count, work and time are those of the whole fit, gap tests included.
type FitResult struct {
	Result
	Gap float64 // at least F(X) − F*
}

// Fit runs a method from the origin until the duality gap is at most the
// tolerance, which is the only way to the status Converged. With the context's
// error comes the best point so far.
func Fit(ctx context.Context, p Problem, o FitOptions) (FitResult, error) {
	began := time.Now()
	m, err := find(o.Method)
	if err != nil {
		return FitResult{}, err
	}
	if !(o.Tol > 0) {
		return FitResult{}, fault.Inputf("the tolerance must be above 0, not %g", o.Tol)
	}
	run := Options{Settings: fitSettings(m, p.Penalty, o.Settings), Step: o.Step, Cap: o.MaxIter}
	if run.Cap == 0 {
		run.Cap = DefaultMaxIter
	}
	result, err := fitWhole(ctx, m, p, run, o.Tol)
	result.Elapsed = time.Since(began)
	return result, err
}

// fitSettings departs from a method's defaults where they are meant for the
// paper's targets and would stop short of a tight gap.
func fitSettings(m Method, h penalty.Penalty, given param.Values) param.Values {
	preferred := param.Values{"delta_abs": 1e-14, "cold_tol": 1e-12, "eps_s": 1e-15, "eps_pg": 1e-15}
	if _, ok := h.(penalty.Separable); ok && m.Name == autoMethod.Name {
		preferred["scaling"] = "diagonal"
	}
	settings := param.Values{}
	for _, spec := range m.Params {
		if value, ok := preferred[spec.Key]; ok {
			settings[spec.Key] = value
		}
	}
	maps.Copy(settings, given)
	return settings
}

// fitter keeps the best point of a fit, and sees when no better one will come.
type fitter struct {
	problem Problem
	meter   *gapMeter
	probe   Point // for an iterate that comes without its gradient
	tol     float64

	best      FitResult
	least     float64 // objective
	progressK int     // the last iteration that lowered the gap or the objective
	extra     int     // gradients spent on gap tests
}

func fitWhole(ctx context.Context, m Method, p Problem, o Options, tol float64) (FitResult, error) {
	d, err := newDriver(m, p, o)
	if err != nil {
		return FitResult{}, err
	}
	meter, err := newGapMeter(p)
	if err != nil {
		return FitResult{}, err
	}
	f := &fitter{problem: p, meter: meter, probe: Point{G: d.work.Vector()}, tol: tol, least: math.Inf(1)}
	f.best.X, f.best.Gap = slices.Clone(d.work.start), math.Inf(1)

	k, point := 0, &Point{X: d.work.start}
	status := f.test(k, point)
	for status == "" && k < o.Cap && ctx.Err() == nil {
		if point, status = d.step(); status != "" {
			break
		}
		// A test that costs a pass over the data is made on every tenth iterate.
		if k++; point.HasG || k%10 == 0 || k == o.Cap {
			status = f.test(k, point)
		}
	}
	switch status {
	case "":
		status, err = Cap, ctx.Err()
	case Stationary:
		status = Stalled
	}
	f.best.K, f.best.Counts, f.best.Status = k, d.work.counts, status
	f.best.Gradients += f.extra
	return f.best, err
}

// patience is how many iterations without any progress end a fit.
const patience = 2000

func (f *fitter) test(k int, x *Point) Status {
	if !x.HasG {
		f.extra++
		f.probe.X, f.probe.F = x.X, f.problem.Loss.Gradient(x.X, f.probe.G)
		x = &f.probe
	}
	b := f.meter.measure(x)
	if !finite(b.objective) {
		return Diverged
	}
	if b.objective < f.least-b.rounding {
		f.least, f.progressK = b.objective, k
	}
	// A lower objective than the best point's inherits that point's bound on F*.
	gap := f.best.Gap + (b.objective - f.best.Objective)
	if b.gap < f.best.Gap {
		f.progressK = k
	}
	if k == 0 || b.gap < gap {
		gap = b.gap
	}
	if k == 0 || gap < f.best.Gap {
		copy(f.best.X, x.X)
		f.best.Objective, f.best.Gap = b.objective, max(gap, b.rounding)
	}
	switch {
	case f.best.Gap <= f.tol:
		return Converged
	case b.gap <= 2*b.rounding && f.tol < b.rounding, k-f.progressK > max(patience, k/4):
		return Stalled
	}
	return ""
}
