package main

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestRowsTellMetMissedSkippedAndFailed(t *testing.T) {
	var out strings.Builder
	b := &bench{ctx: t.Context(), out: &out}
	b.speedUp("fast", 0.001, "peer", 0.004, atLeast(4))
	b.speedUp("level", 2, "peer", 2, faster)
	t.Setenv("DBSBENCH_TESTDATA", t.TempDir())
	b.attempt("absent", func(string) error { _, err := b.plainFile(a9a, 1); return err })
	if b.failed {
		t.Error("a miss or a skip counts as a failure")
	}
	b.attempt("broken", func(string) error { return errors.New("two\nlines") })
	want := `| fast | 1 ms | peer 4 ms | 4.00 | ≥ 4 | yes |
| level | 2 s | peer 2 s | 1.00 | > 1 | **no** |
| absent | | | | | skipped: no a9a in $DBSBENCH_TESTDATA |
| broken | | | | | **failed**: two lines |
`
	if out.String() != want || !b.failed {
		t.Errorf("failed is %t, and the table is\n%s", b.failed, &out)
	}
}

func TestUnknownGroupListsTheOthers(t *testing.T) {
	if _, err := selectGroups("dense,nope"); err == nil || !strings.Contains(err.Error(), "scaling") {
		t.Errorf("got %v", err)
	}
}

func TestBaselineProx(t *testing.T) {
	// The two weights are √(2 log 4) and √(2 log 2), with the mean below.
	const mean = (1.6651092223153954 + 1.1774100225154747) / 2
	got := make([]float64, 2)
	sortFuncProx(2, 1)(got, []float64{-3, 3.2}, 1)
	if err := agree(got, []float64{mean - 3.1, 3.1 - mean}); err != nil {
		t.Error(err)
	}
	if agree(got, []float64{0, 0}) == nil {
		t.Error("different results agree")
	}
}

func TestLiblinearWeightsAreForThePositiveLabel(t *testing.T) {
	for labels, want := range map[string][]float64{"1 -1": {0.5, -2}, "-1 1": {-0.5, 2}} {
		got, err := parseLiblinear("nr_class 2\nlabel " + labels + "\nbias -1\nw\n0.5 \n-2 \n")
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("labels %s: got %v, %v", labels, got, err)
		}
	}
}
