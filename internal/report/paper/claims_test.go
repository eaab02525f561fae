package paper

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"dbsbench/internal/report/internal/fixture"
	"dbsbench/internal/store"
)

// This also shows that the built-in configs are recognised as the paper's.
func TestThePapersOwnFiguresMakeEveryClaimHold(t *testing.T) {
	w := paperWorld()
	for _, v := range NewArchive(w.experiments(t, slices.Collect(maps.Keys(w))...)).Verdicts() {
		if v.Verdict != Holds {
			t.Errorf("%s: %s (%s)", v.ID, v.Verdict, v.Numbers)
		}
	}
}

func TestWithoutRunsNothingIsJudged(t *testing.T) {
	for _, v := range NewArchive(nil).Verdicts() {
		if v.Verdict != NotRun || v.Numbers != NoRuns {
			t.Errorf("%s: %s (%s)", v.ID, v.Verdict, v.Numbers)
		}
	}
}

type twist struct {
	config   string
	instance float64
	label    string
	change   func(*story)
}

func succeeds(n int) func(*story)          { return func(s *story) { s.successes = n } }
func calls(n float64) func(*story)         { return func(s *story) { s.prox = n } }
func takes(target, t float64) func(*story) { return func(s *story) { s.seconds[target] = t } }
func arrives(target, k float64) func(*story) {
	return func(s *story) { s.iterations[target], s.seconds[target], s.successes = k, 1, 3 }
}

func TestEveryClaimCanFail(t *testing.T) {
	twists := map[string]twist{
		"oracle-succeeds":         {"oracle", 300, dbs, succeeds(2)},
		"oracle-cost":             {"oracle", 1000, dbs, calls(1000)},
		"oracle-accelerated-fail": {"oracle", 100, "APG-SC", succeeds(1)},
		"oracle-bb-moderate":      {"oracle", 300, bb, succeeds(2)},
		"oracle-bb-fails":         {"oracle", 1000, bb, succeeds(3)},
		"oracle-time":             {"oracle", 1000, bb, func(s *story) { s.budget = 1.8 }},
		"warm-saves":              {"slope-ar1", 0.995, cold, calls(129)},
		"warm-range":              {"slope-ar1", 0.99, cold, calls(223)},
		"cold-reaches":            {"slope-ar1", 0.99, cold, func(s *story) { s.iterations[1e-4] = 801 }},
		"cold-misses":             {"slope-ar1", 0.99, cold, arrives(5e-7, 800)},
		"slope-success-0.99":      {"slope-ar1", 0.99, dbs, succeeds(2)},
		"slope-success-0.995":     {"slope-ar1", 0.995, dbs, arrives(5e-7, 801)},
		"slope-fista-success":     {"slope-ar1", 0.995, fista, succeeds(2)},
		"slope-gradients-0.99":    {"slope-ar1", 0.99, fista, arrives(5e-7, 865)},
		"slope-gradients-0.995":   {"slope-ar1", 0.995, fista, arrives(5e-7, 1499)},
		"slope-time-0.99":         {"slope-ar1", 0.99, dbs, takes(5e-7, 14.1)},
		"slope-time-0.995":        {"slope-ar1", 0.995, dbs, takes(5e-7, 29)},
		"slope-time-loose":        {"slope-ar1", 0.99, dbs, takes(1e-4, 2)},
		"0sr1-more":               {"slope-ar1", 0.99, sr1, arrives(5e-7, 433)},
		"0sr1-ratio":              {"slope-ar1", 0.99, sr1, arrives(5e-7, 625)},
		"0sr1-misses":             {"slope-ar1", 0.995, sr1, arrives(5e-7, 799)},
		"slope-real-time":         {"slope-real-sim", 0, mfista, takes(5e-7, 7)},
		"slope-real-misses":       {"slope-real-sim", 0, bb, arrives(5e-7, 300)},
		"group-real-iterations":   {"group-real-sim", 0, bb, arrives(1e-6, 159)},
		"group-real-time":         {"group-real-sim", 0, dbs, succeeds(0)},
		"strongest-slope":         {"ablation-slope", 0.99, "DBS-H-0BFGS", arrives(5e-7, 432)},
		"strongest-group":         {"ablation", 0.9, dbs, succeeds(2)},
	}
	for prefix, config := range map[string]string{"group-": "group-ar1", "blocks-": "group-blocks"} {
		for id, tw := range map[string]twist{
			"success-0.9":   {config, 0.9, dbs, succeeds(2)},
			"success-0.99":  {config, 0.99, dbs, arrives(1e-6, 101)},
			"lead":          {config, 0.99, fista, arrives(1e-6, 171)},
			"tenfold-0.9":   {config, 0.9, fista, arrives(1e-6, 594)},
			"tenfold-0.99":  {config, 0.99, dbs, succeeds(1)}, // 770 over more than 100
			"time":          {config, 0.9, dbs, takes(1e-6, 3.3)},
			"0sr1-success":  {config, 0.99, sr1, succeeds(3)},
			"0sr1-more":     {config, 0.9, sr1, arrives(1e-6, 69)},
			"bb-unreliable": {config, 0.9, bb, succeeds(2)},
		} {
			twists[prefix+id] = tw
		}
	}
	for _, claim := range NewArchive(nil).Verdicts() {
		tw, ok := twists[claim.ID]
		if !ok {
			t.Errorf("%s has no case in which it fails", claim.ID)
			continue
		}
		w := paperWorld()
		tw.change(w.of(tw.config, tw.instance, tw.label))
		if v := verdictOf(t, claim.ID, w.experiments(t, tw.config)...); v.Verdict != DoesNotHold {
			t.Errorf("%s: %s (%s)", v.ID, v.Verdict, v.Numbers)
		}
	}
}

