package paper

import (
	"fmt"

	"dbsbench/internal/report/table"
)

// strength is a place in the oracle experiment.
type strength float64

func (r strength) String() string { return fmt.Sprintf("r=%g", float64(r)) }

// eachTrials makes a rule on the runs of the paper's oracle methods.
func eachTrials(words string, strengths []strength, methods []string, check func(*Archive, trials) finding) rule {
	return each(words, strengths, methods, func(a *Archive, r strength, method string) finding {
		t, ok := a.findTrials(float64(r), a.paper.Oracle.Methods[method])
		if !ok {
			return finding{outcome: absent}
		}
		return check(a, t)
	})
}

// solves checks in how many trials methods meet the paper's success rule.
func solves(strengths []strength, want band, methods ...string) rule {
	words := fmt.Sprintf("by the paper's test, %s succeeds in %s of 3 trials", subject(methods), want.words)
	return eachTrials(words, strengths, methods, func(_ *Archive, t trials) finding {
		row := t.row()
		return finding{exactly(float64(row.Successes)).within(want.bounds), fmt.Sprintf("%d/%d", row.Successes, row.Trials)}
	})
}

// oracleCalls checks the median prox calls of the DBS oracle.
func oracleCalls(strengths []strength, want band) rule {
	words := fmt.Sprintf("the median count of prox calls of %s is %s", dbs, want.words)
	return eachTrials(words, strengths, []string{dbs}, func(_ *Archive, t trials) finding {
		calls := t.row().ProxCalls
		return finding{exactly(calls).within(want.bounds), table.Number(calls).String()}
	})
}

// oracleTime checks a generic solver's time over that of the DBS oracle.
func oracleTime(strengths []strength, want band, rival string) rule {
	words := fmt.Sprintf("the ratio of times, %s with the dense metric over %s, is %s", rival, dbs, want.words)
	return eachTrials(words, strengths, []string{rival}, func(a *Archive, t trials) finding {
		own, ok := a.findTrials(t.level.Strength, a.paper.Oracle.Methods[dbs])
		if !ok {
			return finding{outcome: absent}
		}
		return compareTimes(t.timings(), own.timings(), want)
	})
}
