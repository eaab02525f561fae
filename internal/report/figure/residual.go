package figure

import (
	"fmt"
	"math"
	"slices"

	"dbsbench/internal/report/chart"
	"dbsbench/internal/report/summary"
)

// residuals shows the best residual so far against a cost.
func (p plotter) residuals(c cost) Figure {
	tightest := p.Targets[p.Tightest()]
	// The paper clips at 1e-8; a tighter target needs a decade of room under it.
	clip := max(min(1e-8, math.Pow10(int(math.Floor(math.Log10(tightest)+1e-9))-1)), 1e-300)
	stop := tightest
	if p.RunsToCap() {
		stop = clip
	}
	ch := &chart.Chart{XLabel: c.axis, YLabel: "Best objective residual", Legend: legend(p.Methods, p.styles)}
	for t, target := range p.Targets {
		ch.Legend = append(ch.Legend, chart.Key{Style: levelStyle(t), Label: withPower("target ", target)})
	}
	e := extent{low: max(tightest/2, clip), high: p.Targets[0]}
	for _, in := range p.Instances {
		panel := chart.Panel{Title: p.title(in)}
		e.cost = 0
		for m := range p.Methods {
			var curves []curve
			for _, run := range in.Selected(m, p.Tightest()) {
				point := func(k int) (float64, float64) { return c.at(run, k), run.Residual(k) }
				// A long tail along the clip would only squeeze the rest of the panel.
				curves = append(curves, newCurve(run.Last()+1, clip, point).downTo(clip))
			}
			e.add(&panel, curves, p.styles[m], stop, false)
		}
		panel.X = chart.Linear(e.cost)
		for t, target := range p.Targets {
			panel.Lines = append(panel.Lines, level(panel.X, target, levelStyle(t)))
		}
		slices.Reverse(panel.Lines) // the first method on top, the targets underneath
		ch.Panels = append(ch.Panels, panel)
	}
	for i := range ch.Panels {
		ch.Panels[i].Y = errorAxis(e)
	}
	return Figure{"residual-" + c.name, fmt.Sprintf("Best objective residual against %s, with the steps selected for the "+
		"target %g: the median over seeds, and a band from the least to the greatest. A symbol marks where the median run "+
		"ends or meets the clip, %g.", c.name, tightest, clip), ch}
}

// Oracle returns the figure of an oracle experiment. A run gets no credit for
// passing nearer than the point that it returns, by which it is judged.
func Oracle(o *summary.Oracle) []Figure {
	const clip, success = 1e-14, 1e-5
	looks := styles(o.Methods)
	ch := &chart.Chart{XLabel: "Prox calls", YLabel: "Relative error"}
	ch.Legend = append(legend(o.Methods, looks), chart.Key{Style: levelStyle(0), Label: withPower("error allowed, ", success)})
	e := extent{cost: 1, low: success / 2, high: success}
	for _, l := range o.Levels {
		panel := chart.Panel{Title: chart.Label{Text: fmt.Sprintf("r = %g", l.Strength)}}
		for m := range o.Methods {
			var curves []curve
			for _, run := range l.Runs(m) {
				if n := min(len(run.Trace.Value), len(run.Trace.Prox)); n > 0 {
					curves = append(curves, newCurve(n, max(clip, run.Subproblem.RelativeError), func(k int) (float64, float64) {
						return max(1, float64(run.Trace.Prox[k])), run.Trace.Value[k]
					}))
				}
			}
			e.add(&panel, curves, looks[m], 0, true)
		}
		ch.Panels = append(ch.Panels, panel)
	}
	x := chart.Decades(1, e.cost)
	x.Max = min(x.Max, max(10, 1.3*e.cost))
	x.Ticks = slices.DeleteFunc(x.Ticks, func(t chart.Tick) bool { return t.Value > x.Max })
	for i := range ch.Panels {
		panel := &ch.Panels[i]
		panel.X, panel.Y = x, errorAxis(e)
		panel.Lines = append(panel.Lines, level(x, success, levelStyle(0)))
		slices.Reverse(panel.Lines)
	}
	return []Figure{{"error-prox", fmt.Sprintf("Best relative error so far against prox calls, never below that of the point "+
		"returned: the median over trials, and a band from the least to the greatest. "+
		"A symbol marks where the trial with the median error ends. Errors are clipped at %g.", clip), ch}}
}
