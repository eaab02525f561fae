package solver

import (
	"math"
	"math/rand/v2"
	"testing"

	"dbsbench/internal/loss"
	"dbsbench/internal/matrix"
	"dbsbench/internal/penalty"
)

func TestGapIsNeverBelowTheError(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for _, kind := range penalty.Kinds() {
		for _, ridge := range []float64{0, 1e-12, 1e-3, 1} {
			p := testProblem(t, kind.Name, ridge)
			meter, err := newGapMeter(p)
			if err != nil {
				continue
			}
			best := optimum(p)
			star := fit(t, p, FitOptions{Method: "dbs-auto", Tol: 1e-10})
			if star.Status != Converged || star.Objective-best > star.Gap {
				t.Errorf("%s, ridge %g: %s, error %g, gap %g", kind.Name, ridge, star.Status, star.Objective-best, star.Gap)
			}
			for range 100 {
				x := &Point{X: randomVector(rng, len(star.X), math.Pow(10, -12*rng.Float64())), G: make([]float64, len(star.X))}
				for i, v := range star.X {
					x.X[i] += v
				}
				x.F = p.Loss.Gradient(x.X, x.G)
				if b := meter.measure(x); !(b.gap >= b.objective-best) {
					t.Fatalf("%s, ridge %g: gap %g, error %g", kind.Name, ridge, b.gap, b.objective-best)
				}
			}
		}
	}
}

func TestFitShortOfItsTolerance(t *testing.T) {
	for _, ridge := range []float64{0, 0.01} {
		p := testProblem(t, "l1", ridge)
		best := optimum(p)
		for _, m := range Methods() {
			if got := fit(t, p, FitOptions{Method: m.Name, Tol: 1e-8, MaxIter: 3}); got.Status != Cap || got.K != 3 || got.Gap < got.Objective-best {
				t.Errorf("%s with a cap of 3: %s after %d, gap %g", m.Name, got.Status, got.K, got.Gap)
			}
			if got := fit(t, p, FitOptions{Method: m.Name, Tol: 1e-30}); got.Status != Stalled || got.Objective-best > 1e-12 {
				t.Errorf("%s below rounding: %s after %d, error %g", m.Name, got.Status, got.K, got.Objective-best)
			}
		}
	}
}

func TestAutoOnBadlyScaledData(t *testing.T) {
	for name, scale := range map[string]func(int) float64{
		"mixed large": func(j int) float64 { return math.Pow(1000, float64(j%4)/3) },
		"mixed small": func(j int) float64 { return math.Pow(1000, -float64(j%2)) },
		"all large":   func(int) float64 { return 1e4 },
	} {
		a, labels := correlated(3, 150, 12, scale)
		for _, kind := range penalty.Kinds() {
			for _, ridge := range []float64{0, 1e-3} {
				p := Problem{loss.New(a, labels, ridge, nil), testPenalty(t, kind.Name, 12, 1e-3)}
				if CanCertify(p.Penalty, ridge) != nil {
					continue
				}
				if got := fit(t, p, FitOptions{Method: "dbs-auto", Tol: 1e-8}); got.Status != Converged {
					t.Errorf("%s, %s, ridge %g: %s after %d, gap %g", name, kind.Name, ridge, got.Status, got.K, got.Gap)
				}
			}
		}
	}
}

func wideSparse(rows, cols int) (*matrix.Sparse, []float64) {
	rng := rand.New(rand.NewPCG(4, 0))
	a, labels := &matrix.Sparse{Rows: rows, Cols: cols, Start: []int{0}}, make([]float64, rows)
	for i := range rows {
		labels[i] = float64(1 - 2*(i%2))
		for j := rng.IntN(20); j < cols; j += 1 + rng.IntN(100) {
			a.Index, a.Value = append(a.Index, int32(j)), append(a.Value, rng.NormFloat64()+0.3*labels[i]*float64(j%3-1))
		}
		a.Start = append(a.Start, len(a.Index))
	}
	return a, labels
}

func TestWorkingSetsSolveTheWholeProblem(t *testing.T) {
	a, labels := wideSparse(300, 4001)
	for _, kind := range []string{"l1", "group"} {
		for _, ridge := range []float64{0, 1e-3} {
			l := loss.New(a, labels, ridge, nil)
			p := Problem{l, testPenalty(t, kind, a.Cols, 3e-3)}
			if f, _ := newFitter(p, 1); newWorkingSet(f) == nil {
				t.Fatal("the problem takes no working sets")
			}
			whole := fit(t, Problem{struct{ *loss.Logistic }{l}, p.Penalty}, FitOptions{Method: "dbs-auto", Tol: 1e-9})
			got := fit(t, p, FitOptions{Method: "dbs-auto", Tol: 1e-9})
			if got.Status != Converged || math.Abs(got.Objective-whole.Objective) > 1e-9 || got.Objective != l.Value(got.X)+p.Penalty.Value(got.X) {
				t.Errorf("%s, ridge %g: %s at %v, want %v", kind, ridge, got.Status, got.Objective, whole.Objective)
			}
			if got := fit(t, p, FitOptions{Method: "dbs-auto", Tol: 1e-9, MaxIter: 20}); got.Status != Cap || got.K != 20 || got.Gap < got.Objective-whole.Objective {
				t.Errorf("%s, ridge %g, capped: %s after %d, gap %g", kind, ridge, got.Status, got.K, got.Gap)
			}
			if got := fit(t, p, FitOptions{Method: "dbs-auto", Tol: 1e-30}); got.Status != Stalled {
				t.Errorf("%s, ridge %g, below rounding: %s after %d", kind, ridge, got.Status, got.K)
			}
		}
	}
}

func TestPaperReferenceApproachesTheOptimum(t *testing.T) {
	p := testProblem(t, "slope", 1e-3)
	got, err := PaperReference(t.Context(), p, true)
	if want := optimum(p); err != nil || math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
