package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"testing"

	"dbsbench/internal/config"
	"dbsbench/internal/report/chart"
	"dbsbench/internal/report/internal/fixture"
	"dbsbench/internal/report/summary"
	"dbsbench/internal/store"
)

func curveOf(errs ...float64) curve {
	return newCurve(len(errs), 1e-8, func(k int) (float64, float64) { return float64(k), errs[k] })
}

func TestTheMedianEndsWithItsRun(t *testing.T) {
	for name, c := range map[string]struct {
		curves []curve
		stop   float64
		want   chart.Point
	}{
		"at the second to arrive": {[]curve{curveOf(1, 0.09), curveOf(1, 1, 0.01), curveOf(1, 1, 1, 0.05)}, 0.1, chart.Point{X: 2, Y: 0.09}},
		"past an early failure":   {[]curve{curveOf(1), curveOf(1, 0.01), curveOf(1, 1, 0.5, 0.05)}, 0.1, chart.Point{X: 3, Y: 0.05}},
		"not after it stalled":    {[]curve{curveOf(1, 0.7), curveOf(1, 0.8), curveOf(1, 0.5, 0.4, 0.3)}, 0, chart.Point{X: 1, Y: 0.7}},
		"best so far, clipped":    {[]curve{curveOf(1, 0, 5)}, 0, chart.Point{X: 2, Y: 1e-8}},
		"without a clipped tail":  {[]curve{curveOf(1, 0, 5).downTo(1e-8)}, 0, chart.Point{X: 1, Y: 1e-8}},
	} {
		s := newSpread(c.curves, c.stop, false)
		if got := s.median[len(s.median)-1]; got != c.want {
			t.Errorf("%s: ends at %v, want %v", name, got, c.want)
		}
		for i, p := range s.median {
			if p.Y < s.low[i].Y || p.Y > s.high[i].Y {
				t.Errorf("%s: %v is outside the band", name, p)
			}
		}
	}
}

// arriving reaches both targets at iteration k.
func arriving(k int) *store.Run {
	return fixture.Run("target", append(slices.Repeat([]float64{1}, k), 0)...)
}

func TestProfiles(t *testing.T) {
	miss := fixture.Run("cap", 1, 1)
	runs := map[string][]*store.Run{
		"A": {arriving(2), arriving(6), arriving(1), miss, arriving(1)},
		"B": {arriving(4), arriving(2), miss, miss, nil}, // the last problem is unfinished
	}
	m := fixture.Manifest("target", store.Method{Label: "A"}, store.Method{Label: "B"})
	e := fixture.Experiment(m, []float64{0.9}, []int64{0, 1, 2, 3, 4},
		func(u store.Unit, m store.Method, _ float64) *store.Run { return runs[m.Label][u.Seed] })
	ratios, worst := plotter{Outer: summary.NewOuter(e)}.ratios(cost{at: summary.Run.Gradients, unit: 1}, 0)
	if got, want := fmt.Sprint(ratios, worst), "[[1 3 1 +Inf] [2 1 +Inf +Inf]] 3"; got != want {
		t.Errorf("ratios %s, want %s", got, want)
	}
	if got, want := fmt.Sprint(staircase(ratios[0], 4)), "[{1 0.5} {3 0.5} {3 0.75} {4 0.75}]"; got != want {
		t.Errorf("profile %s, want %s", got, want)
	}
}

func TestPrunedRunsGiveOnlyABound(t *testing.T) {
	pruned, miss := fixture.Run("pruned", 1, 1, 1, 1), fixture.Run("diverged", 1)
	runs := map[float64][]*store.Run{
		1: {arriving(2), arriving(3), arriving(3)}, 2: {pruned, arriving(1), arriving(2)},
		3: {pruned, pruned, arriving(1)}, 4: {miss, miss, pruned},
	}
	m := fixture.Manifest("target", store.Method{Label: "A", Steps: []float64{1, 2, 3, 4}})
	o := summary.NewOuter(fixture.Experiment(m, []float64{0.9}, []int64{0, 1, 2},
		func(u store.Unit, _ store.Method, step float64) *store.Run { return runs[step][u.Seed] }))
	for step, want := range map[float64]float64{1: 3, 2: 2, 3: 4, 4: math.Inf(1)} {
		if got, exact := (plotter{Outer: o}).medianIterations(o.Instances[0], 0, step); got != want || exact != (step != 3) {
			t.Errorf("step %g: %g, exact %v", step, got, exact)
		}
	}
}

func TestAMethodLooksTheSameInEveryBuiltInExperiment(t *testing.T) {
	looks := map[string]string{}
	for _, builtin := range config.Builtins() {
		c, err := config.Load(builtin.Name)
		if err != nil {
			t.Fatal(err)
		}
		used := map[color.NRGBA]bool{}
		for i, style := range styles(c.Methods) {
			key, look := fmt.Sprint(c.Methods[i].Name, c.Methods[i].Settings), fmt.Sprint(style)
			if used[style.Color] || looks[key] != "" && looks[key] != look {
				t.Errorf("%s: %s shares its colour or has changed its look", builtin.Name, c.Methods[i].Label)
			}
			used[style.Color], looks[key] = true, look
		}
	}
}

func TestADozenRelativesDifferInColour(t *testing.T) {
	var methods []store.Method
	for i := range 12 {
		methods = append(methods, store.Method{Name: "dbs-i-adatau", Settings: map[string]any{"theta1": float64(i % 6)}})
	}
	used := map[color.NRGBA]bool{}
	for _, style := range styles(methods) {
		used[style.Color] = true
	}
	if len(used) != 12 {
		t.Errorf("%d colours", len(used))
	}
}
