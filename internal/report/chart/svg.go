package chart

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"math"
	"strings"
)

// SVG draws the chart as an element that also stands alone as a file.
func (c *Chart) SVG() []byte {
	l := c.layout()
	s := &svg{height: l.height}
	fmt.Fprintf(&s.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%gpt" height="%gpt" viewBox="0 0 %d %d" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" font-size="%d" text-anchor="middle" stroke-linejoin="round">`+"\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", l.width, l.height, tenths(l.width), tenths(l.height), tenths(tickSize))
	l.draw(s)
	s.flush()
	s.out.WriteString("</svg>\n")
	return s.out.Bytes()
}

// svg writes whole tenths of a point, and joins consecutive opaque paths that
// look alike into one element.
type svg struct {
	out        bytes.Buffer
	height     float64
	attributes string
	path       []byte
}

func tenths(length float64) int { return int(math.Round(10 * length)) }

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func (s *svg) add(points []Point, attributes string) {
	if attributes != s.attributes {
		s.flush()
	}
	s.attributes = attributes
	var x, y int
	for i, p := range points {
		nextX, nextY := tenths(p.X), tenths(s.height-p.Y)
		format := "% d% d" // a minus sign separates as well as a space
		if i < 2 {
			format = "Ml"[i:i+1] + "%d% d"
		}
		s.path = fmt.Appendf(s.path, format, nextX-x, nextY-y)
		x, y = nextX, nextY
	}
}

func (s *svg) flush() {
	if len(s.path) > 0 {
		fmt.Fprintf(&s.out, "<path d=\"%s\" %s/>\n", s.path, s.attributes)
	}
	s.path = s.path[:0]
}

func (s *svg) stroke(points []Point, style Style) {
	attributes := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%d"`, hex(style.Color), tenths(style.Width))
	if len(style.Dash) > 0 {
		var lengths []string
		for _, length := range style.Dash {
			lengths = append(lengths, fmt.Sprint(tenths(length)))
		}
		attributes += fmt.Sprintf(` stroke-dasharray="%s"`, strings.Join(lengths, " "))
	}
	s.add(points, attributes)
}

func (s *svg) fill(points []Point, c color.NRGBA) {
	attributes := fmt.Sprintf(`fill="%s"`, hex(c))
	if c.A < 255 {
		s.flush()
		attributes += fmt.Sprintf(` opacity="%.2f"`, float64(c.A)/255)
	}
	s.add(points, attributes)
}

// text leaves the measuring to the viewer, whose font may differ. It does not
// flush: no text lies on a path, so their order is free.
func (s *svg) text(t text) {
	x, y := tenths(t.at.X), tenths(s.height-t.at.Y)
	fmt.Fprintf(&s.out, `<text x="%d" y="%d"`, x, y)
	if t.size != tickSize {
		fmt.Fprintf(&s.out, ` font-size="%d"`, tenths(t.size))
	}
	if t.share != 0.5 {
		fmt.Fprintf(&s.out, ` text-anchor="%s"`, []string{"start", "end"}[int(t.share)])
	}
	if t.upward {
		fmt.Fprintf(&s.out, ` transform="rotate(-90 %d %d)"`, x, y)
	}
	s.out.WriteString(">" + html.EscapeString(t.Text))
	if t.Power != "" {
		fmt.Fprintf(&s.out, `<tspan dy="-%d" font-size="%d">%s</tspan>`, tenths(powerRise*t.size), tenths(powerScale*t.size), t.Power)
	}
	s.out.WriteString("</text>\n")
}
