// Package param describes the named settings of a method or a penalty. One
// description serves the config reader, the command line and the stored runs,
// so a new setting is declared once, beside the code that reads it.
package param

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Spec declares one setting: a number, one of some words, or either.
type Spec struct {
	Key     string
	Help    string
	Default any      // a float64 or a string; nil if the setting is required
	Range   *Range   // the numbers accepted; nil for none
	Words   []string // the words accepted, in lower case
}

// Parse reads a value as a user typed it. Words match in any letter case.
func (s Spec) Parse(text string) (any, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	if slices.Contains(s.Words, word) {
		return word, nil
	}
	if v, err := strconv.ParseFloat(word, 64); err == nil && s.Range != nil && s.Range.Contains(v) {
		return v, nil
	}
	return nil, fmt.Errorf("%s accepts %s, not %q", s.Key, s.Accepts(), text)
}

// Accepts says in words what Parse takes.
func (s Spec) Accepts() string {
	options := slices.Clone(s.Words)
	if s.Range != nil {
		options = append(options, s.Range.String())
	}
	if last := len(options) - 1; last > 0 {
		return strings.Join(options[:last], ", ") + " or " + options[last]
	}
	return strings.Join(options, "")
}

// Range is an interval of finite numbers.
type Range struct {
	Min, Max         float64
	OpenMin, OpenMax bool
	Whole            bool
}

// Above returns the numbers greater than lo.
func Above(lo float64) *Range { return &Range{Min: lo, Max: math.Inf(1), OpenMin: true} }

// AtLeast returns the numbers from lo up.
func AtLeast(lo float64) *Range { return &Range{Min: lo, Max: math.Inf(1)} }

// Closed returns [lo, hi].
func Closed(lo, hi float64) *Range { return &Range{Min: lo, Max: hi} }

// Open returns (lo, hi).
func Open(lo, hi float64) *Range { return &Range{Min: lo, Max: hi, OpenMin: true, OpenMax: true} }

// Whole returns the integers from lo to hi.
func Whole(lo, hi int) *Range { return &Range{Min: float64(lo), Max: float64(hi), Whole: true} }

// Contains reports whether v lies in the range.
func (r Range) Contains(v float64) bool {
	switch {
	case math.IsNaN(v), math.IsInf(v, 0), r.Whole && v != math.Trunc(v):
		return false
	case r.OpenMin && v == r.Min, r.OpenMax && v == r.Max:
		return false
	}
	return r.Min <= v && v <= r.Max
}

func (r Range) String() string {
	if r.Whole {
		return fmt.Sprintf("a whole number from %.0f to %.0f", r.Min, r.Max)
	}
	lower, upper := "at least", "at most"
	if r.OpenMin {
		lower = "above"
	}
	if r.OpenMax {
		upper = "below"
	}
	if math.IsInf(r.Max, 1) {
		return fmt.Sprintf("a number %s %g", lower, r.Min)
	}
	return fmt.Sprintf("a number %s %g and %s %g", lower, r.Min, upper, r.Max)
}

// Values maps keys to float64 or string values.
type Values map[string]any

// Float returns a numeric setting, or 0 if it is absent or a word.
func (v Values) Float(key string) float64 {
	f, _ := v[key].(float64)
	return f
}

// Int returns a whole-number setting.
func (v Values) Int(key string) int { return int(v.Float(key)) }

// Word returns a setting that is a word, or "" if it is absent or a number.
func (v Values) Word(key string) string {
	s, _ := v[key].(string)
	return s
}

// Resolve checks the given values against specs and fills in the defaults.
func Resolve(specs []Spec, given Values) (Values, error) {
	resolved := make(Values, len(specs))
	for _, spec := range specs {
		value, ok := given[spec.Key]
		if !ok {
			value = spec.Default
		}
		if value == nil {
			return nil, fmt.Errorf("%s is missing: it accepts %s", spec.Key, spec.Accepts())
		}
		parsed, err := spec.Parse(fmt.Sprint(value))
		if err != nil {
			return nil, err
		}
		resolved[spec.Key] = parsed
	}
	var unknown []string
	for key := range given {
		if _, ok := resolved[key]; !ok {
			unknown = append(unknown, key)
		}
	}
	if len(unknown) > 0 {
		return nil, fmt.Errorf("there is no setting %q here", slices.Min(unknown))
	}
	return resolved, nil
}
