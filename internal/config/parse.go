package config

import (
	"slices"

	"dbsbench/internal/param"
	"dbsbench/internal/store"
)

var (
	outerKeys  = []string{"name", "data", "penalty", "ridge", "seeds", "targets", "stop", "reference", "cap", "methods"}
	oracleKeys = []string{"name", "features", "strengths", "seeds", "penalty", "cap", "methods"}

	// Seeds stay below 2^53, where every reader of JSON and CSV keeps them exact.
	seedsSpec     = param.Spec{Key: "seeds", Range: &param.Range{Max: 1<<53 - 1, Whole: true}}
	ridgeSpec     = param.Spec{Key: "ridge", Default: 1e-3, Range: param.AtLeast(0)}
	targetsSpec   = param.Spec{Key: "targets", Range: param.Above(0)}
	stopSpec      = param.Spec{Key: "stop", Default: "target", Words: []string{"target", "cap"}}
	referenceSpec = param.Spec{Key: "reference", Default: "certified", Words: []string{"certified", "paper"}}
	dimensionSpec = param.Spec{Key: "features", Range: param.Whole(2, maxCount)}
	strengthsSpec = param.Spec{Key: "strengths", Range: &param.Range{Max: 1e6, OpenMin: true}}
)

const defaultTarget = 1e-6

// Parse reads the text of a config. The source is its path: messages name it,
// a data path is relative to it, and its stem is the default name.
func Parse(source string, text []byte) (*Config, error) {
	r := &reader{source: source}
	root := r.document(text)
	if r.err != nil {
		return nil, r.err
	}
	top := r.section("the config", "name", root)
	top.line = 0 // a key that is missing here is missing from the whole file
	c := &Config{}
	if isOracle(top) {
		c.readOracle(top)
	} else {
		c.readOuter(top)
	}
	if runs := c.Runs(); runs > MaxRuns {
		r.failf(0, "the config has %d runs, more than the limit of %d", runs, MaxRuns)
	}
	if r.err != nil {
		return nil, r.err
	}
	return c, nil
}

// isOracle tells the two kinds of config apart by the keys that only one has.
func isOracle(top *section) bool {
	if top.has("data") {
		return false
	}
	return top.has("strengths") || top.has("features") && !top.has("targets")
}

func (c *Config) readOuter(top *section) {
	top.title = "an outer config"
	top.allow(nil, outerKeys...)
	c.Kind, c.Name = store.Outer, readName(top)
	if !top.has("data") {
		top.missing("data", "keys such as {kind: ar1, rows: 1000, features: 100, rho: 0.9}")
		return
	}
	source := top.subsection("data", "kind")
	c.Data = readData(source)
	h := c.readPenalty(top)
	if top.err != nil {
		return
	}
	if c.Data.Kind == kindAR1 {
		c.readTruth(source)
	}
	c.Ridge, c.Seeds = top.number(ridgeSpec), readSeeds(top)
	c.Targets = top.numbers(targetsSpec, defaultTarget)
	slices.Sort(c.Targets)
	slices.Reverse(c.Targets)
	c.Stop, c.Reference = top.word(stopSpec), top.word(referenceSpec)
	if c.Reference == "paper" && c.Stop != "cap" {
		top.failf(top.lineOf("reference"),
			"reference: paper needs stop: cap, since the paper's reference is known only after the runs")
	}
	c.readOuterMethods(top, h)
}

func (c *Config) readOracle(top *section) {
	top.title = "an oracle config"
	top.allow(nil, oracleKeys...)
	c.Kind, c.Name = store.Oracle, readName(top)
	c.Features, c.Strengths = int(top.number(dimensionSpec)), top.numbers(strengthsSpec)
	c.Seeds = readSeeds(top)
	c.readPenalty(top)
	c.readMethods(top, defaultOracleCap)
}

func readSeeds(top *section) []int64 {
	var seeds []int64
	for _, seed := range top.numbers(seedsSpec) {
		seeds = append(seeds, int64(seed))
	}
	return seeds
}
