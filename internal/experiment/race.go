package experiment

import (
	"cmp"
	"math"
	"slices"

	"dbsbench/internal/store"
)

const (
	stopAtTarget = "target"
	never        = math.MaxInt
)

// race is the contest between the steps of one method on one unit. With
// `stop: target` it says when a run may end: at the tightest target, or once it
// cannot be the selected step for any target that it has still to reach.
type race struct {
	targets   []float64 // loosest first; none if runs go to their cap
	reference float64
	best      []int // for each target, the fewest iterations of an earlier step
}

func newRace(m *store.Manifest, reference *store.Reference) *race {
	if m.Stop != stopAtTarget || reference == nil {
		return &race{}
	}
	return &race{targets: m.Targets, reference: reference.Objective, best: slices.Repeat([]int{never}, len(m.Targets))}
}

// verdict returns the status with which a run ends at iteration k, where least
// is its least objective so far, or "" if it must go on.
func (r *race) verdict(k int, least float64) string {
	status := ""
	for i, target := range r.targets {
		switch {
		case least-r.reference <= target:
			status = store.StatusTarget
		case r.best[i] <= k:
			status = store.StatusPruned
		default:
			return ""
		}
	}
	return status
}

// accepts reports whether a stored run went as far as this race needs. One that
// was pruned by a step no longer in the grid may not have.
func (r *race) accepts(run *store.Run) bool {
	if run == nil {
		return false
	}
	if len(r.targets) == 0 || run.Status != store.StatusPruned && run.Status != store.StatusTarget {
		return true
	}
	return r.verdict(len(run.Trace.Value)-1, slices.Min(run.Trace.Value)) != ""
}

// enter records a finished run, for the later steps to beat.
func (r *race) enter(run *store.Run) {
	for i, target := range r.targets {
		k := slices.IndexFunc(run.Trace.Value, func(value float64) bool { return value-r.reference <= target })
		if k >= 0 {
			r.best[i] = min(r.best[i], k)
		}
	}
}

// heats returns each method's runs in the order in which they race: the step
// nearest to 1 first, as it is the likeliest to prune the others.
func heats(m *store.Manifest, unit store.Unit) [][]store.Planned {
	byMethod := make([][]store.Planned, len(m.Methods))
	for _, planned := range unit.Runs {
		byMethod[planned.Method] = append(byMethod[planned.Method], planned)
	}
	// The ratio orders steps as |log step| does, alike on every processor.
	ratio := func(step float64) float64 { return max(step, 1/step) }
	for _, runs := range byMethod {
		slices.SortFunc(runs, func(a, b store.Planned) int {
			return cmp.Or(cmp.Compare(ratio(a.Step), ratio(b.Step)), cmp.Compare(a.Step, b.Step))
		})
	}
	return byMethod
}
