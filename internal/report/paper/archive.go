package paper

import (
	"cmp"
	"slices"

	"dbsbench/internal/report/summary"
	"dbsbench/internal/store"
)

// Archive is the paper together with the experiments to set beside it.
type Archive struct {
	paper  *published
	outer  []*summary.Outer
	oracle []*summary.Oracle
}

// NewArchive gathers experiments. Their order does not matter.
func NewArchive(experiments []*store.Experiment) *Archive {
	a := &Archive{paper: load()}
	for _, e := range slices.SortedStableFunc(slices.Values(experiments), func(x, y *store.Experiment) int {
		m, n := x.Manifest, y.Manifest
		return cmp.Or(cmp.Compare(m.Name, n.Name), cmp.Compare(m.Data.File, n.Data.File), cmp.Compare(m.Config, n.Config))
	}) {
		if e.Manifest.Kind == store.Oracle {
			a.oracle = append(a.oracle, summary.NewOracle(e))
		} else {
			a.outer = append(a.outer, summary.NewOuter(e))
		}
	}
	return a
}

// place is an instance and a target of a setup.
type place struct{ rho, target float64 }

// series is one method's finished runs at one place, on the setup's seeds.
type series struct {
	experiment     *summary.Outer
	instance       summary.Instance
	method, target int
}

func (s series) cap() int { return s.experiment.Methods[s.method].Cap }

func (s series) row() summary.Row { return s.experiment.Row(s.instance, s.method, s.target) }

func (s series) selected() []summary.Run { return s.instance.Selected(s.method, s.target) }

// find returns every series of a method that has the setup's grid and at least
// its cap, the least cap first and then runs that went to their cap.
func (a *Archive) find(s setup, at place, method string) []series {
	var found []series
	want := s.Budgets[method]
	for _, o := range a.outer {
		target := slices.Index(o.Targets, at.target)
		if target < 0 || !s.sameProblem(o.Manifest) || fileShape(o.Manifest) != s.File {
			continue
		}
		for m, stored := range o.Methods {
			if !is(stored, a.paper.Methods[method], a.paper.Constants) || stored.Cap < want.Cap || !slices.Equal(stored.Steps, want.Steps) {
				continue
			}
			if in, ok := finished(o, at.rho, s.Seeds, m); ok {
				found = append(found, series{o, in, m, target})
			}
		}
	}
	slices.SortStableFunc(found, func(x, y series) int {
		return cmp.Or(cmp.Compare(x.cap(), y.cap()), cmp.Compare(x.experiment.Stop, y.experiment.Stop))
	})
	return found
}

// finished returns an instance cut down to the given seeds, if each has the
// method's whole grid and a reference that can be trusted.
func finished(o *summary.Outer, rho float64, seeds []int64, method int) (summary.Instance, bool) {
	i := slices.IndexFunc(o.Instances, func(in summary.Instance) bool { return in.Rho == rho })
	if i < 0 {
		return summary.Instance{}, false
	}
	in := o.Instances[i]
	in.Seeds = nil
	for _, want := range seeds {
		for _, seed := range o.Instances[i].Seeds {
			// The paper's F_ref is settled only once every method has run.
			settled := o.Reference != "paper" || seed.Complete()
			if seed.Seed == want && seed.Grids[method].Complete() && seed.Reference.Certified && settled {
				in.Seeds = append(in.Seeds, seed)
			}
		}
	}
	return in, len(in.Seeds) == len(seeds)
}

// asPublished returns the series that has the paper's own cap.
func (a *Archive) asPublished(s setup, at place, method string) (series, bool) {
	found := a.find(s, at, method)
	if len(found) == 0 || found[0].cap() != s.Budgets[method].Cap {
		return series{}, false
	}
	return found[0], true
}

// counted returns the series that says most about the cost of reaching the
// target: the first in which every seed does, or else the one with the highest
// cap. A higher cap changes no count that the paper's cap already gives.
func (a *Archive) counted(s setup, at place, method string) (series, bool) {
	var best series
	found := a.find(s, at, method)
	for i, candidate := range found {
		if candidate.row().Successes == len(s.Seeds) {
			return candidate, true
		}
		if i == 0 || candidate.cap() > best.cap() {
			best = candidate
		}
	}
	return best, len(found) > 0
}

// trials is one method's finished runs at one strength, on the paper's seeds.
type trials struct {
	experiment *summary.Oracle
	level      summary.Level
	method     int
}

func (t trials) row() summary.OracleRow { return t.level.Row(t.method) }

func (a *Archive) findTrials(strength float64, want named) (trials, bool) {
	s := a.paper.Oracle
	for _, o := range a.oracle {
		for _, level := range o.Levels {
			if !s.samePenalty(o.Manifest) || level.Strength != strength || level.Features != s.Features {
				continue
			}
			for m, stored := range o.Methods {
				kept := level
				kept.Trials = slices.DeleteFunc(slices.Clone(level.Trials), func(t summary.Trial) bool {
					return !slices.Contains(s.Seeds, t.Seed) || t.Runs[m] == nil || t.Reference == nil || !t.Reference.Certified
				})
				slices.SortFunc(kept.Trials, func(x, y summary.Trial) int { return cmp.Compare(x.Seed, y.Seed) })
				if is(stored, want, nil) && stored.Cap == s.Cap && len(kept.Trials) == len(s.Seeds) {
					return trials{o, kept, m}, true
				}
			}
		}
	}
	return trials{}, false
}

// equalCaps returns the series of two methods with the highest cap that both have.
func (a *Archive) equalCaps(s setup, at place, first, second string) (series, series, bool) {
	seconds := a.find(s, at, second)
	for _, x := range slices.Backward(a.find(s, at, first)) {
		if i := slices.IndexFunc(seconds, func(y series) bool { return y.cap() == x.cap() }); i >= 0 {
			return x, seconds[i], true
		}
	}
	return series{}, series{}, false
}

// Warnings repeats what is wrong with each experiment, without the advice that
// concerns its own report.
func (a *Archive) Warnings() []string {
	var warnings []string
	add := func(name string, faults []string) {
		for _, fault := range faults {
			warnings = append(warnings, name+": "+fault)
		}
	}
	for _, o := range a.oracle {
		add(o.Name, o.Warnings())
	}
	for _, o := range a.outer {
		name := o.Name
		if o.Data.File != "" {
			name += " on " + o.Data.File
		}
		add(name, o.Faults())
	}
	return warnings
}
