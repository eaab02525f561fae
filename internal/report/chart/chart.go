// Package chart draws line charts in panels, as PNG, PDF and SVG.
//
// It uses gonum/plot's fonts and raster canvas but not its root package, which
// parses twelve fonts whenever a program starts, and whose vector formats embed
// whole fonts.
package chart

import (
	"image/color"
	"math"
)

// Chart is a grid of panels with a legend below it.
type Chart struct {
	XLabel, YLabel string
	Panels         []Panel
	Legend         []Key
}

// Panel is one pair of axes. Every point must lie within them.
type Panel struct {
	Title Label
	X, Y  Axis
	Bands []Band
	Lines []Line
	Marks []Mark
}

// Point is a point in a panel's units or, while drawing, in points from the
// lower left corner.
type Point struct{ X, Y float64 }

// Style is how a series looks.
type Style struct {
	Color color.NRGBA
	Dash  []float64 // lengths on and off, in points; nil for a solid line
	Width float64   // 0 for no line
	Shape Shape
	Bound bool // the symbol marks a lower bound: hollow, under an arrow
}

// Line is a polyline.
type Line struct {
	Style  Style
	Points []Point
}

// Band is the tinted region between two polylines.
type Band struct {
	Color     color.NRGBA
	Low, High []Point
}

// Mark is one symbol, moved right by Shift points to keep it clear of others.
type Mark struct {
	Style Style
	At    Point
	Shift float64
}

// Key is one entry of the legend.
type Key struct {
	Style Style
	Label Label
}

// Label is text that may end in a superscript.
type Label struct{ Text, Power string }

// Shape is a symbol.
type Shape int

// The shapes.
const (
	NoShape Shape = iota
	Circle
	Square
	Up
	Diamond
	Down
	Pentagon
)

// outline returns the shape as a regular polygon of about equal area.
func (s Shape) outline(centre Point) []Point {
	polygon := [...]struct {
		corners       int
		radius, start float64
	}{
		Circle: {12, 2.2, 0}, Square: {4, 2.7, math.Pi / 4}, Up: {3, 3, math.Pi / 2},
		Diamond: {4, 2.7, 0}, Down: {3, 3, -math.Pi / 2}, Pentagon: {5, 2.5, math.Pi / 2},
	}[s]
	points := make([]Point, polygon.corners)
	for i := range points {
		sin, cos := math.Sincos(polygon.start + 2*math.Pi*float64(i)/float64(polygon.corners))
		points[i] = Point{centre.X + polygon.radius*cos, centre.Y + polygon.radius*sin}
	}
	return points
}

// surface is what a format must be able to draw.
type surface interface {
	stroke(points []Point, style Style)
	fill(points []Point, c color.NRGBA)
	text(t text)
}
