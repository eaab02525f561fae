// Package paper sets stored runs beside the results of Xinpeng Li and Ya-xiang
// Yuan, "A Decomposed Bilevel Search for Variable-Metric Proximal Gradient
// Methods", and judges that paper's claims by fixed rules.
//
// paper.yaml holds the paper's setups and figures, and claims.go the claims.
// Runs are recognised by their settings alone, never by a name or a label.
package paper

import (
	"bytes"
	_ "embed"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"dbsbench/internal/param"
	"dbsbench/internal/store"
)

// Citation names the paper.
const Citation = `Xinpeng Li and Ya-xiang Yuan, “A Decomposed Bilevel Search for Variable-Metric Proximal Gradient Methods”`

//go:embed paper.yaml
var paperYAML []byte

// published is the content of paper.yaml.
type published struct {
	Methods   map[string]named
	Constants param.Values
	Oracle    oracleSetup
	Slope     setup
	SlopeReal setup `yaml:"slope_real"`
	Group     setup
	GroupReal setup `yaml:"group_real"`
}

func load() *published {
	var p published
	decoder := yaml.NewDecoder(bytes.NewReader(paperYAML))
	decoder.KnownFields(true)
	if err := decoder.Decode(&p); err != nil {
		panic(err) // the file is compiled in
	}
	return &p
}

// named is a method with the settings that tell it from its relatives.
type named struct {
	Name     string
	Settings param.Values
}

// results is one of the paper's tables.
type results struct {
	Table   int
	Title   string
	Penalty store.Penalty
	Seeds   []int64
	Columns []string
	Rows    []row
}

type row struct {
	Target, Rho, Strength float64
	Method                string
	Figures               string // one word for each column
}

// values returns the figures of a row by column.
func (r results) values(of row) map[string]float64 {
	values := map[string]float64{}
	for c, word := range strings.Fields(of.Figures) {
		v, err := strconv.ParseFloat(word, 64)
		if err != nil {
			v = math.NaN()
		}
		values[r.Columns[c]] = v
	}
	return values
}

// oracleSetup is the paper's subproblem experiment.
type oracleSetup struct {
	results  `yaml:",inline"`
	Features int
	Cap      int
	Methods  map[string]named
}

// setup is one of the paper's outer experiments.
type setup struct {
	results `yaml:",inline"`
	File    shape // of the data file; zero for AR(1) data
	Data    param.Values
	Ridge   float64
	Budgets map[string]budget
}

type shape struct{ Rows, Features int }

type budget struct {
	Cap   int
	Steps []float64
}

// inBlocks is the second reading of the group design: the AR(1) chain restarts
// at each group.
func (s setup) inBlocks() setup {
	s.Data = maps.Clone(s.Data)
	s.Data["block"] = s.Penalty.Settings["size"]
	return s
}

// with is the setup in which the given methods all have one budget.
func (s setup) with(b budget, methods ...string) setup {
	s.Budgets = map[string]budget{}
	for _, method := range methods {
		s.Budgets[method] = b
	}
	return s
}

// sameProblem reports whether an experiment has the setup's objective and way
// of making data, whatever file it starts from.
func (s setup) sameProblem(m store.Manifest) bool {
	return (m.Data.Kind == "ar1") == (s.File == shape{}) && agrees(m.Data.Settings, s.Data) &&
		m.Ridge == s.Ridge && s.samePenalty(m)
}

func (r results) samePenalty(m store.Manifest) bool {
	return m.Penalty.Kind == r.Penalty.Kind && agrees(m.Penalty.Settings, r.Penalty.Settings)
}

func fileShape(m store.Manifest) shape { return shape{m.Data.FileRows, m.Data.FileFeatures} }

// is reports whether a stored method is the wanted one.
func is(m store.Method, want named, constants param.Values) bool {
	constants = maps.Clone(constants)
	maps.DeleteFunc(constants, func(key string, _ any) bool { return m.Settings[key] == nil })
	return m.Name == want.Name && agrees(m.Settings, want.Settings) && agrees(m.Settings, constants)
}

// agrees reports whether settings has every wanted value; an absent number is 0.
func agrees(settings, wanted param.Values) bool {
	return !slices.ContainsFunc(slices.Collect(maps.Keys(wanted)), func(key string) bool {
		want := fmt.Sprint(wanted[key])
		if number, err := strconv.ParseFloat(want, 64); err == nil {
			return settings.Word(key) != "" || settings.Float(key) != number
		}
		return settings.Word(key) != want
	})
}
