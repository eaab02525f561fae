package paper

import (
	"slices"
	"strings"

	"dbsbench/internal/report/table"
)

// The verdicts.
const (
	Holds       = "holds"
	DoesNotHold = "does not hold"
	NotRun      = "not run"
)

// NoRuns stands in for the numbers of a claim on which nothing is known.
const NoRuns = "no finished, certified runs with the paper's settings"

// Verdict is the judgement of one claim.
type Verdict struct {
	Topic, ID, Claim, Rule, Verdict, Numbers string
}

// Verdicts judges every claim.
func (a *Archive) Verdicts() []Verdict {
	var verdicts []Verdict
	for _, t := range a.paper.topics() {
		for _, c := range t.claims {
			verdict, numbers := conclude(c.judge(a))
			verdicts = append(verdicts, Verdict{t.title, c.id, c.statement, c.words, verdict, numbers})
		}
	}
	return verdicts
}

func conclude(findings []finding) (verdict, numbers string) {
	var parts []string
	worst := slices.Max(mapped(findings, func(f finding) outcome { return f.outcome }))
	for _, f := range findings {
		if f.numbers != "" {
			parts = append(parts, f.numbers)
		}
		if f.outcome == absent && f.numbers == "" {
			numbers = NoRuns
		}
	}
	if numbers != "" && len(parts) > 0 {
		numbers = "some runs are missing"
	}
	if worst == undecided {
		numbers = "undecided, since runs were cut off at their caps"
	}
	if numbers != "" {
		parts = slices.Insert(parts, 0, numbers)
	}
	return [...]string{met: Holds, undecided: NotRun, failed: DoesNotHold, absent: NotRun}[worst], strings.Join(parts, "; ")
}

// VerdictTable lays the verdicts out by topic, with their rules and numbers.
func VerdictTable(verdicts []Verdict) *table.Table {
	t := &table.Table{
		Name: "verdicts", Prose: true,
		Caption: table.Text("The paper's claims, each judged by a fixed rule. Counts are medians over all seeds, a miss " +
			"counting as more than its cap; they come from runs with a higher cap where the paper's cap gives none. " +
			"A time ratio is the median over seeds, each seed's two times coming from one machine. " +
			"A figure in a claim is the paper's."),
		Columns: []table.Column{
			{Head: table.Text("Claim"), Left: true, Share: 0.23},
			{Head: table.Text("Verdict"), Left: true, Share: 0.12},
			{Head: table.Text("Numbers"), Left: true, Share: 0.26},
			{Head: table.Text("Rule"), Left: true, Share: 0.33},
		},
	}
	for _, v := range verdicts {
		t.Append(table.Text(v.Topic), mapped([]string{v.Claim, v.Verdict, v.Numbers, v.Rule}, table.Text))
	}
	return t
}

// VerdictCSV has one record for each claim.
func VerdictCSV(verdicts []Verdict) *table.CSV {
	c := table.NewCSV("id,topic,claim,verdict,numbers,rule")
	for _, v := range verdicts {
		c.Add(v.ID, v.Topic, v.Claim, v.Verdict, v.Numbers, v.Rule)
	}
	return c
}
