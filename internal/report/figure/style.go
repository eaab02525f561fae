package figure

import (
	"fmt"
	"hash/fnv"
	"image/color"
	"slices"
	"strings"

	"dbsbench/internal/report/chart"
	"dbsbench/internal/store"
)

// The colours of Okabe and Ito, then some of Paul Tol's. No twelve colours are
// all distinct to every eye, so dashes and symbols differ as well.
const (
	blue = iota
	vermilion
	green
	orange
	purple
	sky
	black
	wine
	indigo
	olive
	silver
	forest
	colors
)

var palette = [colors]uint32{
	0x0072b2, 0xd55e00, 0x009e73, 0xe69f00, 0xcc79a7, 0x56b4e9, 0x000000, 0x882255, 0x332288, 0x999933, 0x84848c, 0x117733,
}

const (
	solid = iota
	dashed
	dashDot
	dotted
	longDash
	dashDotDot
	dashes
)

var dashPatterns = [dashes][]float64{nil, {4, 2}, {5, 1.5, 1.2, 1.5}, {1.2, 1.5}, {8, 2.5}, {5, 1.5, 1.2, 1.5, 1.2, 1.5}}

type look struct{ color, dash int }

// known fixes the look of the methods of the built-in experiments, so that those
// which appear together differ in colour.
var known = [...]struct {
	identity string
	look
}{
	{"dbs-i-adatau", look{blue, solid}},
	{"dbs-i-adatau cold", look{sky, dashed}},
	{"dbs-i-adatau secant", look{indigo, longDash}},
	{"dbs-h-adatau", look{wine, longDash}},
	{"dbs-i-0dfp", look{olive, dashDotDot}},
	{"dbs-h-0bfgs", look{black, dashed}},
	{"0sr1", look{vermilion, dashDot}},
	{"0sr1 secant", look{orange, dashed}},
	{"fista-l", look{green, longDash}},
	{"mfista-l", look{orange, dotted}},
	{"prox-bb", look{purple, dashDotDot}},
	{"dbs-auto", look{black, solid}},
	{"fista-restart", look{forest, dashDot}},
	{"panoc", look{wine, dotted}},
	{"dbs-i-adatau tau 0.25", look{sky, dotted}},
	{"dbs-i-adatau tau 0.5", look{green, dashDot}},
	{"dbs-i-adatau tau 0.75", look{orange, solid}},
	{"dbs-i-adatau tau 1", look{purple, dashed}},
	{"dbs-i-adatau diagonal", look{vermilion, solid}},
	{"dbs-h-0bfgs diagonal", look{silver, dotted}},
	// Oracle experiments, where dense and factored runs lie on top of each other.
	{"dbs", look{blue, solid}},
	{"secant", look{indigo, longDash}},
	{"fista dense", look{black, dotted}},
	{"apg-sc dense", look{vermilion, dashed}},
	{"prox-bb dense", look{wine, dashDotDot}},
	{"fista factored", look{green, solid}},
	{"apg-sc factored", look{orange, solid}},
	{"prox-bb factored", look{purple, solid}},
	{"prox-bb factored nonmonotone", look{silver, dashDot}},
}

// identity names a method by the settings that make it a different algorithm.
func identity(m store.Method) string {
	parts := []string{m.Name}
	for _, key := range []string{"oracle", "scaling", "metric", "search"} {
		if word := m.Settings.Word(key); !slices.Contains([]string{"", "warm", "scalar", "none"}, word) && m.Name != "dbs-auto" {
			parts = append(parts, word)
		}
	}
	if tau, fixed := m.Settings["tau"].(float64); fixed && strings.HasSuffix(m.Name, "adatau") {
		parts = append(parts, fmt.Sprint("tau ", tau))
	}
	return strings.Join(parts, " ")
}

// styles gives each method its known look, or else one drawn from its name and
// settings. Only a clash within the experiment moves a method off that look.
func styles(methods []store.Method) []chart.Style {
	result := make([]chart.Style, len(methods))
	var taken []look
	assign := func(m int, l look) {
		taken = append(taken, l)
		rgb := palette[l.color]
		result[m] = chart.Style{
			Color: color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255},
			Dash:  dashPatterns[l.dash], Width: 1.1,
			Shape: chart.Circle + chart.Shape((l.color+l.color/6)%6),
		}
	}
	for m, method := range methods {
		for _, k := range known {
			if k.identity == identity(method) && !slices.Contains(taken, k.look) {
				assign(m, k.look)
			}
		}
	}
	for m, method := range methods {
		if result[m].Width == 0 {
			assign(m, freeLook(method, taken))
		}
	}
	return result
}

// freeLook prefers an unused colour, then an unused pair of colour and dash.
func freeLook(m store.Method, taken []look) look {
	hash := fnv.New32a()
	_, _ = fmt.Fprint(hash, m.Name, m.Settings) // a hash takes every write; maps print sorted
	start := int(hash.Sum32() % (colors * dashes))
	var l look
	for i := range 2 * colors * dashes {
		l = look{(start + i) % colors, (start + i) / colors % dashes}
		clashes := func(t look) bool { return t == l || i < colors && t.color == l.color }
		if !slices.ContainsFunc(taken, clashes) {
			break
		}
	}
	return l
}