func TestMissesBoundARatio(t *testing.T) {
	const id = "slope-gradients-0.995"
	w := paperWorld()
	expect := func(verdict, numbers string, es ...*store.Experiment) {
		t.Helper()
		if v := verdictOf(t, id, es...); v.Verdict != verdict || !strings.HasSuffix(v.Numbers, numbers) {
			t.Errorf("got %s (%s), want %s (%s)", v.Verdict, v.Numbers, verdict, numbers)
		}
	}
	w.of("slope-ar1", 0.995, fista).successes = 1
	expect(Holds, "≥ 3.33 (≥ 2501 against 750)", w.experiments(t, "slope-ar1")...)

	w.of("slope-ar1", 0.995, dbs).iterations[5e-7] = 1000
	short := w.experiments(t, "slope-ar1")[0]
	expect(NotRun, "unknown (≥ 2501 against ≥ 801)", short)
	expect(Holds, "≥ 2.50 (≥ 2501 against 1000)", short, experiment(t, "modern", w["slope-ar1"]))
}

func TestLongCapsGiveCountsButNotSuccesses(t *testing.T) {
	w := paperWorld()
	w.of("group-ar1", 0.99, dbs).iterations[1e-6] = 390
	w.of("group-ar1", 0.99, fista).iterations[1e-6] = 3900
	long := experiment(t, "group-ar1-long", w["group-ar1"])
	for id, want := range map[string]string{"group-tenfold-0.99": Holds, "group-success-0.99": NotRun, "blocks-tenfold-0.99": NotRun} {
		if v := verdictOf(t, id, long); v.Verdict != want {
			t.Errorf("%s: %s (%s), want %s", id, v.Verdict, v.Numbers, want)
		}
	}
}

func TestALookAlikeIsNotJudged(t *testing.T) {
	oneRun := fixture.Key(0.99, 44, 0, 5)
	for name, change := range map[string]func(*store.Experiment){
		"fewer rows":    func(e *store.Experiment) { e.Manifest.Data.Settings["rows"] = 1000.0 },
		"other penalty": func(e *store.Experiment) { e.Manifest.Penalty.Settings["w0"] = 1e-3 },
		"other ridge":   func(e *store.Experiment) { e.Manifest.Ridge = 1e-2 },
		"lower cap":     func(e *store.Experiment) { e.Manifest.Methods[0].Cap-- },
		"other grid":    func(e *store.Experiment) { e.Manifest.Methods[0].Steps = []float64{1} },
		"other oracle":  func(e *store.Experiment) { e.Manifest.Methods[0].Settings["oracle"] = "secant" },
		"other theta":   func(e *store.Experiment) { e.Manifest.Methods[0].Settings["theta1"] = 0.1 },
		"fixed tau":     func(e *store.Experiment) { e.Manifest.Methods[0].Settings["tau"] = 0.5 },
		"two seeds":     func(e *store.Experiment) { e.Manifest.Units = e.Manifest.Units[1:] },
		"missing run":   func(e *store.Experiment) { delete(e.Runs, oneRun) },
		"uncertified":   func(e *store.Experiment) { e.References[e.Manifest.Units[0].Reference].Certified = false },
	} {
		e := paperWorld().experiments(t, "slope-ar1")[0]
		change(e)
		if v := verdictOf(t, "slope-gradients-0.99", e); v.Verdict != NotRun {
			t.Errorf("%s: %s (%s)", name, v.Verdict, v.Numbers)
		}
	}
}

