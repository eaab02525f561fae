package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"dbsbench/internal/loss"
	"dbsbench/internal/matrix"
	"dbsbench/internal/param"
	"dbsbench/internal/penalty"
)

// correlated returns rows whose neighbouring columns are correlated, with
// column j multiplied by scale(j), and noisy labels.
func correlated(seed uint64, rows, cols int, scale func(j int) float64) (*matrix.Dense, []float64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	a, labels := matrix.NewDense(rows, cols), make([]float64, rows)
	for i := range rows {
		var v, score float64
		for j := range cols {
			v = 0.8*v + 0.6*rng.NormFloat64()
			if a.Row(i)[j] = v; scale != nil {
				a.Row(i)[j] *= scale(j)
			}
			if j%5 == 0 {
				score += v * float64(1-j%2*2)
			}
		}
		labels[i] = math.Copysign(1, score+rng.NormFloat64())
	}
	return a, labels
}

// testPenalty gives every strength the same value, and groups of three.
func testPenalty(t testing.TB, name string, dim int, strength float64) penalty.Penalty {
	t.Helper()
	kind, _ := penalty.Lookup(name)
	settings := param.Values{}
	for _, spec := range kind.Params {
		if settings[spec.Key] = strength; spec.Range.Whole {
			settings[spec.Key] = 3.0
		}
	}
	h, err := penalty.New(name, dim, settings)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func testProblem(t testing.TB, kind string, ridge float64) Problem {
	a, labels := correlated(1, 120, 14, nil)
	return Problem{loss.New(a, labels, ridge, nil), testPenalty(t, kind, 14, 0.01)}
}

// optimum is F* by plain proximal gradient steps, with none of this package's code.
func optimum(p Problem) float64 {
	dim, step := p.Loss.Dim(), 1/p.Loss.Lipschitz()
	x, g := make([]float64, dim), make([]float64, dim)
	for range 20000 {
		p.Loss.Gradient(x, g)
		for i := range g {
			g[i] = x[i] - step*g[i]
		}
		p.Penalty.Prox(x, g, step)
	}
	return p.Loss.Value(x) + p.Penalty.Value(x)
}

func run(t *testing.T, p Problem, o Options) (Result, [][]float64) {
	t.Helper()
	var path [][]float64
	o.Observe = func(it Iterate) Status {
		path = append(path, slices.Clone(it.X))
		return ""
	}
	result, err := Run(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return result, path
}

func fit(t *testing.T, p Problem, o FitOptions) FitResult {
	t.Helper()
	result, err := Fit(t.Context(), p, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// variants lists a method's default settings, and those with one word changed.
func variants(m Method, h penalty.Penalty) []param.Values {
	all := []param.Values{{}}
	for _, spec := range m.Params {
		for _, word := range spec.Words {
			if v := (param.Values{spec.Key: word}); word != spec.Default && Check(m.Name, v, h) == nil {
				all = append(all, v)
			}
		}
	}
	return all
}
