package solver

import "dbsbench/internal/kernel"

// lbfgs applies the limited-memory BFGS inverse by the two-loop recursion.
type lbfgs struct {
	pairs []lbfgsPair // newest first; the last is spare room
	n     int
}

type lbfgsPair struct {
	s, y          []float64
	sy, yy, alpha float64
}

func newLBFGS(w *Work, memory int) *lbfgs {
	l := &lbfgs{pairs: make([]lbfgsPair, memory+1)}
	for i := range l.pairs {
		l.pairs[i] = lbfgsPair{s: w.Vector(), y: w.Vector()}
	}
	return l
}

func (l *lbfgs) empty() bool { return l.n == 0 }

// push stores s = x − xOld and y = r − rOld, if their curvature is positive.
func (l *lbfgs) push(x, xOld, r, rOld []float64) {
	memory := len(l.pairs) - 1
	p := l.pairs[memory]
	subtract(p.s, x, xOld)
	subtract(p.y, r, rOld)
	p.sy, p.yy = kernel.Dot2(p.y, p.s, p.y)
	if !(p.sy > epsilon*p.yy) {
		return
	}
	copy(l.pairs[1:], l.pairs)
	l.pairs[0] = p
	l.n = min(l.n+1, memory)
}

// apply writes Hr to dst.
func (l *lbfgs) apply(dst, r []float64) {
	copy(dst, r)
	if l.empty() {
		return
	}
	for i := range l.n {
		p := &l.pairs[i]
		p.alpha = kernel.Dot(p.s, dst) / p.sy
		kernel.Axpby(dst, 1, dst, -p.alpha, p.y)
	}
	kernel.Axpby(dst, l.pairs[0].sy/l.pairs[0].yy, dst, 0, dst)
	for i := l.n - 1; i >= 0; i-- {
		p := &l.pairs[i]
		kernel.Axpby(dst, 1, dst, p.alpha-kernel.Dot(p.y, dst)/p.sy, p.s)
	}
}
