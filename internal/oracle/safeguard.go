package oracle

// Cold is the paper's safeguarded oracle: at most budget ellipse steps from the
// search rectangle, then the bilevel solve, both to the tolerance tol.
func (o *Oracle) Cold(tol float64, budget int) Result {
	if o.f.norm == 0 {
		return o.diagonal()
	}
	return o.safeguarded(o.rectangle(), true, tol, budget)
}

// Warm is the paper's warm-started oracle. It searches the region of the points
// within reach of x, in the norm of B, for warmBudget steps. If that region is
// no smaller than the search rectangle, it is Cold.
func (o *Oracle) Warm(tol, reach float64, warmBudget, budget int) Result {
	if o.f.norm == 0 {
		return o.diagonal()
	}
	// The two boxes have the same proportions, so one radius decides.
	if cold := o.rectangle(); !(reach < cold.radius.t) {
		return o.safeguarded(cold, true, tol, budget)
	}
	return o.safeguarded(o.around(o.predictor(), reach), false, tol, warmBudget)
}

func (o *Oracle) safeguarded(start box, holdsRoot bool, tol float64, budget int) Result {
	if o.localise(start, holdsRoot, tol, budget) {
		return o.result(false)
	}
	// Near zero a bracket could be split a thousand times, long after its
	// width has ceased to change the prox's input.
	width := point{max(tol, epsilon*epsilon*start.radius.t), max(tol, epsilon*epsilon*start.radius.xi)}
	search := bilevel{Oracle: o, start: start, residual: tol, width: width}
	search.run(holdsRoot)
	return o.result(true)
}
