package oracle

import "math"

// ellipse is {w : (w − centre)ᵀA⁻¹(w − centre) ≤ 1} with A = [tt tx; tx xx].
type ellipse struct {
	centre     point
	tt, tx, xx float64
}

// enclose returns the least ellipse that holds b.
func enclose(b box) ellipse {
	return ellipse{centre: b.centre, tt: 2 * b.radius.t * b.radius.t, xx: 2 * b.radius.xi * b.radius.xi}
}

func (e *ellipse) diameter() float64 {
	return 2 * math.Sqrt((e.tt+e.xx)/2+math.Hypot((e.tt-e.xx)/2, e.tx))
}

// cut keeps the half with ⟨normal, w − centre⟩ ≤ 0. It reports false when
// rounding has left nothing to cut.
func (e *ellipse) cut(normal point) bool {
	p := point{e.tt*normal.t + e.tx*normal.xi, e.tx*normal.t + e.xx*normal.xi}
	width := math.Sqrt(normal.t*p.t + normal.xi*p.xi)
	if !(width > 0) || math.IsInf(width, 0) {
		return false
	}
	p = point{p.t / width, p.xi / width}
	e.centre = point{e.centre.t - p.t/3, e.centre.xi - p.xi/3}
	e.tt = 4.0 / 3 * (e.tt - 2.0/3*p.t*p.t)
	e.tx = 4.0 / 3 * (e.tx - 2.0/3*p.t*p.xi)
	e.xx = 4.0 / 3 * (e.xx - 2.0/3*p.xi*p.xi)
	return true
}

// localise is the paper's two-dimensional monotone search. It reports whether
// it accepted a point within budget prox calls. A small ellipse proves
// something only if the start is known to hold the root.
func (o *Oracle) localise(start box, holdsRoot bool, tol float64, budget int) bool {
	e := enclose(start)
	for range budget {
		r := o.evaluate(e.centre)
		if math.Hypot(r.r1, r.r2) <= tol || holdsRoot && e.diameter() <= tol {
			return true
		}
		if !e.cut(point{r.r2, -r.r1}) {
			break
		}
	}
	return false
}
