// Package experiment turns a config into stored runs.
//
// A plan lists units, each one instance at one seed, and gives every reference
// and run a key that hashes all that determines it. Running a plan builds one
// instance at a time, certifies its reference, and does the runs that the
// results folder does not hold yet, one after another.
package experiment

import (
	"context"
	"fmt"
	"io"

	"dbsbench/internal/config"
	"dbsbench/internal/data"
	"dbsbench/internal/memory"
	"dbsbench/internal/solver"
	"dbsbench/internal/store"
)

// Plan is an experiment that is ready to run.
type Plan struct {
	Manifest store.Manifest
	// Bytes is the most memory that a unit takes, beyond the data file.
	Bytes int64

	config   *config.Config
	numerics int
	file     *data.File // nil for generated data, and once its last instance is built
	// absent is set in the plan of a dry run whose data set is not downloaded,
	// which therefore knows neither its keys nor its memory.
	absent bool
}

// PlanOptions says where a plan's data comes from.
type PlanOptions struct {
	DataFile string // replaces the config's file or data set
	Offline  bool   // download nothing; the plan may then be fit only for Describe
	Threads  int
	Stdin    io.Reader
	Log      io.Writer // for notices
}

// NewPlan lists the work of a config. It reads the data file, if there is one,
// and generates nothing.
func NewPlan(ctx context.Context, c *config.Config, options PlanOptions) (*Plan, error) {
	p := &Plan{config: c, numerics: solver.Numerics, Manifest: store.Manifest{
		Format:  store.Format,
		Kind:    c.Kind,
		Name:    c.Name,
		Config:  c.Resolved(),
		Penalty: c.Penalty,
		Methods: c.Methods,
	}}
	if c.Kind == store.Oracle {
		p.planOracle()
		return p, nil
	}
	if err := p.planOuter(ctx, options); err != nil {
		return nil, err
	}
	return p, nil
}

// CheckMemory refuses a plan whose units do not fit in the memory available.
func (p *Plan) CheckMemory() error {
	return memory.Check(fmt.Sprintf("%s: the instance %s", p.Manifest.Name, p.Manifest.Units[0].Instance), p.Bytes)
}

// addUnits adds one instance at every seed. The ingredients determine the
// instance, together with the seed.
func (p *Plan) addUnits(unit store.Unit, ingredients ...any) {
	m := &p.Manifest
	for _, seed := range p.config.Seeds {
		problem := store.Key(m.Kind, p.numerics, ingredients, seed, m.Penalty, m.Ridge)
		unit.Seed, unit.Runs = seed, nil
		unit.Reference = store.Key("reference", problem, m.Reference, tightest(m))
		// A run to its cap never looks at the reference, so it serves any targets.
		stop := "cap"
		if m.Stop == stopAtTarget {
			stop = unit.Reference
		}
		for i, method := range m.Methods {
			for _, step := range grid(method) {
				key := store.Key("run", problem, stop, method.Name, method.Settings, method.Cap, step)
				unit.Runs = append(unit.Runs, store.Planned{Method: i, Step: step, Key: key})
			}
		}
		m.Units = append(m.Units, unit)
	}
}

// grid returns a method's steps, or the single step 0 if it has none to tune.
func grid(method store.Method) []float64 {
	if len(method.Steps) == 0 {
		return []float64{0}
	}
	return method.Steps
}

// tightest returns the last target, or 0 for an oracle experiment.
func tightest(m *store.Manifest) float64 {
	if len(m.Targets) == 0 {
		return 0
	}
	return m.Targets[len(m.Targets)-1]
}

// logf writes a line to the user. A broken log must not stop an experiment.
func logf(log io.Writer, format string, args ...any) {
	_, _ = fmt.Fprintf(log, format+"\n", args...)
}
