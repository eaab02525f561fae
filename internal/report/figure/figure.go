// Package figure says what each figure of a report shows.
package figure

import (
	"fmt"
	"image/color"

	"dbsbench/internal/report/chart"
	"dbsbench/internal/report/summary"
	"dbsbench/internal/store"
)

// Figure is a chart with the stem of its file names and a caption.
type Figure struct {
	Name, Caption string
	*chart.Chart
}

// Names lists the stems of all figures.
func Names() []string {
	return []string{"residual-time", "residual-gradients", "profile-gradients", "profile-time", "iterations-step", "error-prox"}
}

// cost is what a run spends.
type cost struct {
	name, axis string
	at         func(summary.Run, int) float64
	unit       float64 // the least amount that can be told from none
}

// Outer returns the figures of an outer experiment.
func Outer(o *summary.Outer) []Figure {
	var (
		p         = plotter{o, styles(o.Methods)}
		time      = cost{"time", "Time (s)", summary.Run.Seconds, 1e-6}
		gradients = cost{"gradients", "Gradient evaluations", summary.Run.Gradients, 1}
	)
	return []Figure{p.residuals(time), p.residuals(gradients), p.profiles(gradients), p.profiles(time), p.steps()}
}

type plotter struct {
	*summary.Outer
	styles []chart.Style
}

func (p plotter) title(in summary.Instance) chart.Label {
	if p.Data.Kind == "ar1" {
		return chart.Label{Text: fmt.Sprintf("ρ = %g", in.Rho)}
	}
	return chart.Label{Text: in.Name}
}

func legend(methods []store.Method, styles []chart.Style) []chart.Key {
	keys := make([]chart.Key, len(methods))
	for m, method := range methods {
		keys[m] = chart.Key{Style: styles[m], Label: chart.Label{Text: method.Label}}
	}
	return keys
}

var grey = color.NRGBA{90, 90, 90, 255}

// levelStyle is dashed for the first target and dotted for the second, as in the paper.
func levelStyle(i int) chart.Style {
	patterns := [][]float64{{4, 2.5}, {0.8, 1.8}, {4, 1.8, 0.8, 1.8}, {9, 3}}
	return chart.Style{Color: grey, Width: 0.6, Dash: patterns[i%len(patterns)]}
}

func level(x chart.Axis, y float64, style chart.Style) chart.Line {
	return chart.Line{Style: style, Points: []chart.Point{{X: x.Min, Y: y}, {X: x.Max, Y: y}}}
}

func withPower(prefix string, v float64) chart.Label {
	label := chart.Power(v)
	label.Text = prefix + label.Text
	return label
}
