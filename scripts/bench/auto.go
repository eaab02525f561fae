package main

import (
	"errors"
	"fmt"
	"slices"

	"dbsbench/internal/config"
	"dbsbench/internal/report/summary"
	"dbsbench/internal/solver"
	"dbsbench/internal/store"
)

// generousCap lets FISTA-L reach the target where the paper's cap would not.
const generousCap = 5000

// clockedLoss adds up the time that is spent in the loss.
type clockedLoss struct {
	solver.Smooth
	seconds float64
}

func (l *clockedLoss) Value(x []float64) (f float64) {
	l.seconds += timed(func() { f = l.Smooth.Value(x) })
	return f
}

func (l *clockedLoss) Gradient(x, g []float64) (f float64) {
	l.seconds += timed(func() { f = l.Smooth.Gradient(x, g) })
	return f
}

// autoRows takes the seeds of slope-ar1 as its repeats. FISTA-L's grid is searched
// on the first, and its best step serves for the others.
func autoRows(b *bench) {
	b.attempt("`dbs-auto` on slope-ar1", func(work string) error {
		c, err := config.Load("slope-ar1")
		if err != nil {
			return err
		}
		for _, rho := range c.Data.Rho {
			if err := b.autoAgainstFISTA(fmt.Sprintf("%s, ρ = %g", work, rho), c, rho); err != nil {
				return err
			}
		}
		return nil
	})
}

func (b *bench) autoAgainstFISTA(work string, c *config.Config, rho float64) error {
	steps := c.Methods[slices.IndexFunc(c.Methods, func(m store.Method) bool { return m.Name == "fista-l" })].Steps
	var whole, outside, fista []float64
	for _, seed := range c.Seeds {
		p, err := b.newInstance(c, rho, seed)
		if err != nil {
			return err
		}
		all, inLoss, errAuto := b.timeAuto(*p)
		step, best, errFISTA := b.timeBestStep(*p, steps)
		if err := errors.Join(errAuto, errFISTA); err != nil {
			return err
		}
		steps = []float64{step}
		whole, outside, fista = append(whole, all), append(outside, all-inLoss), append(fista, best)
	}
	b.row(work+", time outside the loss", seconds(summary.Median(outside)), "whole run "+seconds(summary.Median(whole)),
		summary.Median(outside)/summary.Median(whole), atMost(0.1))
	b.speedUp(fmt.Sprintf("%s, to %g", work, slices.Min(c.Targets)), summary.Median(whole),
		fmt.Sprintf("FISTA-L (step %g)", steps[0]), summary.Median(fista), atLeast(4))
	return nil
}

// timeAuto returns the time of dbs-auto to the target, and the loss's part of it.
func (b *bench) timeAuto(p instance) (all, inLoss float64, err error) {
	clocked := &clockedLoss{Smooth: p.Loss}
	p.Loss = clocked
	var result solver.Result
	// Timing the call as a whole counts the driver's monitoring against us.
	all = timed(func() { result, err = b.toTarget(p, solver.Options{Method: "dbs-auto", Cap: generousCap}) })
	if err == nil && result.Status != reached {
		err = fmt.Errorf("dbs-auto ended as %s", result.Status)
	}
	return all, clocked.seconds, err
}

// timeBestStep returns the step at which FISTA-L needs the fewest iterations, and
// its time without the monitoring. Each count caps the later runs.
func (b *bench) timeBestStep(p instance, steps []float64) (bestStep, elapsed float64, err error) {
	best := solver.Result{Iterate: solver.Iterate{K: generousCap}}
	for _, step := range slices.Backward(steps) {
		result, err := b.toTarget(p, solver.Options{Method: "fista-l", Step: step, Cap: best.K})
		if err != nil {
			return 0, 0, err
		}
		if result.Status == reached {
			bestStep, best = step, result
		}
	}
	if best.Status != reached {
		return 0, 0, fmt.Errorf("FISTA-L missed the target in %d iterations", generousCap)
	}
	return bestStep, best.Elapsed.Seconds(), nil
}
