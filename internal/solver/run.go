package solver

import (
	"context"
	"math"
	"slices"
	"time"

	"dbsbench/internal/fault"
	"dbsbench/internal/param"
)

// Options describes one run.
type Options struct {
	Method   string
	Settings param.Values // those left out take their defaults
	Step     float64      // 0 means 1
	Cap      int          // the most iterations
	Start    []float64    // nil means the origin
	// Observe, if set, sees every finite iterate from x₀ on, off the clock. It
	// ends the run by returning a status.
	Observe func(Iterate) Status
}

// Run runs the named method. The error is a bad option or the context's; with
// the latter comes the last iterate.
func Run(ctx context.Context, p Problem, o Options) (Result, error) {
	m, err := find(o.Method)
	if err != nil {
		return Result{}, err
	}
	return m.Run(ctx, p, o)
}

// Run runs m, whatever method o names.
func (m Method) Run(ctx context.Context, p Problem, o Options) (Result, error) {
	d, err := newDriver(m, p, o)
	if err != nil {
		return Result{}, err
	}
	now := Iterate{X: slices.Clone(d.work.start)}
	now.Objective = p.Loss.Value(now.X) + p.Penalty.Value(now.X)
	if !finite(now.Objective) {
		return Result{now, Diverged}, nil
	}
	for {
		if o.Observe != nil {
			if status := o.Observe(now); status != "" {
				return Result{now, status}, nil
			}
		}
		if now.K >= o.Cap {
			return Result{now, Cap}, nil
		}
		if err := ctx.Err(); err != nil {
			return Result{Iterate: now}, err
		}
		point, status := d.step()
		if status != "" {
			return Result{now, status}, nil
		}
		f := point.F
		if !point.HasF {
			f = p.Loss.Value(point.X)
		}
		objective := f + p.Penalty.Value(point.X)
		if !finite(objective) {
			return Result{now, Diverged}, nil
		}
		copy(now.X, point.X)
		now = Iterate{now.K + 1, now.X, objective, d.elapsed, d.work.counts}
	}
}

// driver times a method's steps. The first step includes its set-up.
type driver struct {
	work    Work
	start   func() Stepper
	stepper Stepper
	elapsed time.Duration
}

func newDriver(m Method, p Problem, o Options) (*driver, error) {
	settings, err := m.resolve(o.Settings, p.Penalty)
	if err != nil {
		return nil, err
	}
	step := o.Step
	if step == 0 {
		step = 1
	}
	if !(step > 0 && finite(step)) {
		return nil, fault.Inputf("the step must be a number above 0, not %g", step)
	}
	dim := p.Loss.Dim()
	d := &driver{work: Work{problem: p, start: make([]float64, dim), scratch: make([]float64, dim)}}
	copy(d.work.start, o.Start)
	d.start = func() Stepper { return m.New(&d.work, step, settings) }
	return d, nil
}

func (d *driver) step() (*Point, Status) {
	began := time.Now()
	if d.stepper == nil {
		d.stepper = d.start()
	}
	point, status := d.stepper.Step()
	d.elapsed += time.Since(began)
	return point, status
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
