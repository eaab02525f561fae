package paper

import (
	"fmt"
	"math"
	"slices"
)

// The paper's names for its methods.
const (
	dbs    = "DBS-I-AdaTau"
	cold   = "DBS-cold"
	sr1    = "0SR1"
	fista  = "FISTA-L"
	mfista = "MFISTA-L"
	bb     = "Prox-BB"
)

// claim is one statement of the paper, in our words, with the rule that judges it.
type claim struct {
	id, statement string
	rule
}

// topic is the claims that rest on one experiment.
type topic struct {
	title  string
	claims []claim
}

// The numbers that we read into the paper's words.
func farFewer() band       { return from(2) }
func comparableTime() band { return from(0.5) } // at most twice the rival's
func all() band            { return between(3, 3) }
func none() band           { return between(0, 0) }

func (p *published) topics() []topic {
	return []topic{
		{p.Oracle.heading(), oracleClaims()},
		{p.Slope.heading(), slopeClaims(p.Slope)},
		{p.SlopeReal.heading(), slopeRealClaims(p.SlopeReal)},
		{p.Group.heading() + ", the design as stated", groupClaims("group", p.Group)},
		{p.Group.heading() + ", the chain restarting at each group", groupClaims("blocks", p.Group.inBlocks())},
		{p.GroupReal.heading(), groupRealClaims(p.GroupReal)},
		{"Conclusions: the ablation that the paper cites without showing it", p.variantClaims()},
	}
}

func (r results) heading() string { return fmt.Sprintf("Table %d: %s", r.Table, r.Title) }

func oracleClaims() []claim {
	every := []strength{100, 300, 1000}
	return []claim{
		{"oracle-succeeds", "The DBS oracle succeeds in every trial.", solves(every, all(), dbs)},
		{"oracle-cost", "The DBS oracle takes a few hundred prox calls.", oracleCalls(every, between(100, 999))},
		{"oracle-accelerated-fail", "Inner FISTA and APG-SC fail in every trial.", solves(every, none(), "FISTA", "APG-SC")},
		{"oracle-bb-moderate", "Inner Prox-BB succeeds at the two moderate strengths.", solves(every[:2], all(), bb)},
		{"oracle-bb-fails", "Inner Prox-BB fails a trial at the top strength.", solves(every[2:], between(0, 2), bb)},
		{"oracle-time", "At the top strength, inner Prox-BB takes far longer than the DBS oracle (66 times).", oracleTime(every[2:], from(10), bb)},
	}
}

func slopeClaims(s setup) []claim {
	loose, tight := at(1e-4, 0.99, 0.995), at(5e-7, 0.99, 0.995)
	easier, harder := tight[:1], tight[1:]
	reachedBySR1 := slices.Concat(loose, easier)
	return []claim{
		{"warm-saves", "The warm start cuts the prox calls at least threefold.", warmSaving(s, loose, about(3, math.Inf(1)))},
		{"warm-range", "The warm start cuts the prox calls three- to fivefold.", warmSaving(s, loose, about(3, 5))},
		{"cold-reaches", "The cold oracle reaches 1e-4.", reaches(s, loose, all(), cold)},
		{"cold-misses", "The cold oracle misses 5e-7 on every seed.", reaches(s, tight, none(), cold)},
		{"slope-success-0.99", "DBS reaches 5e-7 on every seed at ρ=0.99.", reaches(s, easier, all(), dbs)},
		{"slope-success-0.995", "DBS reaches 5e-7 on every seed at ρ=0.995.", reaches(s, harder, all(), dbs)},
		{"slope-fista-success", "FISTA-L reaches 5e-7 on every seed.", reaches(s, tight, all(), fista)},
		{"slope-gradients-0.99", "DBS needs far fewer gradients than FISTA-L at ρ=0.99 (4.5 times).", countRatio(s, easier, gradients(), farFewer(), fista)},
		{"slope-gradients-0.995", "DBS needs far fewer gradients than FISTA-L at ρ=0.995 (2.6 times).", countRatio(s, harder, gradients(), farFewer(), fista)},
		{"slope-time-0.99", "DBS reaches 5e-7 faster than FISTA-L at ρ=0.99.", timeToTarget(s, easier, aboveOne(), fista)},
		{"slope-time-0.995", "DBS is no worse than comparable to FISTA-L in time at ρ=0.995.", timeToTarget(s, harder, comparableTime(), fista)},
		{"slope-time-loose", "FISTA-L reaches 1e-4 faster than DBS.", timeToTarget(s, loose, band{bounds{0, math.Nextafter(1, 0)}, "below 1"}, fista)},
		{"0sr1-more", "0SR1 needs more iterations than DBS at the targets that it reaches.", countRatio(s, reachedBySR1, iterations(), aboveOne(), sr1)},
		{"0sr1-ratio", "0SR1 needs roughly 1.7 to 1.8 times the iterations of DBS.", countRatio(s, reachedBySR1, iterations(), about(1.7, 1.8), sr1)},
		{"0sr1-misses", "0SR1 misses 5e-7 at ρ=0.995.", reaches(s, harder, none(), sr1)},
	}
}

