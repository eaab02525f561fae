package config

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"dbsbench/internal/param"
)

// section is a YAML mapping: the whole config, its data, its penalty or a method.
type section struct {
	*reader
	title   string // as messages name it
	line    int
	entries []entry
	index   map[string]int
}

type entry struct {
	key   string
	line  int
	value *yaml.Node
}

// section reads a mapping. A lone word is short for {main: word}.
func (r *reader) section(title, main string, node *yaml.Node) *section {
	s := &section{reader: r, title: title, line: node.Line, index: map[string]int{}}
	switch {
	case node.Kind == yaml.MappingNode:
		s.merge(node)
	case node.Kind == yaml.ScalarNode && !isNull(node):
		s.add(entry{main, node.Line, node})
	default:
		r.failf(node.Line, "%s accepts keys with values, such as {%s: …}, not %s", title, main, describe(node))
	}
	return s
}

// add keeps the first entry for each key.
func (s *section) add(e entry) {
	if !s.has(e.key) {
		s.index[e.key] = len(s.entries)
		s.entries = append(s.entries, e)
	}
}

// merge adds the entries of a mapping, then those that it inherits by YAML's <<.
func (s *section) merge(node *yaml.Node) {
	var parents []*yaml.Node
	lines := map[string]int{}
	for pair := range slices.Chunk(node.Content, 2) {
		key, value := pair[0], pair[1]
		switch first, repeated := lines[key.Value]; {
		case key.Kind != yaml.ScalarNode:
			s.failf(key.Line, "a key is a word, not %s", describe(key))
		case repeated:
			s.failf(key.Line, "the key %s is given twice, here and on line %d", quote(key.Value), first)
		case key.Tag == "!!merge":
			parents = items(value)
		default:
			s.add(entry{key.Value, key.Line, value})
		}
		lines[key.Value] = key.Line
	}
	for _, parent := range parents {
		if parent.Kind != yaml.MappingNode {
			s.failf(parent.Line, "<< accepts a mapping to inherit from, not %s", describe(parent))
			return
		}
		s.merge(parent)
	}
}

func (s *section) has(key string) bool {
	_, ok := s.index[key]
	return ok
}

// node returns the value of a key, or nil if it is absent.
func (s *section) node(key string) *yaml.Node {
	if i, ok := s.index[key]; ok {
		return s.entries[i].value
	}
	return nil
}

// lineOf returns the line of a key or, if it is absent, of the section.
func (s *section) lineOf(key string) int {
	if i, ok := s.index[key]; ok {
		return s.entries[i].line
	}
	return s.line
}

// allow refuses every other key than those named and those of specs. It comes
// before any reading, since a misspelt key also looks like a missing one.
func (s *section) allow(specs []param.Spec, keys ...string) {
	keys = slices.Clone(keys)
	for _, spec := range specs {
		if !slices.Contains(keys, spec.Key) {
			keys = append(keys, spec.Key)
		}
	}
	for _, e := range s.entries {
		if s.err == nil && !slices.Contains(keys, e.key) {
			s.failf(e.line, "unknown key %s in %s: %s", quote(e.key), s.title, keyHint(e, keys))
		}
	}
}

// keyHint knows the two slips that turn part of a value into a key inside {…}.
func keyHint(e entry, keys []string) string {
	switch {
	case isNull(e.value) && strings.IndexAny(e.key, "0123456789") == 0:
		return "a comma ends a value, so write numbers as 1000 or 0.5, and lists as [1, 2]"
	case strings.Contains(e.key, ":"):
		return "put a space after the colon"
	}
	return suggest(e.key, keys)
}

func (s *section) missing(key, accepts string) {
	s.failf(s.line, "%s needs the key %s, which accepts %s", s.title, key, accepts)
}

// family is a kind of data, a penalty or a method, with the keys that it brings.
type family struct {
	name  string
	specs []param.Spec
}

// choose reads the key that picks one of the families, and returns its index,
// or -1 after a fault.
func (s *section) choose(key, noun string, families []family, otherKeys ...string) int {
	var names []string
	var specs []param.Spec
	for _, f := range families {
		names, specs = append(names, f.name), append(specs, f.specs...)
	}
	if !s.has(key) {
		s.allow(specs, append([]string{key}, otherKeys...)...)
		s.missing(key, param.Spec{Words: names}.Accepts())
		return -1
	}
	name := s.text(key)
	i := slices.Index(names, strings.ToLower(name))
	if i < 0 {
		s.failf(s.lineOf(key), "unknown %s %s: %s", noun, quote(name), suggest(name, names))
	}
	return i
}

// subsection reads the mapping under a key that is present.
func (s *section) subsection(key, main string) *section {
	sub := s.section(key, main, s.node(key))
	sub.line = s.lineOf(key)
	return sub
}
