package chart

import (
	"image/color"
	"math"
	"slices"
)

// Lengths, in points.
const (
	pageWidth   = 468 // 6.5 inches: a text width
	singleWidth = 340 // for a chart of one panel
	plotHeight  = 140
	labelSize   = 9
	tickSize    = 8
	keyHeight   = 12
	keyLine     = 30
	stripHeight = 16 // of an axis's Beyond

	marginLeft, marginRight, marginTop, marginBottom = 30, 8, 17, 29
	yLabelWidth                                      = 13
)

const bandOpacity = 33 // of 255

var (
	white     = color.NRGBA{255, 255, 255, 255}
	frameLine = Style{Color: color.NRGBA{A: 255}, Width: 0.6}
	gridLine  = Style{Color: color.NRGBA{232, 232, 232, 255}, Width: 0.4}
)

// layout is where the parts of a chart go.
type layout struct {
	*Chart
	width, height float64
	columns       int // of panels
	keyColumns    int
	keyRows       int
	keyWidth      float64
}

func (c *Chart) layout() layout {
	l := layout{Chart: c, width: pageWidth, columns: min(len(c.Panels), 3)}
	switch len(c.Panels) {
	case 0, 1:
		l.width, l.columns = singleWidth, 1
	case 4:
		l.columns = 2
	}
	for _, key := range c.Legend {
		l.keyWidth = max(l.keyWidth, keyLine+14+1.08*key.Label.width(tickSize)) // an SVG viewer's font may be wider
	}
	l.keyWidth = min(max(l.keyWidth, 1), l.width-8)
	l.keyRows = ceilDiv(len(c.Legend), int((l.width-8)/l.keyWidth))
	l.keyColumns = ceilDiv(len(c.Legend), max(l.keyRows, 1))
	l.height = float64(ceilDiv(len(c.Panels), l.columns)*(marginTop+plotHeight+marginBottom) + l.keyRows*keyHeight + 8)
	return l
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (l layout) draw(s surface) {
	cell := (l.width - yLabelWidth) / float64(l.columns)
	for i, panel := range l.Panels {
		left := yLabelWidth + float64(i%l.columns)*cell
		top := l.height - float64(i/l.columns*(marginTop+plotHeight+marginBottom)) - marginTop
		f := frame{panel, left + marginLeft, left + cell - marginRight, top - plotHeight, top}
		f.draw(s)
		centre := (f.left + f.right) / 2
		panel.Title.shortened(labelSize, f.right-f.left).draw(s, Point{centre, top + 5}, labelSize, 0.5)
		Label{Text: l.XLabel}.draw(s, Point{centre, f.bottom - 24}, labelSize, 0.5)
		if i%l.columns == 0 {
			s.text(text{Label{Text: l.YLabel}, Point{yLabelWidth - 2, top - plotHeight/2}, labelSize, 0.5, true})
		}
	}
	left := (l.width-float64(l.keyColumns)*l.keyWidth)/2 + 5
	for i, key := range l.Legend {
		at := Point{left + float64(i/l.keyRows)*l.keyWidth, float64((l.keyRows-i%l.keyRows)*keyHeight) - 2}
		end := Point{at.X + keyLine, at.Y}
		if key.Style.Width > 0 {
			s.stroke([]Point{at, end}, key.Style)
		}
		drawMark(s, Point{end.X - 2, end.Y}, key.Style)
		key.Label.shortened(tickSize, l.keyWidth-keyLine-13).draw(s, Point{end.X + 5, at.Y - 2.8}, tickSize, 0)
	}
}

// frame is a panel in its place.
type frame struct {
	Panel
	left, right, bottom, top float64
}

func (f frame) x(v float64) float64 { return f.left + (f.right-f.left)*f.X.fraction(v) }

func (f frame) y(v float64) float64 {
	top := f.top
	if f.Y.Beyond != "" {
		if math.IsInf(v, 1) {
			return top - stripHeight/2
		}
		top -= stripHeight
	}
	return f.bottom + (top-f.bottom)*f.Y.fraction(v)
}

// place maps a polyline onto the page and drops the points that nobody could see.
func (f frame) place(points []Point, tolerance float64) []Point {
	placed := make([]Point, len(points))
	for i, p := range points {
		placed[i] = Point{f.x(p.X), f.y(p.Y)}
	}
	return thin(placed, tolerance)
}

func (f frame) draw(s surface) {
	f.drawAxes(s)
	for _, band := range f.Bands {
		high := f.place(band.High, 1)
		slices.Reverse(high)
		tint := band.Color
		tint.A = bandOpacity
		s.fill(append(f.place(band.Low, 1), high...), tint)
	}
	s.stroke([]Point{{f.left, f.top}, {f.left, f.bottom}, {f.right, f.bottom}}, frameLine)
	for _, line := range f.Lines {
		if points := f.place(line.Points, 0.4); len(points) > 1 {
			s.stroke(points, line.Style)
		}
	}
	for _, mark := range f.Marks {
		drawMark(s, Point{f.x(mark.At.X) + mark.Shift, f.y(mark.At.Y)}, mark.Style)
	}
}

func (f frame) drawAxes(s surface) {
	if f.Y.Beyond != "" {
		edge := f.top - stripHeight + 2
		s.fill([]Point{{f.left, edge}, {f.right, edge}, {f.right, f.top}, {f.left, f.top}}, color.NRGBA{242, 242, 242, 255})
		Label{Text: f.Y.Beyond}.draw(s, Point{f.left - 4.5, f.y(math.Inf(1)) - 1}, tickSize, 1)
	}
	for _, tick := range f.Y.Ticks {
		y, length := f.y(tick.Value), 1.5
		if tick.Label.Text != "" {
			length = 3
			s.stroke([]Point{{f.left, y}, {f.right, y}}, gridLine)
			tick.Label.draw(s, Point{f.left - 4.5, y - 2.8}, tickSize, 1)
		}
		s.stroke([]Point{{f.left - length, y}, {f.left, y}}, frameLine)
	}
	for _, tick := range f.X.Ticks {
		x, length := f.x(tick.Value), 1.5
		if tick.Label.Text != "" {
			length = 3
			tick.Label.draw(s, Point{x, f.bottom - 12.5}, tickSize, 0.5)
		}
		s.stroke([]Point{{x, f.bottom - length}, {x, f.bottom}}, frameLine)
	}
}

func drawMark(s surface, at Point, style Style) {
	if style.Shape == NoShape {
		return
	}
	outline := style.Shape.outline(at)
	s.fill(outline, style.Color)
	if style.Bound {
		x, y := at.X, at.Y
		s.fill([]Point{{x - 1.3, y + 3.2}, {x + 1.3, y + 3.2}, {x, y + 7}}, style.Color)
		for i, p := range outline {
			outline[i] = Point{at.X + 0.62*(p.X-at.X), at.Y + 0.62*(p.Y-at.Y)}
		}
		s.fill(outline, white)
	}
}

// thin is the Douglas-Peucker simplification: the result stays within tolerance
// of the polyline.
func thin(points []Point, tolerance float64) []Point {
	if len(points) < 3 {
		return points
	}
	first, last := points[0], points[len(points)-1]
	split, farthest := 0, tolerance
	for i, p := range points[:len(points)-1] {
		if d := distance(p, first, last); d > farthest {
			split, farthest = i, d
		}
	}
	if split == 0 {
		return []Point{first, last}
	}
	return slices.Concat(thin(points[:split+1], tolerance), thin(points[split:], tolerance)[1:])
}

// distance is that of p from the segment ab.
func distance(p, a, b Point) float64 {
	dx, dy, t := b.X-a.X, b.Y-a.Y, 0.0
	if dx != 0 || dy != 0 {
		t = min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/(dx*dx+dy*dy), 0), 1)
	}
	return math.Hypot(p.X-a.X-t*dx, p.Y-a.Y-t*dy)
}
