package paper

import (
	"fmt"
	"math"
	"strings"

	"dbsbench/internal/report/table"
)

// outcome is how one check came out. A rule's outcome is the greatest of its
// checks', so a claim with any part missing is not judged.
type outcome int

const (
	met outcome = iota
	undecided
	failed
	absent
)

// finding is the outcome of one check, with its numbers.
type finding struct {
	outcome
	numbers string
}

// rule is a test in words and as code. Both are made from the same arguments,
// so they cannot drift apart.
type rule struct {
	words string
	judge func(*Archive) []finding
}

func both(first, second rule) rule {
	return rule{first.words + " " + second.words, func(a *Archive) []finding {
		return append(first.judge(a), second.judge(a)...)
	}}
}

// band is the values that a rule accepts.
type band struct {
	bounds
	words string
}

func between(lo, hi float64) band {
	switch {
	case lo == hi:
		return band{exactly(lo), fmt.Sprintf("%g", lo)}
	case math.IsInf(hi, 1):
		return band{atLeast(lo), fmt.Sprintf("at least %g", lo)}
	}
	return band{bounds{lo, hi}, fmt.Sprintf("%g to %g", lo, hi)}
}

func from(lo float64) band { return between(lo, math.Inf(1)) }

func aboveOne() band { return band{atLeast(math.Nextafter(1, 2)), "above 1"} }

// about widens a figure or a range that the paper states by 15% at each end.
func about(lo, hi float64) band {
	b := between(math.Round(850*lo)/1000, math.Round(1150*hi)/1000)
	b.words += fmt.Sprintf(" (%s, with 15%% tolerance)", between(lo, hi).words)
	return b
}

func (p place) String() string {
	target := table.Scientific(p.target, -1).String()
	if p.rho == 0 {
		return target
	}
	return fmt.Sprintf("%s, ρ=%g", target, p.rho)
}

func at(target float64, rhos ...float64) []place {
	return mapped(rhos, func(rho float64) place { return place{rho, target} })
}

// each makes a rule that checks every method at every place.
func each[P fmt.Stringer](words string, places []P, methods []string, check func(*Archive, P, string) finding) rule {
	where := strings.Join(mapped(places, P.String), "; ")
	return rule{fmt.Sprintf("At %s: %s.", where, words), func(a *Archive) []finding {
		var findings []finding
		for _, p := range places {
			for _, method := range methods {
				f := check(a, p, method)
				if f.numbers != "" && len(methods) > 1 {
					f.numbers = method + " " + f.numbers
				}
				if f.numbers != "" && len(places) > 1 {
					f.numbers += fmt.Sprintf(" at %s", p)
				}
				findings = append(findings, f)
			}
		}
		return findings
	}}
}

func subject(methods []string) string {
	if last := len(methods) - 1; last > 0 {
		return "each of " + strings.Join(methods[:last], ", ") + " and " + methods[last]
	}
	return methods[0]
}

// reaches checks on how many seeds methods reach a target within the paper's cap.
func reaches(s setup, places []place, want band, methods ...string) rule {
	words := fmt.Sprintf("within the paper's cap, %s succeeds on %s of %d seeds", subject(methods), want.words, len(s.Seeds))
	if len(s.Seeds) == 1 {
		words = fmt.Sprintf("within the paper's cap, %s %s the target", subject(methods), []string{"misses", "reaches"}[int(want.lo)])
	}
	return each(words, places, methods, func(a *Archive, p place, method string) finding {
		runs, ok := a.asPublished(s, p, method)
		if !ok {
			return finding{outcome: absent}
		}
		successes := runs.row().Successes
		return finding{exactly(float64(successes)).within(want.bounds), fmt.Sprintf("succeeds on %d/%d", successes, len(s.Seeds))}
	})
}

// versus checks each rival against DBS, on the runs that give the best counts.
func versus(words string, s setup, places []place, rivals []string, check func(rival, own series) finding) rule {
	return each(words, places, rivals, func(a *Archive, p place, method string) finding {
		rival, rivalRan := a.counted(s, p, method)
		own, ownRan := a.counted(s, p, dbs)
		if !rivalRan || !ownRan {
			return finding{outcome: absent}
		}
		return check(rival, own)
	})
}

// countRatio checks a rival's median count over that of DBS.
func countRatio(s setup, places []place, c counter, want band, rivals ...string) rule {
	words := fmt.Sprintf("the ratio of median %s, %s over %s, is %s", c.name, subject(rivals), dbs, want.words)
	return versus(words, s, places, rivals, func(rival, own series) finding { return compareCounts(rival, own, c, want) })
}

func compareCounts(rival, own series, c counter, want band) finding {
	top, bottom := median(rival.counts(c)), median(own.counts(c))
	ratio := top.over(bottom)
	return finding{ratio.within(want.bounds), fmt.Sprintf("%s (%s against %s)", ratio, top.format(table.Number), bottom.format(table.Number))}
}

// timeToTarget checks a rival's time over that of DBS.
func timeToTarget(s setup, places []place, want band, rivals ...string) rule {
	words := fmt.Sprintf("the ratio of times to target, %s over %s, is %s", subject(rivals), dbs, want.words)
	return versus(words, s, places, rivals, func(rival, own series) finding { return compareTimes(rival.timings(), own.timings(), want) })
}

func compareTimes(top, bottom []timing, want band) finding {
	ratio, ok := timeRatio(top, bottom)
	if !ok {
		return finding{absent, "timed on different machines"}
	}
	return finding{ratio.within(want.bounds), "time ratio " + ratio.String()}
}

// warmSaving checks the cold oracle's prox calls an iteration over the warm one's.
func warmSaving(s setup, places []place, want band) rule {
	words := fmt.Sprintf("at the paper's cap, the ratio of median prox calls per iteration, %s over %s, is %s", cold, dbs, want.words)
	return each(words, places, []string{cold}, func(a *Archive, p place, _ string) finding {
		var calls []float64
		for _, method := range []string{cold, dbs} {
			runs, ok := a.asPublished(s, p, method)
			if !ok || !runs.experiment.RunsToCap() || math.IsNaN(runs.row().ProxPerIteration) {
				return finding{outcome: absent}
			}
			calls = append(calls, runs.row().ProxPerIteration)
		}
		ratio := exactly(calls[0] / calls[1])
		return finding{ratio.within(want.bounds), fmt.Sprintf("%s (%.1f against %.1f)", ratio, calls[0], calls[1])}
	})
}

// strongest checks that no other variant succeeds more often or sooner than DBS.
func strongest(s setup, places []place, rivals ...string) rule {
	b := s.Budgets[dbs]
	words := fmt.Sprintf("with steps %v and one cap of at least %d, %s succeeds on no more seeds than %s and needs at least its median iterations",
		b.Steps, b.Cap, subject(rivals), dbs)
	return each(words, places, rivals, func(a *Archive, p place, method string) finding {
		own, rival, ok := a.equalCaps(s, p, dbs, method)
		if !ok {
			return finding{outcome: absent}
		}
		f := compareCounts(rival, own, iterations(), from(1))
		theirs, ours := rival.row().Successes, own.row().Successes
		if theirs > ours {
			f.outcome = failed
		}
		f.numbers += fmt.Sprintf(", successes %d against %d", theirs, ours)
		return f
	})
}
