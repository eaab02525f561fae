package figure

import (
	"math"
	"slices"
	"sort"

	"dbsbench/internal/report/chart"
	"dbsbench/internal/report/summary"
)

// curve is the best error so far of one run, against a cost that never falls.
type curve []chart.Point

func newCurve(n int, clip float64, point func(k int) (cost, err float64)) curve {
	c := make(curve, n)
	best := math.Inf(1)
	for k := range c {
		cost, err := point(k)
		best = min(best, err)
		c[k] = chart.Point{X: cost, Y: max(best, clip)}
	}
	return c
}

// downTo leaves out what follows the first point at or below level.
func (c curve) downTo(level float64) curve {
	if k := slices.IndexFunc(c, func(p chart.Point) bool { return p.Y <= level }); k >= 0 {
		return c[:k+1]
	}
	return c
}

func (c curve) end() float64 { return c[len(c)-1].X }

// at holds the first value before the run starts, and the last after it ends.
func (c curve) at(cost float64) float64 {
	return c[max(0, sort.Search(len(c), func(k int) bool { return c[k].X > cost })-1)].Y
}

// spread is the median, least and greatest of some curves.
type spread struct {
	median, low, high []chart.Point
}

// newSpread samples the curves at about evenly spaced costs.
//
// A run that has ended is not progress that has stalled, so the median stops
// where no middle run is still going, or once it is at most stop, the level at
// which runs were cut short.
func newSpread(curves []curve, stop float64, logarithmic bool) spread {
	var s spread
	values := make([]float64, len(curves))
	drawn, stopped := 1, false
	for i, cost := range samples(curves, logarithmic) {
		for j, c := range curves {
			values[j] = c.at(cost)
		}
		slices.Sort(values)
		median := summary.Median(values)
		s.median = append(s.median, chart.Point{X: cost, Y: median})
		s.low = append(s.low, chart.Point{X: cost, Y: values[0]})
		s.high = append(s.high, chart.Point{X: cost, Y: values[len(values)-1]})
		goingInMiddle := func(c curve) bool {
			return c.end() >= cost && values[(len(values)-1)/2] <= c.at(cost) && c.at(cost) <= values[len(values)/2]
		}
		moved := i > 0 && median < s.median[i-1].Y
		if !stopped && (moved || slices.ContainsFunc(curves, goingInMiddle)) {
			drawn = i + 1
		}
		stopped = stopped || median <= stop
	}
	s.median = s.median[:drawn]
	return s
}

// samples returns rising costs that include the end of every curve.
func samples(curves []curve, logarithmic bool) []float64 {
	const intervals = 160
	var costs []float64
	first := math.Inf(1)
	for _, c := range curves {
		first, costs = min(first, c[0].X), append(costs, c.end())
	}
	last := slices.Max(costs)
	for i := range intervals {
		share := float64(i) / intervals
		if logarithmic {
			costs = append(costs, first*math.Pow(last/first, share))
		} else {
			costs = append(costs, first+share*(last-first))
		}
	}
	slices.Sort(costs)
	return slices.Compact(costs)
}

// extent is the range of what has been drawn.
type extent struct{ cost, low, high float64 }

// add draws the spread of a method's curves, with its symbol where the median ends.
func (e *extent) add(panel *chart.Panel, curves []curve, style chart.Style, stop float64, logarithmic bool) {
	if len(curves) == 0 {
		return
	}
	s := newSpread(curves, stop, logarithmic)
	if len(curves) > 1 {
		panel.Bands = append(panel.Bands, chart.Band{Color: style.Color, Low: s.low, High: s.high})
	}
	panel.Lines = append(panel.Lines, chart.Line{Style: style, Points: s.median})
	panel.Marks = append(panel.Marks, chart.Mark{Style: style, At: s.median[len(s.median)-1]})
	for i, low := range s.low {
		*e = extent{max(e.cost, low.X), min(e.low, low.Y), max(e.high, s.high[i].Y)}
	}
}

// errorAxis leaves room under its least power of ten, so that clipped curves do
// not hide in the frame.
func errorAxis(e extent) chart.Axis {
	a := chart.Decades(e.low, e.high)
	a.Min /= math.Exp(0.025 * (math.Log(a.Max) - math.Log(a.Min)))
	return a
}
