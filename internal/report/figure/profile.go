package figure

import (
	"fmt"
	"math"
	"slices"

	"dbsbench/internal/report/chart"
)

// profiles shows Dolan and Moré's performance profile at each target: the share
// of problems that a method solves within a factor of the least cost.
func (p plotter) profiles(c cost) Figure {
	ch := &chart.Chart{XLabel: "Factor over the best method (" + c.name + ")", YLabel: "Share of problems", Legend: legend(p.Methods, p.styles)}
	y := chart.Linear(1)
	y.Min = -0.03
	for target, value := range p.Targets {
		ratios, worst := p.ratios(c, target)
		panel := chart.Panel{Title: withPower("Target ", value), X: chart.Doublings(worst), Y: y}
		for m, own := range slices.Backward(ratios) {
			if len(own) == 0 {
				continue
			}
			points := staircase(own, panel.X.Max)
			panel.Lines = append(panel.Lines, chart.Line{Style: p.styles[m], Points: points})
			// The symbol sits on the last rise, which is where profiles differ.
			panel.Marks = append(panel.Marks, chart.Mark{Style: p.styles[m], At: points[len(points)-2]})
		}
		ch.Panels = append(ch.Panels, panel)
	}
	return Figure{"profile-" + c.name, fmt.Sprintf("Performance profiles by %s. A problem is an instance at one seed; "+
		"a method that misses the target on it never counts it as solved.", c.name), ch}
}

// ratios returns each method's cost over the least cost, +Inf for a miss, on the
// problems that every method has finished; and the greatest finite ratio.
func (p plotter) ratios(c cost, target int) (ratios [][]float64, worst float64) {
	ratios = make([][]float64, len(p.Methods))
	for _, in := range p.Instances {
		for _, seed := range in.Seeds {
			if !seed.Complete() {
				continue
			}
			costs := make([]float64, len(seed.Grids))
			for m, grid := range seed.Grids {
				costs[m] = math.Inf(1)
				run, _ := grid.Select(target)
				if k, ok := run.Hit(target); ok {
					costs[m] = max(c.at(run, k), c.unit)
				}
			}
			for m, ratio := range costs {
				if !math.IsInf(ratio, 1) {
					ratio /= slices.Min(costs)
					worst = max(worst, ratio)
				}
				ratios[m] = append(ratios[m], ratio)
			}
		}
	}
	return ratios, worst
}

// staircase returns the distribution function of the ratios, from 1 to end.
func staircase(ratios []float64, end float64) []chart.Point {
	points := []chart.Point{{X: 1}}
	solved := 0.0
	for i, ratio := range slices.Sorted(slices.Values(ratios)) {
		if math.IsInf(ratio, 1) {
			break
		}
		points = append(points, chart.Point{X: ratio, Y: solved})
		solved = float64(i+1) / float64(len(ratios))
		points = append(points, chart.Point{X: ratio, Y: solved})
		if ratio == 1 {
			points = points[len(points)-1:] // a profile starts at its share of wins
		}
	}
	return append(points, chart.Point{X: end, Y: solved})
}
