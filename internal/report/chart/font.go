package chart

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
)

// typeface is parsed on first use. Liberation Sans has the widths of Arial and
// Helvetica, so an SVG viewer with any of the three keeps the layout.
var typeface struct {
	once sync.Once
	font *sfnt.Font
}

func face(size float64) *font.Face {
	typeface.once.Do(func() {
		var err error
		if typeface.font, err = sfnt.Parse(liberationsansregular.TTF); err != nil {
			panic(err) // the font is compiled in
		}
	})
	return &font.Face{Font: font.Font{Size: font.Length(size)}, Face: typeface.font}
}

// drawable shows each character that the font lacks by its code point.
func drawable(s string) string {
	var b strings.Builder
	for _, r := range s {
		glyph, err := face(1).Face.GlyphIndex(nil, r)
		if err != nil || glyph == 0 || !unicode.IsGraphic(r) {
			fmt.Fprintf(&b, "[U+%04X]", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

const powerScale = 0.72 // size of a superscript

func (l Label) width(size float64) float64 {
	return float64(face(size).Width(drawable(l.Text)) + face(powerScale*size).Width(l.Power))
}

// shortened cuts the middle out of a label that is wider than room.
func (l Label) shortened(size, room float64) Label {
	runes := []rune(l.Text)
	for keep := min(len(runes)/2, 100); l.width(size) > room && keep >= 0; keep-- {
		l.Text = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return l
}

// draw sets the label with the given share of its width to the left of a point.
func (l Label) draw(s surface, at Point, size, share float64) {
	at.X -= share * l.width(size)
	if l.Text != "" {
		s.text(at, size, false, drawable(l.Text))
	}
	if l.Power != "" {
		at.X += Label{Text: l.Text}.width(size)
		s.text(Point{at.X, at.Y + 0.42*size}, powerScale*size, false, l.Power)
	}
}
