package paper

import (
	"math"

	"dbsbench/internal/report/summary"
	"dbsbench/internal/report/table"
	"dbsbench/internal/store"
)

// bounds encloses a quantity. A run that misses its target shows only that the
// cost of reaching it is more than the run spent.
type bounds struct{ lo, hi float64 }

func exactly(v float64) bounds { return bounds{v, v} }

func atLeast(v float64) bounds { return bounds{v, math.Inf(1)} }

func (b bounds) exact() bool { return b.lo == b.hi }

// over divides two positive quantities with finite lower bounds.
func (b bounds) over(d bounds) bounds { return bounds{b.lo / d.hi, b.hi / d.lo} }

// median encloses the median, which never falls when one of its values rises.
func median(all []bounds) bounds {
	var los, his []float64
	for _, b := range all {
		los, his = append(los, b.lo), append(his, b.hi)
	}
	return bounds{summary.Median(los), summary.Median(his)}
}

// within says whether every value in b, none or only some lie in the wanted range.
func (b bounds) within(want bounds) outcome {
	switch {
	case want.lo <= b.lo && b.hi <= want.hi:
		return met
	case b.hi < want.lo || b.lo > want.hi:
		return failed
	}
	return undecided
}

func (b bounds) format(show func(float64) table.Cell) string {
	switch {
	case b.exact():
		return show(b.lo).String()
	case b.lo == 0 && math.IsInf(b.hi, 1):
		return "unknown"
	case b.lo == 0:
		return "≤ " + show(b.hi).String()
	case math.IsInf(b.hi, 1):
		return "≥ " + show(b.lo).String()
	}
	return show(b.lo).String() + " to " + show(b.hi).String()
}

func (b bounds) String() string { return b.format(table.Rounded) }

// counter reads a count at an iterate. Each rises by at least one an iteration.
type counter struct {
	name string
	at   func(summary.Run, int) float64
}

func iterations() counter {
	return counter{"iterations", func(_ summary.Run, k int) float64 { return float64(k) }}
}

func gradients() counter { return counter{"gradients", summary.Run.Gradients} }

// counts encloses each seed's count at the target.
func (s series) counts(c counter) []bounds {
	var all []bounds
	for _, run := range s.selected() {
		if k, ok := run.Hit(s.target); ok {
			all = append(all, exactly(max(1, c.at(run, k))))
		} else {
			all = append(all, atLeast(float64(s.cap()+1)))
		}
	}
	return all
}

// timing is a time with the machine that it was taken on.
type timing struct {
	bounds
	machine string
}

// tick is the resolution of the stored clocks, in seconds.
const tick = 1e-6

// timings encloses each seed's time to the target. After a miss, any step that
// the cap cut short might have arrived next.
func (s series) timings() []timing {
	var all []timing
	for i, run := range s.selected() {
		t := timing{machine: summary.Machine(run.Record.Provenance)}
		if k, ok := run.Hit(s.target); ok {
			t.bounds = exactly(max(tick, run.Seconds(k)))
		} else {
			spent := run.Seconds(run.Last())
			for _, other := range s.instance.Seeds[i].Grids[s.method] {
				if other.Status() == "cap" {
					spent = min(spent, other.Seconds(other.Last()))
				}
			}
			t.bounds = atLeast(max(tick, spent))
		}
		all = append(all, t)
	}
	return all
}

func (t trials) timings() []timing {
	return mapped(t.level.Runs(t.method), func(run *store.Run) timing {
		return timing{exactly(max(tick, run.Subproblem.Seconds)), summary.Machine(run.Provenance)}
	})
}

// timeRatio is the median over seeds of one time over another, provided that
// the two of each seed come from one machine.
func timeRatio(top, bottom []timing) (bounds, bool) {
	var ratios []bounds
	for i := range top {
		if top[i].machine != bottom[i].machine {
			return bounds{}, false
		}
		ratios = append(ratios, top[i].over(bottom[i].bounds))
	}
	return median(ratios), true
}

func mapped[T, U any](items []T, f func(T) U) []U {
	result := make([]U, len(items))
	for i, item := range items {
		result[i] = f(item)
	}
	return result
}
