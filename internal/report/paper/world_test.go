package paper

import (
	"math"
	"slices"
	"testing"

	"dbsbench/internal/config"
	"dbsbench/internal/report/internal/fixture"
	"dbsbench/internal/store"
)

// story is what one method does on one instance, at every step of its grid.
type story struct {
	iterations, seconds map[float64]float64 // at each target; NaN for never
	successes           int                 // on the first seeds, at the tightest target
	prox, budget        float64
}

// world holds the stories by built-in config, then by rho or strength and label.
// It starts as the paper tells it.
type world map[string]map[actor]*story

type actor struct {
	instance float64
	label    string
}

func (w world) of(name string, instance float64, label string) *story {
	return w[name][actor{instance, label}]
}

func stories(r results) map[actor]*story {
	all := map[actor]*story{}
	for _, row := range r.Rows {
		key, v := actor{row.Rho + row.Strength, row.Method}, r.values(row)
		if all[key] == nil {
			all[key] = &story{iterations: map[float64]float64{}, seconds: map[float64]float64{},
				prox: v["prox_per_iteration"] + v["prox_calls"], budget: v["budget_seconds"] + v["seconds"]}
		}
		s := all[key]
		s.iterations[row.Target], s.seconds[row.Target], s.successes = v["iterations"], v["target_seconds"], int(v["successes"])
		if len(r.Seeds) == 1 {
			s.successes = 1
		}
	}
	return all
}

func paperWorld() world {
	p := load()
	w := world{
		"oracle": stories(p.Oracle.results), "slope-ar1": stories(p.Slope.results),
		"slope-real-sim": stories(p.SlopeReal.results), "group-real-sim": stories(p.GroupReal.results),
		"group-ar1": stories(p.Group.results), "group-blocks": stories(p.Group.results),
		"ablation": stories(p.Group.results), "ablation-slope": stories(p.Slope.results),
	}
	// The paper gives no figures for the other variants: let them be as slow as 0SR1.
	for name, r := range map[string]results{"ablation": p.Group.results, "ablation-slope": p.Slope.results} {
		for _, variant := range []string{"DBS-H-AdaTau", "DBS-I-0DFP", "DBS-H-0BFGS"} {
			for key, s := range stories(r) {
				if key.label == sr1 {
					s.iterations[1e-6] += 10
					w[name][actor{key.instance, variant}] = s
				}
			}
		}
	}
	return w
}

// run plays a story. It is a nil story's part to be missing.
func (s *story) run(seed int64, limit int, targets []float64) *store.Run {
	if s == nil {
		return nil
	}
	run := fixture.Run("cap", slices.Repeat([]float64{1}, limit+1)...)
	t := &run.Trace
	for k := range t.Value {
		t.Micros[k], t.Gradients[k] = int64(1e6*s.budget*float64(k)/float64(limit)), int64(k)
		if s.prox > 0 {
			t.Prox[k], run.Solves = int64(s.prox*float64(k)), limit
		}
	}
	for i, target := range targets {
		hit := math.Ceil(s.iterations[target])
		if !(hit > 0 && hit <= float64(limit)) || i == len(targets)-1 && int(seed-42) >= s.successes {
			continue
		}
		for k := int(hit); k <= limit; k++ {
			t.Value[k] = target / 2
		}
		t.Micros[int(hit)] = int64(1e6 * s.seconds[target])
	}
	return run
}

// experiment stores a cast of stories as runs of a built-in config.
func experiment(t *testing.T, name string, cast map[actor]*story) *store.Experiment {
	t.Helper()
	c, err := config.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	m := store.Manifest{
		Kind: c.Kind, Name: c.Name, Penalty: c.Penalty, Methods: c.Methods, Ridge: c.Ridge, Targets: c.Targets,
		Stop: c.Stop, Reference: c.Reference, Data: store.Data{Kind: c.Data.Kind, Settings: c.Data.Settings},
	}
	instances := slices.Concat(c.Data.Rho, c.Strengths)
	if len(instances) == 0 {
		instances = []float64{0}
		m.Data.File, m.Data.FileRows, m.Data.FileFeatures = "real-sim.bz2", 72309, 20958
	}
	return fixture.Experiment(m, instances, c.Seeds, func(u store.Unit, method store.Method, _ float64) *store.Run {
		if c.Kind == store.Outer {
			return cast[actor{u.Rho, method.Label}].run(u.Seed, method.Cap, c.Targets)
		}
		label := map[string]string{"dbs": dbs, "secant": dbs, "fista": "FISTA", "apg-sc": "APG-SC", "prox-bb": bb}[method.Name]
		s := cast[actor{u.Strength, label}]
		seconds := s.budget
		if method.Settings.Word("metric") == "factored" {
			seconds /= 20
		}
		return fixture.OracleRun(int(u.Seed-42) < s.successes, 1e-8, int(s.prox), seconds)
	})
}

func (w world) experiments(t *testing.T, names ...string) []*store.Experiment {
	t.Helper()
	return mapped(names, func(name string) *store.Experiment { return experiment(t, name, w[name]) })
}

func verdictOf(t *testing.T, id string, es ...*store.Experiment) Verdict {
	t.Helper()
	for _, v := range NewArchive(es).Verdicts() {
		if v.ID == id {
			return v
		}
	}
	t.Fatalf("there is no claim %s", id)
	return Verdict{}
}
