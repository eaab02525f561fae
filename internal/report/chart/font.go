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

// The size and height of a superscript, as shares of the font size.
const powerScale, powerRise = 0.72, 0.42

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
	if l.Text != "" {
		s.text(text{Label{drawable(l.Text), l.Power}, at, size, share, false})
	}
}

// text is a label in its place.
type text struct {
	Label
	at     Point // on the baseline
	size   float64
	share  float64 // of its width that comes before at: 0, 0.5 or 1
	upward bool    // it reads from the bottom
}

// runs visits the label and its superscript, each with its offset from t.at along
// and above the baseline.
func (t text) runs(visit func(s string, offset Point, size float64)) {
	start := -t.share * t.width(t.size)
	visit(t.Text, Point{start, 0}, t.size)
	if t.Power != "" {
		visit(t.Power, Point{start + Label{Text: t.Text}.width(t.size), powerRise * t.size}, powerScale*t.size)
	}
}