func TestNamesAndLabelsDoNotMatter(t *testing.T) {
	e := paperWorld().experiments(t, "slope-ar1")[0]
	e.Manifest.Name = "mine"
	methods := e.Manifest.Methods
	methods[0].Label, methods[3].Label = methods[3].Label, methods[0].Label
	if v := verdictOf(t, "slope-gradients-0.99", e); v.Verdict != Holds || v.Numbers != "4.49 (1946 against 433)" {
		t.Errorf("%s (%s)", v.Verdict, v.Numbers)
	}
}

func TestTimesFromTwoMachinesAreNotCompared(t *testing.T) {
	e := paperWorld().experiments(t, "slope-ar1")[0]
	for _, planned := range e.Manifest.Units[0].Runs {
		e.Runs[planned.Key].Provenance.Threads = 8
	}
	if v := verdictOf(t, "slope-time-0.99", e); v.Verdict != Holds {
		t.Errorf("a whole seed on another machine: %s (%s)", v.Verdict, v.Numbers)
	}
	e.Runs[fixture.Key(0.99, 42, 0, 0.1)].Provenance.Threads = 2
	if v := verdictOf(t, "slope-time-0.99", e); v.Verdict != NotRun {
		t.Errorf("one method on another machine: %s (%s)", v.Verdict, v.Numbers)
	}
}

func TestOtherFilesAreShownButNotJudged(t *testing.T) {
	var es []*store.Experiment
	for file, s := range map[string]shape{"real-sim-3k": {3000, 20950}, "news20-10v10.bz2": {19928, 62061}} {
		e := paperWorld().experiments(t, "slope-real-sim")[0]
		e.Manifest.Data.File, e.Manifest.Data.FileRows, e.Manifest.Data.FileFeatures = file, s.Rows, s.Features
		es = append(es, e)
	}
	if v := verdictOf(t, "slope-real-time", es...); v.Verdict != NotRun {
		t.Errorf("%s (%s)", v.Verdict, v.Numbers)
	}
	csv := string(NewArchive(es).Compare().CSV.Bytes())
	for _, source := range []string{"real-sim-3k (subset)", "news20-10v10.bz2 (stand-in)"} {
		if want := "4," + source + ",slope-real-sim,,,5e-07,0SR1,300,iterations,255,255\n"; !strings.Contains(csv, want) {
			t.Errorf("no line %q", want)
		}
	}
}

func TestEveryRowOfThePaperHasItsFigures(t *testing.T) {
	p := load()
	for _, r := range []results{p.Oracle.results, p.Slope.results, p.SlopeReal.results, p.Group.results, p.GroupReal.results} {
		for _, row := range r.Rows {
			words, values := strings.Fields(row.Figures), r.values(row)
			for c, column := range r.Columns {
				if c >= len(words) || math.IsNaN(values[column]) != (words[c] == "-") {
					t.Errorf("table %d, %v: no figure for %s", r.Table, row, column)
				}
			}
		}
	}
}

func TestSideTables(t *testing.T) {
	w := paperWorld()
	cast := w["slope-ar1"]
	for _, rho := range []float64{0.99, 0.995} {
		cast[actor{rho, dbs}].successes = 9
		cast[actor{rho, sr1}].successes *= 2
	}
	tables := NewArchive([]*store.Experiment{experiment(t, "oracles", cast), experiment(t, "oracle", w["oracle"])}).SideTables()
	text := strings.Join(strings.Fields(tables[0].Text()+tables[1].Text()), " ")
	for _, want := range []string{
		// Six ratios of 744/433, three of at least 1501/433, and one unknown.
		"Target 5e-7, ρ=0.99 warm 1.72 1.72 6 9 0 0 1",
		"Target 5e-7, ρ=0.995 warm ≥ 2.00 - 0 9 0 0 1",
		"Prox-BB 20.0 66.5 3.32",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %s", want, text)
		}
	}
}
