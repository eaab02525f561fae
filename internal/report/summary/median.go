package summary

import (
	"math"
	"slices"
)

// Median returns the median of the values that are not NaN: the mean of the
// middle two for an even count, and NaN for none.
func Median(values []float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(sorted)
	n := len(sorted)
	switch {
	case n == 0:
		return math.NaN()
	case n%2 == 1:
		return sorted[n/2]
	}
	// Halving first cannot overflow, and is exact, so a fused multiply-add
	// gives the same bits.
	return sorted[n/2-1]/2 + sorted[n/2]/2
}

func medianOf[T any](items []T, value func(T) float64) float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return Median(values)
}

// Row is one line of an outer table: one instance, method and target.
type Row struct {
	Successes int
	Seeds     int // with a complete grid
	Planned   int // seeds in the config

	// Medians over the successful seeds, at the target.
	Iterations, Gradients, Functions, TargetSeconds float64
	// Medians over the selected runs of all seeds, each taken whole.
	ProxPerIteration, BudgetSeconds, FinalGap, TestAccuracy float64
	// BestStep is the lower median of the selected steps, so a step of the grid.
	BestStep float64
	// FallbackShare is the share of the selected runs' scaled prox solves that
	// ended in the bilevel solve.
	FallbackShare float64
}

// Row returns the medians of one method on one instance.
func (o *Outer) Row(in Instance, method, target int) Row {
	selected := in.Selected(method, target)
	atTarget := func(value func(Run, int) float64) float64 {
		return medianOf(selected, func(r Run) float64 {
			if k, ok := r.Hit(target); ok {
				return value(r, k)
			}
			return math.NaN()
		})
	}
	atCap := func(value func(Run, int) float64) float64 {
		if !o.RunsToCap() {
			return math.NaN()
		}
		return medianOf(selected, func(r Run) float64 { return value(r, r.Last()) })
	}
	row := Row{
		Seeds:            len(selected),
		Planned:          len(in.Seeds),
		Iterations:       atTarget(func(_ Run, k int) float64 { return float64(k) }),
		Gradients:        atTarget(Run.Gradients),
		Functions:        atTarget(Run.Functions),
		TargetSeconds:    atTarget(Run.Seconds),
		ProxPerIteration: medianOf(selected, Run.ProxPerIteration),
		BudgetSeconds:    atCap(Run.Seconds),
		FinalGap:         atCap(Run.Residual),
		TestAccuracy:     medianOf(selected, Run.TestAccuracy),
		BestStep:         bestStep(selected),
	}
	var solves, fallbacks int
	for _, run := range selected {
		if _, ok := run.Hit(target); ok {
			row.Successes++
		}
		solves += run.Record.Solves
		fallbacks += run.Record.Fallbacks
	}
	row.FallbackShare = share(fallbacks, solves)
	return row
}

// TestAccuracy is that of the last iterate, if there is a test set.
func (r Run) TestAccuracy() float64 {
	if r.Record.TestAccuracy == nil {
		return math.NaN()
	}
	return *r.Record.TestAccuracy
}

func bestStep(selected []Run) float64 {
	var steps []float64
	for _, run := range selected {
		if run.Step > 0 {
			steps = append(steps, run.Step)
		}
	}
	if len(steps) == 0 {
		return math.NaN()
	}
	slices.Sort(steps)
	return steps[(len(steps)-1)/2]
}

func share(part, whole int) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return float64(part) / float64(whole)
}
