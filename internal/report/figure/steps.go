package figure

import (
	"math"
	"slices"

	"dbsbench/internal/report/chart"
	"dbsbench/internal/report/summary"
)

// steps shows the median iterations to the tightest target at each step.
func (p plotter) steps() Figure {
	var grid []float64
	for _, method := range p.Methods {
		grid = append(grid, method.Steps...)
	}
	slices.Sort(grid)
	x := chart.Grid(slices.Compact(grid))
	ch := &chart.Chart{XLabel: "Step size", YLabel: "Iterations to target", Legend: legend(p.Methods, p.styles)}
	for _, in := range p.Instances {
		panel := chart.Panel{Title: withPower(p.title(in).Text+", target ", p.Targets[p.Tightest()]), X: x}
		for m := range slices.Backward(p.Methods) {
			p.addSteps(&panel, in, m)
		}
		dodge(panel.Marks)
		ch.Panels = append(ch.Panels, panel)
	}
	y, bounded := iterationAxis(ch.Panels)
	for i := range ch.Panels {
		ch.Panels[i].Y = y
	}
	if bounded {
		ch.Legend = append(ch.Legend, chart.Key{Style: chart.Style{Color: grey, Shape: chart.Circle, Bound: true},
			Label: chart.Label{Text: "pruned: lower bound"}})
	}
	return Figure{"iterations-step", "Median iterations to the tightest target at each step of the grid. A miss counts as " +
		"infinite and lies in the top strip. A hollow symbol under an arrow is a lower bound: runs were pruned once another step had won. " +
		"A method without a step is a level line.", ch}
}

// addSteps joins neighbouring exact counts only.
func (p plotter) addSteps(panel *chart.Panel, in summary.Instance, m int) {
	style := p.styles[m]
	if len(p.Methods[m].Steps) == 0 {
		if count, _ := p.medianIterations(in, m, 0); !math.IsNaN(count) {
			panel.Lines = append(panel.Lines, level(panel.X, count, style))
			panel.Marks = append(panel.Marks, chart.Mark{Style: style, At: chart.Point{X: panel.X.Max, Y: count}})
		}
		return
	}
	line := chart.Line{Style: style}
	for _, step := range p.Methods[m].Steps {
		count, exact := p.medianIterations(in, m, step)
		mark := chart.Mark{Style: style, At: chart.Point{X: step, Y: count}}
		mark.Style.Bound = !exact
		if !math.IsNaN(count) {
			panel.Marks = append(panel.Marks, mark)
		}
		if exact && !math.IsInf(count, 1) {
			line.Points = append(line.Points, mark.At)
		} else {
			panel.Lines, line.Points = append(panel.Lines, line), nil
		}
	}
	panel.Lines = append(panel.Lines, line)
}

// medianIterations takes a miss as +Inf. The median is exact if it is the same
// whether the pruned runs would have arrived at once or never.
func (p plotter) medianIterations(in summary.Instance, m int, step float64) (count float64, exact bool) {
	var soonest, latest []float64
	for _, seed := range in.Seeds {
		for _, run := range seed.Grids[m] {
			if run.Step != step || !seed.Grids[m].Complete() {
				continue
			}
			lo, hi := math.Inf(1), math.Inf(1)
			if k, ok := run.Hit(p.Tightest()); ok {
				lo, hi = float64(k), float64(k)
			} else if run.Status() == "pruned" {
				lo = float64(run.Last() + 1)
			}
			soonest, latest = append(soonest, lo), append(latest, hi)
		}
	}
	count = summary.Median(soonest)
	return max(count, 1), count == summary.Median(latest)
}

// dodge sets the misses at one step side by side.
func dodge(marks []chart.Mark) {
	missed := map[float64][]int{}
	for i, mark := range marks {
		if math.IsInf(mark.At.Y, 1) {
			missed[mark.At.X] = append(missed[mark.At.X], i)
		}
	}
	for _, together := range missed {
		n := float64(len(together))
		for place, i := range together {
			marks[i].Shift = min(4.5, 26/n) * ((n-1)/2 - float64(place))
		}
	}
}

// iterationAxis covers every finite count, and says whether any is only a bound.
func iterationAxis(panels []chart.Panel) (y chart.Axis, bounded bool) {
	lo, hi := math.Inf(1), 1.0
	for _, panel := range panels {
		for _, mark := range panel.Marks {
			if !math.IsInf(mark.At.Y, 1) {
				lo, hi = min(lo, mark.At.Y), max(hi, mark.At.Y)
			}
			bounded = bounded || mark.Style.Bound
		}
	}
	y = chart.Counts(min(lo, hi), hi)
	y.Beyond = "miss"
	return y, bounded
}
