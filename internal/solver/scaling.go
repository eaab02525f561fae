package solver

import (
	"errors"
	"math"

	"dbsbench/internal/kernel"
	"dbsbench/internal/oracle"
	"dbsbench/internal/param"
	"dbsbench/internal/penalty"
)

var scalingParams = []param.Spec{
	{Key: "scaling", Help: "form of the diagonal D", Default: "scalar", Words: []string{"scalar", "diagonal"}},
	{
		Key: "diagonal_drift", Help: "greatest factor by which an entry of D² may leave the starting shape; 1 keeps that shape",
		Default: 100.0, Range: param.Closed(1, 1e12),
	},
}

func checkScaling(v param.Values, h penalty.Penalty) error {
	if _, ok := h.(penalty.Separable); !ok && v.Word("scaling") == "diagonal" {
		return errors.New("scaling: diagonal needs a penalty that separates into coordinates or groups. " +
			"This one couples all coordinates, so its prox in a diagonal metric is no longer an ordinary prox; " +
			"use scaling: scalar")
	}
	return nil
}

// scaling chooses the diagonal of the factor, D² = α²W, with α from the weak
// secant equation. Scalar scaling has W = I. Diagonal scaling starts from the
// W₀ that evens out the data's curvature, which is I for standardised data, and
// lets W drift from it within bounds.
//
// The first step, the safeguards and the damping work in the norm of W₀, so
// that they do not depend on the units of the columns.
type scaling struct {
	w     *Work
	block int // 0 for scalar scaling, which uses none of the vectors
	drift float64

	start, weight     []float64 // W₀ and W
	shape, reciprocal []float64 // √W and 1/√W
}

// startBound keeps W₀ within [1/startBound, startBound].
const startBound = 1e24

func newScaling(w *Work, v param.Values) *scaling {
	c := &scaling{w: w}
	if v.Word("scaling") != "diagonal" {
		return c
	}
	c.block, c.drift = w.problem.Penalty.(penalty.Separable).BlockSize(), v.Float("diagonal_drift")
	c.start, c.weight, c.shape, c.reciprocal = w.Vector(), w.Vector(), w.Vector(), w.Vector()
	w.problem.Loss.Curvature(c.start)
	standard := 0.25 + w.problem.Loss.Ridge() // the curvature of a standardised column
	for lo := 0; lo < len(c.start); lo += c.block {
		hi := min(lo+c.block, len(c.start))
		var sum float64
		for _, curvature := range c.start[lo:hi] {
			sum += curvature
		}
		weight := 1.0 // for columns of zeros, which never move
		if sum > 0 {
			weight = min(max(standard*float64(hi-lo)/sum, 1/startBound), startBound)
		}
		c.set(lo, hi, weight)
	}
	copy(c.start, c.weight)
	return c
}

func (c *scaling) set(lo, hi int, weight float64) {
	root := math.Sqrt(weight)
	for i := lo; i < hi; i++ {
		c.weight[i], c.shape[i], c.reciprocal[i] = weight, root, 1/root
	}
}

// products returns sᵀW₀⁻¹s, sᵀy and yᵀW₀y.
func (c *scaling) products(s, y []float64) (ss, sy, yy float64) {
	if c.block == 0 {
		ss, sy = kernel.Dot2(s, s, y)
		return ss, sy, kernel.Dot(y, y)
	}
	for i, w := range c.start {
		ss += s[i] * s[i] / w
		yy += y[i] * y[i] * w
	}
	return ss, kernel.Dot(s, y), yy
}

// damp replaces y by γW₀⁻¹s + (1 − γ)y.
func (c *scaling) damp(s, y []float64, gamma float64) {
	if c.block == 0 {
		kernel.Axpby(y, gamma, s, 1-gamma, y)
		return
	}
	for i, w := range c.start {
		y[i] = gamma*s[i]/w + (1-gamma)*y[i]
	}
}

// plainStep is the proximal gradient step in the metric W₀⁻¹.
func (c *scaling) plainStep(dst, from *Point, step float64) {
	if c.block == 0 {
		c.w.ProxGradient(dst, from, step)
	} else {
		c.w.proxGradientScaled(dst, from, step, c.start)
	}
}

// setDiagonal gives f the diagonal that satisfies the side's weak secant
// equation, and returns the α² (inverse side) or β² (Hessian side) of that equation.
func (c *scaling) setDiagonal(f *oracle.Factor, side oracle.Side, s, y []float64) float64 {
	rho := kernel.Dot(s, y)
	if c.drift > 1 {
		c.adapt(s, y)
	}
	var square, alpha float64
	if side == oracle.Inverse {
		square = rho / c.square(y, c.shape)
		alpha = math.Sqrt(square)
	} else {
		square = rho / c.square(s, c.reciprocal)
		alpha = 1 / math.Sqrt(square)
	}
	if c.block == 0 {
		f.SetScalar(alpha)
	} else {
		f.SetDiagonal(alpha, c.shape, c.reciprocal)
	}
	return square
}

// square returns Σ (scale_i·v_i)², where no scale means 1.
func (c *scaling) square(v, scale []float64) float64 {
	if c.block == 0 {
		return kernel.Dot(v, v)
	}
	scaled := c.w.scratch[:len(scale)]
	for i, k := range scale {
		scaled[i] = k * v[i]
	}
	return kernel.Dot(scaled, scaled)
}

// adapt moves W⁻¹ to the diagonal of its own sized BFGS update, averaged over
// each block (Gilbert and Lemaréchal's update):
//
//	1/w_i⁺ = (1/w_i) · (1 + w_i·y_i²/yᵀWy − s_i²/(w_i·sᵀW⁻¹s)).
func (c *scaling) adapt(s, y []float64) {
	perY, perS := 1/c.square(y, c.shape), 1/c.square(s, c.reciprocal)
	for lo := 0; lo < len(s); lo += c.block {
		hi := min(lo+c.block, len(s))
		var ss, yy float64
		for i := lo; i < hi; i++ {
			ss += s[i] * s[i]
			yy += y[i] * y[i]
		}
		w := c.weight[lo]
		growth := 1 + (w*yy*perY-ss*perS/w)/float64(hi-lo)
		c.set(lo, hi, min(max(w/max(growth, epsilon), c.start[lo]/c.drift), c.start[lo]*c.drift))
	}
}
