package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"math"
	"slices"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
)

func labels(a Axis) string {
	var text string
	for _, tick := range a.Ticks {
		if tick.Label.Text != "" {
			text += fmt.Sprint(" ", tick.Label.Text, tick.Label.Power)
		}
	}
	return text
}

func TestTicks(t *testing.T) {
	for want, a := range map[string]Axis{
		" 10−3 10−2 10−1 100":  Decades(1e-3, 0.7),
		" 10−8 10−7":           Decades(1e-8, 1e-8),
		" 0 0.1 0.2 0.3":       Linear(0.31),
		" 0 0.2 0.4 0.6 0.8 1": Linear(0),
		" 1 2 4 8":             Doublings(5),
		" 200 500 1000":        Counts(230, 800),
		" 0.1 1 5":             Grid([]float64{0.1, 0.11, 1, 5}),
	} {
		if got := labels(a); got != want || !(a.Min < a.Max) {
			t.Errorf("ticks%s from %g to %g, want%s", got, a.Min, a.Max, want)
		}
	}
}

func TestThinningStaysWithinItsTolerance(t *testing.T) {
	var points []Point
	for x := 0.0; x < 200; x += 0.1 {
		points = append(points, Point{x, 40 * math.Sin(x/10)})
	}
	kept := thin(points, 0.3)
	if len(kept) > len(points)/10 {
		t.Errorf("%d of %d points kept", len(kept), len(points))
	}
	for _, p := range points {
		nearest := math.Inf(1)
		for i := range kept[1:] {
			nearest = min(nearest, distance(p, kept[i], kept[i+1]))
		}
		if nearest > 0.3 {
			t.Fatalf("%v is %g from the line", p, nearest)
		}
	}
}

func TestALineIsDrawnAtItsValue(t *testing.T) {
	red := color.NRGBA{200, 0, 0, 255}
	line := Line{Style{Color: red, Width: 2}, []Point{{0, 1e-3}, {1, 1e-3}}}
	c := &Chart{Panels: []Panel{{X: Linear(1), Y: Decades(1e-4, 1), Lines: []Line{line}}}}
	data, err := c.PNG()
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	y := (marginTop + plotHeight*3/4) * dotsPerInch / 72
	if got := color.NRGBAModel.Convert(img.At(img.Bounds().Dx()/2, y)); got != red {
		t.Errorf("three decades down there is %v", got)
	}
}

func TestUnhintingKeepsEveryOutline(t *testing.T) {
	original := face(1).Face
	stripped, err := sfnt.Parse(unhinted(liberationsansregular.TTF))
	if err != nil {
		t.Fatal(err)
	}
	for glyph := range sfnt.GlyphIndex(original.NumGlyphs()) {
		want, _ := original.LoadGlyph(nil, glyph, 2048, nil)
		if got, err := stripped.LoadGlyph(nil, glyph, 2048, nil); err != nil || !slices.Equal(got, want) {
			t.Fatalf("glyph %d has changed (%v)", glyph, err)
		}
	}
}
