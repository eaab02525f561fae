package paper

import (
	"maps"
	"slices"

	"dbsbench/internal/report/table"
)

// SideTables answers two questions that the paper leaves open. A table without
// runs is left out.
func (a *Archive) SideTables() []*table.Table {
	return slices.DeleteFunc([]*table.Table{a.metricOrOracle(), a.denseOrFactored()},
		func(t *table.Table) bool { return len(t.Blocks) == 0 })
}

// metricOrOracle asks whether the lead over 0SR1 outlasts an accurate oracle.
func (a *Archive) metricOrOracle() *table.Table {
	t := &table.Table{
		Name: "metric-or-oracle",
		Caption: table.Text("The iterations of 0SR1 over those of DBS-I-AdaTau on the paper's SLOPE problem, paired by seed, " +
			"over ten seeds. The median allows for misses. The range is over the seeds on which both arrive; " +
			"a win is arriving first, or alone."),
		Columns: table.Heads(1, "Oracle", "Median ratio", "Range", "Both arrive", "DBS wins", "0SR1 wins", "Ties", "Both miss"),
	}
	pairs := [][3]string{{"warm", dbs, sr1}, {"secant", "DBS-secant", "0SR1-secant"}}
	s := a.paper.Slope.with(a.paper.Slope.Budgets[dbs], dbs, sr1, "DBS-secant", "0SR1-secant")
	s.Seeds = []int64{42, 43, 44, 45, 46, 47, 48, 49, 50, 51}
	for _, p := range slices.Concat(at(1e-4, 0.99, 0.995), at(5e-7, 0.99, 0.995)) {
		for _, pair := range pairs {
			if own, rival, ok := a.equalCaps(s, p, pair[1], pair[2]); ok {
				cells := pairedCells(rival.counts(iterations()), own.counts(iterations()))
				t.Append(table.Textf("Target %s", p), append([]table.Cell{table.Text(pair[0])}, cells...))
			}
		}
	}
	return t
}

func pairedCells(rival, own []bounds) []table.Cell {
	var ratios []bounds
	var exact []float64
	var wins, losses, ties, misses int
	for i := range own {
		ratio := rival[i].over(own[i])
		ratios = append(ratios, ratio)
		if ratio.exact() {
			exact = append(exact, ratio.lo)
		}
		switch {
		case ratio.lo > 1:
			wins++
		case ratio.hi < 1:
			losses++
		case ratio.exact():
			ties++
		default:
			misses++
		}
	}
	span := table.None
	if len(exact) > 0 {
		span = table.Text(bounds{slices.Min(exact), slices.Max(exact)}.String())
	}
	counts := mapped([]int{len(exact), wins, losses, ties, misses}, func(n int) table.Cell { return table.Textf("%d", n) })
	return append([]table.Cell{table.Text(median(ratios).String()), span}, counts...)
}

// denseOrFactored asks how much of the oracle's time lead is the dense metric.
func (a *Archive) denseOrFactored() *table.Table {
	t := &table.Table{
		Name: "dense-or-factored",
		Caption: table.Text("Time ratios on the paper's subproblem, as medians over trials. The paper's generic solvers " +
			"multiply by the dense metric; the factored one is the same matrix, applied in linear time."),
		Columns: table.Heads(1, "Method", "Dense / factored", "Dense / DBS", "Factored / DBS"),
	}
	ratio := func(top, bottom trials) table.Cell {
		if r, ok := timeRatio(top.timings(), bottom.timings()); ok {
			return table.Text(r.String())
		}
		return table.None
	}
	methods := a.paper.Oracle.Methods
	for _, r := range a.paper.Oracle.Rows {
		own, ownRan := a.findTrials(r.Strength, methods[dbs])
		dense, denseRan := a.findTrials(r.Strength, methods[r.Method])
		twin := named{methods[r.Method].Name, maps.Clone(methods[r.Method].Settings)}
		twin.Settings["metric"] = "factored"
		factored, factoredRan := a.findTrials(r.Strength, twin)
		if ownRan && denseRan && factoredRan {
			t.Append(table.Text(strength(r.Strength).String()),
				[]table.Cell{table.Text(r.Method), ratio(dense, factored), ratio(dense, own), ratio(factored, own)})
		}
	}
	return t
}