func slopeRealClaims(s setup) []claim {
	target := at(5e-7, 0)
	arrives := reaches(s, target, between(1, 1), dbs)
	return []claim{
		{"slope-real-time", "DBS reaches the target faster than 0SR1 and MFISTA-L.", both(arrives, timeToTarget(s, target, aboveOne(), sr1, mfista))},
		{"slope-real-misses", "FISTA-L and Prox-BB miss the target.", reaches(s, target, none(), fista, bb)},
	}
}

func groupClaims(prefix string, s setup) []claim {
	either := at(1e-6, 0.9, 0.99)
	easier, harder := either[:1], either[1:]
	tenfold := about(10, math.Inf(1))
	claims := []claim{
		{"success-0.9", "DBS reaches the target on every seed at ρ=0.9.", reaches(s, easier, all(), dbs)},
		{"success-0.99", "DBS reaches the target on every seed at ρ=0.99.", reaches(s, harder, all(), dbs)},
		{"lead", "DBS needs far fewer iterations than FISTA-L.", countRatio(s, either, iterations(), farFewer(), fista)},
		{"tenfold-0.9", "DBS needs an order of magnitude fewer iterations at ρ=0.9 (9.6 times).", countRatio(s, easier, iterations(), tenfold, fista)},
		{"tenfold-0.99", "DBS needs an order of magnitude fewer iterations at ρ=0.99 (9.0 times).", countRatio(s, harder, iterations(), tenfold, fista)},
		{"time", "DBS is no worse than comparable to FISTA-L in time.", timeToTarget(s, either, comparableTime(), fista)},
		{"0sr1-success", "0SR1 succeeds on all seeds at ρ=0.9, and on only some at ρ=0.99.",
			both(reaches(s, easier, all(), sr1), reaches(s, harder, between(1, 2), sr1))},
		{"0sr1-more", "0SR1 needs more iterations than DBS at ρ=0.9.", countRatio(s, easier, iterations(), aboveOne(), sr1)},
		{"bb-unreliable", "Prox-BB succeeds on only one seed of three.", reaches(s, either, between(0, 1), bb)},
	}
	for i := range claims {
		claims[i].id = prefix + "-" + claims[i].id
	}
	return claims
}

func groupRealClaims(s setup) []claim {
	target := at(1e-6, 0)
	arrives := reaches(s, target, between(1, 1), dbs)
	return []claim{
		{"group-real-iterations", "DBS reaches the target in the fewest iterations.", both(arrives, countRatio(s, target, iterations(), aboveOne(), sr1, fista, mfista, bb))},
		{"group-real-time", "DBS reaches the target in the shortest time.", both(arrives, timeToTarget(s, target, aboveOne(), sr1, fista, mfista, bb))},
	}
}

// variantClaims give every variant the paper's widest grid, on its two synthetic problems.
func (p *published) variantClaims() []claim {
	rivals := []string{"DBS-H-AdaTau", "DBS-I-0DFP", "DBS-H-0BFGS"}
	judge := func(s setup, places []place) rule {
		b := budget{s.Budgets[dbs].Cap, p.Slope.Budgets[dbs].Steps}
		return strongest(s.with(b, append(rivals, dbs)...), places, rivals...)
	}
	return []claim{
		{"strongest-slope", "DBS-I-AdaTau is the strongest variant (judged on SLOPE).", judge(p.Slope, at(5e-7, 0.99))},
		{"strongest-group", "DBS-I-AdaTau is the strongest variant (judged on the group lasso).", judge(p.Group, at(1e-6, 0.9, 0.99))},
	}
}
