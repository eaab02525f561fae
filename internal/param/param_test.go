package param

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestRanges(t *testing.T) {
	for _, c := range []struct {
		r       *Range
		text    string
		in, out []float64
	}{
		{Above(0), "a number above 0", []float64{5e-324, 1e308}, []float64{0, -1}},
		{AtLeast(0), "a number at least 0", []float64{0, 2}, []float64{-5e-324}},
		{Closed(0, 1), "a number at least 0 and at most 1", []float64{0, 1}, []float64{-1, math.Nextafter(1, 2)}},
		{Open(0, 1), "a number above 0 and below 1", []float64{math.Nextafter(1, 0)}, []float64{0, 1}},
		{Whole(1, 1e7), "a whole number from 1 to 10000000", []float64{1, 1e7}, []float64{0, 1.5, 1e7 + 1}},
	} {
		if c.r.String() != c.text {
			t.Errorf("got %q, want %q", c.r, c.text)
		}
		for _, v := range c.in {
			if !c.r.Contains(v) {
				t.Errorf("%g is refused as %s", v, c.text)
			}
		}
		for _, v := range append(c.out, math.NaN(), math.Inf(1), math.Inf(-1)) {
			if c.r.Contains(v) {
				t.Errorf("%g passes as %s", v, c.text)
			}
		}
	}
}

var specs = []Spec{
	{Key: "tau", Default: "adaptive", Range: Closed(0, 1), Words: []string{"adaptive", "none"}},
	{Key: "size", Range: Whole(1, 1e9)},
}

func TestParse(t *testing.T) {
	for text, want := range map[string]any{
		" Adaptive ": "adaptive", ".5": 0.5, "1E-3": 1e-3, "+1": 1.0,
		"": nil, "2": nil, "0,5": nil, "nan": nil, "adapt": nil,
	} {
		got, err := specs[0].Parse(text)
		if got != want || (err != nil) != (want == nil) {
			t.Errorf("%q gives %v and %v, want %v", text, got, err, want)
		}
		if err != nil && !strings.HasPrefix(err.Error(), "tau accepts adaptive, none or a number at least 0 and at most 1, not") {
			t.Errorf("%q is refused with %q", text, err)
		}
	}
}

func TestResolve(t *testing.T) {
	v, err := Resolve(specs, Values{"size": 123456789})
	if err != nil || !reflect.DeepEqual(v, Values{"tau": "adaptive", "size": 123456789.0}) {
		t.Fatalf("got %v and %v", v, err)
	}
	if v.Int("size") != 123456789 || v.Word("tau") != "adaptive" || v.Float("tau") != 0 || v.Word("size") != "" {
		t.Errorf("the accessors misread %v", v)
	}
	if v, _ := Resolve(specs, Values{"size": "1e3", "tau": 1.0 / 3}); v.Float("tau") != 1.0/3 || v.Int("size") != 1000 {
		t.Errorf("digits are lost in %v", v)
	}
	for want, given := range map[string]Values{
		"size is missing": nil,
		"size accepts":    {"size": 0.5},
		`no setting "a"`:  {"size": 1, "b": 1, "a": 1},
	} {
		if _, err := Resolve(specs, given); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
