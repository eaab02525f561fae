// Package config reads the YAML that describes an experiment. It fills in every
// default and checks every value, so that a config that loads can be run. The
// keys of methods and penalties come from their own tables of param.Spec.
package config

import (
	"dbsbench/internal/param"
	"dbsbench/internal/store"
)

// The limits of a config.
const (
	MaxBytes  = 1 << 20    // of the file
	MaxDepth  = 16         // of nested lists and mappings
	MaxValues = 100_000    // keys and values, with aliases expanded
	MaxRuns   = 100_000    // instances × seeds × the methods' steps
	MaxCap    = 10_000_000 // iterations of one run
)

// Config is a checked experiment.
type Config struct {
	Kind    string // store.Outer or store.Oracle
	Name    string // safe as the name of a folder
	Penalty store.Penalty
	Seeds   []int64
	Methods []store.Method

	// Outer experiments only.
	Data      Data
	Ridge     float64
	Targets   []float64 // loosest first
	Stop      string    // "target" or "cap"
	Reference string    // "certified" or "paper"

	// Oracle experiments only.
	Features  int
	Strengths []float64
}

// Runs counts the runs of the experiment.
func (c *Config) Runs() int64 {
	var perUnit int64
	for _, m := range c.Methods {
		perUnit += int64(max(1, len(m.Steps)))
	}
	instances := max(1, len(c.Data.Rho), len(c.Strengths))
	return int64(instances) * int64(len(c.Seeds)) * perUnit
}

// defaulted returns spec with another default.
func defaulted(spec param.Spec, value any) param.Spec {
	spec.Default = value
	return spec
}
