package loss

// Sparse reports whether the matrix is held sparse, so that Restrict copies no
// entries.
func (l *Logistic) Sparse() bool {
	_, ok := l.a.(*sparse)
	return ok
}
