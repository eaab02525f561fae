package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// sandbox hands out slices with guard values on both sides. Reading a guard
// spoils a result, and writing one is found by check.
type sandbox struct {
	random *rand.Rand
	offset int
	guards [][]float64
}

const guardBits = 0x7ff8_0000_dead_beef

func (s *sandbox) floats(n int) []float64 {
	lo := block + s.offset
	all := slices.Repeat([]float64{math.Float64frombits(guardBits)}, lo+n+wide)
	for i := range n {
		all[lo+i] = s.random.NormFloat64()
	}
	s.guards = append(s.guards, all[:lo], all[lo+n:])
	return all[lo : lo+n]
}

func (s *sandbox) intact() bool {
	return !slices.ContainsFunc(slices.Concat(s.guards...), func(v float64) bool { return math.Float64bits(v) != guardBits })
}

// eachSet runs test once with each set of routines that can run here.
func eachSet(t *testing.T, test func(t *testing.T)) {
	defer func(saved routines) { active = saved }(active)
	for _, active = range append(accelerated(), twins) {
		t.Run(active.name, test)
	}
}

// experiment calls a routine on inputs of size n. It returns the results, and
// what a textbook loop gives.
type experiment func(s *sandbox, n int) (got, want []float64)

// verify runs e for every size up to most and every alignment, and requires the
// textbook's result up to rounding and the twin's bit for bit.
func verify(t *testing.T, most int, e experiment) {
	eachSet(t, func(t *testing.T) {
		tested := active
		for size := range (most + 1) * block {
			n, offset := size/block, size%block
			run := func(set routines) (got, want []float64) {
				active = set
				s := &sandbox{random: rand.New(rand.NewPCG(1, uint64(size))), offset: offset}
				got, want = e(s, n)
				if !s.intact() {
					t.Fatalf("size %d, offset %d: a guard was overwritten", n, offset)
				}
				return got, want
			}
			twin, _ := run(twins)
			got, want := run(tested)
			if err := compare(got, twin, want); err != nil {
				t.Fatalf("size %d, offset %d: %v", n, offset, err)
			}
		}
	})
}

func compare(got, twin, want []float64) error {
	for i, v := range want {
		if !(math.Abs(got[i]-v) <= 1e-13*(1+math.Abs(v))) {
			return fmt.Errorf("result %d is %v, want %v", i, got[i], v)
		}
		if math.Float64bits(got[i]) != math.Float64bits(twin[i]) {
			return fmt.Errorf("result %d is %x, and the twin's %x", i, got[i], twin[i])
		}
	}
	return nil
}

func TestChoose(t *testing.T) {
	usable := []routines{{name: "avx2"}, {name: "go"}}
	for name, want := range map[string]string{"": "avx2", "go": "go", " AVX2 ": "avx2"} {
		if set, err := choose(name, usable); err != nil || set.name != want {
			t.Errorf("choose(%q) = %s, %v; want %s", name, set.name, err, want)
		}
	}
	if _, err := choose("avx512", usable); err == nil || !strings.Contains(err.Error(), "avx2, go") {
		t.Errorf("an unsupported kernel gave %v, want an error that lists the others", err)
	}
}

// A test run that forces a kernel must not pass on another.
func TestForcedKernelIsUsable(t *testing.T) {
	if err := Check(); err != nil {
		t.Fatal(err)
	}
}
