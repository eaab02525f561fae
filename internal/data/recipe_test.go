package data

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"dbsbench/internal/matrix"
)

// randomText is a file sorted by label. Feature 1 is the row's number, from 1,
// and the others are small and of varying frequency.
func randomText(rows, cols int) string {
	random := rand.New(rand.NewPCG(3, 4))
	var text strings.Builder
	for i := range rows {
		fmt.Fprintf(&text, "%d 1:%d", 2*i/rows, i+1)
		for j := 2; j <= cols; j++ {
			if random.IntN(2+j%5) == 0 {
				fmt.Fprintf(&text, " %d:%de-6", j, 1+random.IntN(999))
			}
		}
		fmt.Fprintln(&text)
	}
	return text.String()
}

func TestRecipeShufflesAndSplits(t *testing.T) {
	f := parse(t, randomText(100, 8))
	whole, before := explicit(f.X), f.Hash()
	all := built(t)(Recipe{}.Build(t.Context(), f, 1))
	seen := map[int]bool{}
	for _, s := range []Set{all.Train, all.Test} {
		for i, number := range columnOf(s.X, 0) {
			row := int(number) - 1
			seen[row] = true
			if !mat.Equal(explicit(s.X).RowView(i), whole.RowView(row)) || s.Labels[i] != 2*f.Labels[row]-1 {
				t.Errorf("row %d of the file was changed", row)
			}
		}
	}
	order := columnOf(all.Train.X, 0)
	if len(seen) != 100 || len(order) != 80 || slices.IsSorted(order) {
		t.Errorf("%d rows were used, and these train: %v", len(seen), order)
	}

	few := built(t)(Recipe{TrainRows: 30}.Build(t.Context(), f, 1))
	if !slices.Equal(columnOf(few.Train.X, 0), order[:30]) || few.Test.Hash() != all.Test.Hash() {
		t.Error("train_rows should keep the first training rows and the whole test set")
	}
	if built(t)(Recipe{TrainRows: 30000, TopFeatures: 500}.Build(t.Context(), f, 1)).Train.Hash() != all.Train.Hash() {
		t.Error("asking for more than there is should give what there is")
	}
	if built(t)(Recipe{Standardize: true}.Build(t.Context(), f, 2)).Train.Hash() == all.Train.Hash() || f.Hash() != before {
		t.Error("another seed should give another instance, and leave the file alone")
	}
}

func TestTopFeatures(t *testing.T) {
	f := parse(t, randomText(60, 25))
	all := built(t)(Recipe{TrainRows: 12}.Build(t.Context(), f, 1))
	nonzeros := func(j int) int {
		return floats.Count(func(x float64) bool { return x != 0 }, columnOf(all.Train.X, j))
	}
	var ranked []int
	for j := range f.X.Cols {
		ranked = append(ranked, j)
	}
	slices.SortStableFunc(ranked, func(a, b int) int { return nonzeros(b) - nonzeros(a) })
	for top := 1; top <= len(ranked); top++ {
		got := built(t)(Recipe{TrainRows: 12, TopFeatures: top}.Build(t.Context(), f, 1))
		for k, j := range slices.Sorted(slices.Values(ranked[:top])) {
			if !slices.Equal(columnOf(got.Train.X, k), columnOf(all.Train.X, j)) || !slices.Equal(columnOf(got.Test.X, k), columnOf(all.Test.X, j)) {
				t.Errorf("top %d: column %d should be the file's %d", top, k, j)
			}
		}
	}
}

func TestSparseStandardizing(t *testing.T) {
	f := parse(t, randomText(60, 25))
	for _, rows := range []int{6, 40} { // with six, some columns are empty or full in training only
		got := built(t)(Recipe{TrainRows: rows, Standardize: true}.Build(t.Context(), f, 1))
		raw := built(t)(Recipe{TrainRows: rows}.Build(t.Context(), f, 1))
		wantStandardized(t, got, raw)
		if !slices.Equal(got.Train.X.(*matrix.Sparse).Index, raw.Train.X.(*matrix.Sparse).Index) {
			t.Error("the pattern of nonzeros changed")
		}
	}
}

func TestCopies(t *testing.T) {
	f := parse(t, randomText(3000, 9))
	r := Recipe{TopFeatures: 4, Standardize: true}
	base := built(t)(r.Build(t.Context(), f, 1))
	r.Copies, r.CopyNoise = 2, 0.01
	got := built(t)(r.Build(t.Context(), f, 1))
	for j := range 12 {
		mean, deviation := stat.PopMeanStdDev(columnOf(got.Train.X, j), nil)
		wantNear(t, "mean", mean, 0, 1e-12)
		wantNear(t, "deviation", deviation, 1, 1e-12)
		// The noise is relative to the standardised column, whatever its size in the file.
		want, tolerance := r.CopyNoise, 0.1*r.CopyNoise
		if j%3 == 0 {
			want, tolerance = 0, 1e-12
		}
		for _, sets := range [][2]Set{{got.Train, base.Train}, {got.Test, base.Test}} {
			distance := floats.Distance(columnOf(sets[0].X, j), columnOf(sets[1].X, j/3), 2)
			wantNear(t, fmt.Sprint("noise in column ", j), distance/math.Sqrt(float64(len(sets[0].Labels))), want, tolerance)
		}
	}
	between := floats.Distance(columnOf(got.Train.X, 1), columnOf(got.Train.X, 2), 2) / math.Sqrt(2400)
	wantNear(t, "independent noise in two copies", between, math.Sqrt2*r.CopyNoise, 0.1*r.CopyNoise)
}

func TestShapeForetellsBuild(t *testing.T) {
	f := parse(t, randomText(5000, 100))
	check := func(shape Shape, build func() (*Instance, error)) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		instance := built(t)(build())
		runtime.ReadMemStats(&after)
		if used := float64(after.TotalAlloc - before.TotalAlloc); used > float64(shape.Bytes)+500e3 || used < 0.8*float64(shape.Bytes) {
			t.Errorf("%+v: Build allocated %g bytes", shape, used)
		}
		rows, cols := instance.Train.X.Dims()
		m, sparse := instance.Train.X.(*matrix.Sparse)
		if rows != shape.Rows || cols != shape.Features || len(instance.Test.Labels) != shape.TestRows ||
			sparse != (shape.Nonzeros >= 0) || sparse && len(m.Index) > shape.Nonzeros {
			t.Errorf("%+v: got %d x %d", shape, rows, cols)
		}
	}
	g := AR1{Rows: 3000, Features: 300, Support: 3, Standardize: true}
	check(g.Shape(), func() (*Instance, error) { return g.Build(t.Context(), 1) })
	for _, r := range []Recipe{{Standardize: true}, {TrainRows: 3000, TopFeatures: 70, Copies: 3, CopyNoise: 1, Standardize: true}} {
		check(r.Shape(f), func() (*Instance, error) { return r.Build(t.Context(), f, 1) })
	}
}

func TestRecipeRefusals(t *testing.T) {
	f := parse(t, randomText(20, 3))
	for want, r := range map[string]Recipe{
		"no training rows": {TrainFraction: 0.01},
		"only one class":   {TrainRows: 1},
		"of memory":        {Copies: math.MaxInt},
	} {
		_, err := r.Build(t.Context(), f, 1)
		wantRefusal(t, err, "stdin", want)
	}
}
