package solver

import (
	"context"
	"maps"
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
	if _, err := m.resolve(run.Settings, p.Penalty); err != nil {
		return FitResult{}, err
	}
	f, err := newFitter(p, o.Tol)
	if err != nil {
		return FitResult{}, err
	}
	fit := f.fit
	// The paper's methods stay the paper's, so only ours takes working sets.
	if m.Name == autoMethod.Name {
		if sets := newWorkingSet(f); sets != nil {
			fit = sets.fit
		}
	}
	f.best.Status, err = fit(ctx, m, run)
	f.best.Elapsed = time.Since(began)
	return f.best, err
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
