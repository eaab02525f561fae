package main

import (
	"errors"
	"fmt"
	"strings"
)

// missing is the error for a peer or a file that this machine lacks.
type missing string

func (m missing) Error() string { return string(m) }

// A target bounds a ratio.
type target struct {
	relation string
	bound    float64
}

func atLeast(bound float64) target { return target{"≥", bound} }
func atMost(bound float64) target  { return target{"≤", bound} }

var faster = target{">", 1}

func (t target) met(ratio float64) bool {
	switch t.relation {
	case "≥":
		return ratio >= t.bound
	case "≤":
		return ratio <= t.bound
	}
	return ratio > t.bound
}

func (b *bench) printf(format string, args ...any) {
	if _, err := fmt.Fprintf(b.out, format, args...); err != nil {
		b.failed = true
	}
}

func (b *bench) row(work, ours, other string, ratio float64, t target) {
	verdict := "**no**"
	if t.met(ratio) {
		verdict = "yes"
	}
	b.printf("| %s | %s | %s | %#.3g | %s %g | %s |\n", work, ours, other, ratio, t.relation, t.bound, verdict)
}

// speedUp prints a row whose ratio is the peer's time over ours.
func (b *bench) speedUp(work string, ours float64, peer string, theirs float64, t target) {
	b.row(work, seconds(ours), peer+" "+seconds(theirs), theirs/ours, t)
}

// attempt lets measure print its rows, or says in their place why it could not.
func (b *bench) attempt(work string, measure func(work string) error) {
	if b.ctx.Err() != nil {
		return
	}
	err := measure(work)
	if err == nil || b.ctx.Err() != nil {
		return
	}
	verdict := "skipped"
	if !errors.As(err, new(missing)) {
		verdict, b.failed = "**failed**", true
	}
	b.printf("| %s | | | | | %s: %s |\n", work, verdict, strings.Join(strings.Fields(err.Error()), " "))
}

func seconds(s float64) string {
	switch {
	case s >= 0.9995:
		return fmt.Sprintf("%.3g s", s)
	case s >= 0.9995e-3:
		return fmt.Sprintf("%.3g ms", s*1e3)
	}
	return fmt.Sprintf("%.3g µs", s*1e6)
}

func megabytes(bytes float64) string { return fmt.Sprintf("%.0f MB", bytes/1e6) }
