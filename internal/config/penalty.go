package config

import (
	"slices"

	"go.yaml.in/yaml/v3"

	"dbsbench/internal/param"
	"dbsbench/internal/penalty"
	"dbsbench/internal/store"
)

const (
	defaultPenalty = "slope"
	// sizeKey is the setting by which a penalty has groups.
	sizeKey = "size"
	// sampleDim is the dimension of the penalty that methods are checked against.
	// What a penalty can do does not depend on it, and a file's width is unknown.
	sampleDim = 8
)

func penaltyFamilies() []family {
	var families []family
	for _, kind := range penalty.Kinds() {
		families = append(families, family{kind.Name, kind.Params})
	}
	return families
}

// readPenalty sets c.Penalty and returns a sample of it, or nil after a fault.
func (c *Config) readPenalty(top *section) penalty.Penalty {
	top.add(entry{key: "penalty", value: &yaml.Node{Kind: yaml.ScalarNode, Value: defaultPenalty}})
	s := top.subsection("penalty", "kind")
	families := penaltyFamilies()
	i := s.choose("kind", "penalty", families)
	if i < 0 {
		return nil
	}
	name, specs := families[i].name, slices.Clone(families[i].specs)
	s.title = "the " + name + " penalty"
	s.allow(specs, "kind")

	// A feature and its copies form a group.
	copies := c.Data.Settings.Int(copiesSpec.Key)
	size := slices.IndexFunc(specs, func(spec param.Spec) bool { return spec.Key == sizeKey })
	grouped := copies > 0 && size >= 0
	if grouped {
		specs[size].Default = float64(copies + 1)
	}
	c.Penalty = store.Penalty{Kind: name, Settings: s.settings(specs)}
	if given := c.Penalty.Settings.Int(sizeKey); grouped && given != copies+1 {
		s.failf(s.lineOf(sizeKey), "size must be %d, not %d: with copies: %d, a feature and its copies form a group",
			copies+1, given, copies)
	}
	h, err := penalty.New(name, sampleDim, c.Penalty.Settings)
	if err != nil {
		s.failf(s.line, "%v", err)
	}
	return h
}
