package oracle

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func normal(rng *rand.Rand, dim int) []float64 {
	v := make([]float64, dim)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// pair returns s = y + strength·w for a unit y and a unit w orthogonal to it.
func pair(rng *rand.Rand, dim int, strength float64) (s, y []float64) {
	y, s = normal(rng, dim), normal(rng, dim)
	floats.Scale(1/floats.Norm(y, 2), y)
	floats.AddScaled(s, -floats.Dot(s, y), y)
	floats.Scale(strength/floats.Norm(s, 2), s)
	floats.Add(s, y)
	return s, y
}

// randomShape is constant on blocks. A block of 0 gives nil, a scalar diagonal.
func randomShape(rng *rand.Rand, dim, block int) []float64 {
	if block == 0 {
		return nil
	}
	shape := make([]float64, dim)
	for i := range shape {
		if shape[i] = math.Exp(rng.NormFloat64()); i%block > 0 {
			shape[i] = shape[i-1]
		}
	}
	return shape
}

func broyden(side Side, s, y, shape []float64, omega float64) *Factor {
	f := NewFactor(len(s))
	reciprocal := make([]float64, len(s))
	var ywy, sws float64
	for i := range s {
		k := 1.0
		if shape != nil {
			k = shape[i]
		}
		reciprocal[i] = 1 / k
		ywy += k * k * y[i] * y[i]
		sws += s[i] * s[i] / (k * k)
	}
	alpha := math.Sqrt(floats.Dot(s, y) / ywy)
	if side == Hessian {
		alpha = math.Sqrt(sws / floats.Dot(s, y))
	}
	if shape == nil {
		f.SetScalar(alpha)
	} else {
		f.SetDiagonal(alpha, shape, reciprocal)
	}
	f.SetBroyden(side, s, y, omega)
	return f
}

func vec(v []float64) *mat.VecDense { return mat.NewVecDense(len(v), v) }

func apply(m mat.Matrix, v []float64) []float64 {
	out := make([]float64, len(v))
	vec(out).MulVec(m, vec(v))
	return out
}

func denseFactor(f *Factor) *mat.Dense {
	dim := len(f.d)
	x := mat.NewDense(dim, dim, nil)
	for i := range dim {
		for j := range dim {
			x.Set(i, j, f.d[i]*f.u[i]*f.v[j])
		}
		x.Set(i, i, x.At(i, i)+f.d[i])
	}
	return x
}

func gram(x mat.Matrix) *mat.Dense {
	var h mat.Dense
	h.Mul(x, x.T())
	return &h
}

func invert(t *testing.T, m mat.Matrix) *mat.Dense {
	t.Helper()
	var inverse mat.Dense
	if err := inverse.Inverse(m); err != nil {
		t.Fatal(err)
	}
	return &inverse
}

// dfp is the textbook update M − Myyᵀ M/yᵀMy + ssᵀ/sᵀy.
func dfp(m mat.Matrix, s, y []float64) *mat.Dense {
	my := apply(m, y)
	var out mat.Dense
	out.RankOne(m, -1/floats.Dot(y, my), vec(my), vec(my))
	out.RankOne(&out, 1/floats.Dot(s, y), vec(s), vec(s))
	return &out
}

func wantMatrix(t *testing.T, what string, got, want mat.Matrix) {
	t.Helper()
	if !mat.EqualApprox(got, want, 1e-9) {
		t.Errorf("%s:\n%v\nwant\n%v", what, mat.Formatted(got), mat.Formatted(want))
	}
}

func TestFactorsAreTheDenseBroydenMembers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	const dim = 6
	for trial := range 40 {
		s, y := pair(rng, dim, 3*rng.Float64())
		floats.Scale(math.Exp(rng.NormFloat64()), y)
		shape := randomShape(rng, dim, trial%2)
		for _, side := range []Side{Inverse, Hessian} {
			plain := broyden(side, s, y, shape, 0)
			h0 := gram(mat.NewDiagDense(dim, plain.d))
			hDFP, hBFGS := dfp(h0, s, y), invert(t, dfp(invert(t, h0), y, s))
			atZero, selfScaled := hDFP, hBFGS
			if side == Hessian {
				atZero, selfScaled = hBFGS, hDFP
			}
			wantMatrix(t, "ω = 0", gram(denseFactor(plain)), atZero)
			wantMatrix(t, "ω = ω*", gram(denseFactor(broyden(side, s, y, shape, SelfScaled))), selfScaled)

			f := broyden(side, s, y, shape, rng.Float64())
			if got := apply(gram(denseFactor(f)), y); !floats.EqualApprox(got, s, 1e-10) {
				t.Errorf("side %d breaks the secant equation: Hy = %v, s = %v", side, got, s)
			}
			if norm := floats.Norm(f.v, 2); math.Abs(norm-1) > 1e-14 {
				t.Errorf("‖v‖ = %g", norm)
			}
		}
	}
}

// The paper's scalar factor is aI + (s − a²y)v̂ᵀ/(a·v̂ᵀy), or that with s and y exchanged.
func TestOmegaGivesTheTauFactor(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	const dim = 5
	s, y := pair(rng, dim, 2)
	floats.Scale(0.3, y)
	adaTau := floats.Norm(y, 2) / (floats.Norm(s, 2) + floats.Norm(y, 2))
	for _, side := range []Side{Inverse, Hessian} {
		for _, tau := range []float64{0, 0.3, 1, adaTau} {
			direction := floats.AddScaledTo(make([]float64, dim), floats.ScaleTo(make([]float64, dim), tau, s), 1-tau, y)
			to, from := s, y
			if side == Hessian {
				to, from = y, s
			}
			square := floats.Dot(s, y) / floats.Dot(from, from)
			a := math.Sqrt(square)
			defect := floats.AddScaledTo(make([]float64, dim), to, -square, from)
			want := mat.NewDense(dim, dim, nil)
			for i := range dim {
				want.Set(i, i, a)
			}
			want.RankOne(want, 1/(a*floats.Dot(direction, from)), vec(defect), vec(direction))
			if side == Hessian {
				want = invert(t, want.T())
			}
			wantMatrix(t, "τ factor", denseFactor(broyden(side, s, y, nil, Omega(side, tau, square))), want)
			if tau == adaTau {
				wantMatrix(t, "AdaTau", denseFactor(broyden(side, s, y, nil, SelfScaled)), want)
			}
		}
	}
}

func TestFactorProducts(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	const dim = 7
	s, y := pair(rng, dim, 4)
	f := broyden(Hessian, s, y, randomShape(rng, dim, 1), 0.4)
	x, z, got := denseFactor(f), normal(rng, dim), make([]float64, dim)
	for name, c := range map[string]struct {
		product func(dst, z []float64)
		dense   mat.Matrix
	}{
		"MulTranspose": {f.MulTranspose, x.T()},
		"Solve":        {f.Solve, invert(t, x)}, "SolveTranspose": {f.SolveTranspose, invert(t, x.T())},
	} {
		if c.product(got, z); !floats.EqualApprox(got, apply(c.dense, z), 1e-11) {
			t.Errorf("%s = %v, want %v", name, got, apply(c.dense, z))
		}
	}
}

func TestSquareRoot(t *testing.T) {
	w := []float64{3, -1, 0.5}
	f := NewFactor(3)
	f.SetSquareRoot(0.5, w)
	var want mat.Dense
	want.RankOne(mat.NewDiagDense(3, []float64{0.25, 0.25, 0.25}), 1, vec(w), vec(w))
	x := denseFactor(f)
	wantMatrix(t, "XXᵀ", gram(x), &want)
	wantMatrix(t, "symmetry", x, x.T())
}
