package data

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"dbsbench/internal/fault"
	"dbsbench/internal/matrix"
)

func parse(t testing.TB, text string) *File {
	t.Helper()
	f, err := Read(t.Context(), "-", ReadOptions{Stdin: strings.NewReader(text)})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// explicit returns a copy of the matrix that x stands for.
func explicit(x matrix.Matrix) *mat.Dense {
	rows, cols := x.Dims()
	a := mat.NewDense(rows, cols, nil)
	switch m := x.(type) {
	case *matrix.Dense:
		copy(a.RawMatrix().Data, m.Data)
	case *matrix.Sparse:
		for i := range rows {
			index, value := m.Row(i)
			for k, j := range index {
				a.Set(i, int(j), value[k])
			}
			for j, offset := range m.Offset {
				a.Set(i, j, a.At(i, j)-offset)
			}
		}
	}
	return a
}

func columnOf(x matrix.Matrix, j int) []float64 { return mat.Col(nil, j, explicit(x)) }

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %v, want %v within %g", what, got, want, tolerance)
	}
}

func wantRefusal(t *testing.T, err error, parts ...string) {
	t.Helper()
	if !fault.IsInput(err) {
		t.Fatalf("got %v, want an input error", err)
	}
	wantMentions(t, err, parts...)
}

func wantMentions(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error %v does not mention %q", err, part)
		}
	}
}

// built returns a function that unwraps the result of a Build.
func built(t *testing.T) func(*Instance, error) *Instance {
	return func(instance *Instance, err error) *Instance {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return instance
	}
}
