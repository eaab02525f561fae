package chart

import (
	"bytes"
	"image/color"
	"math"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// PDF draws the chart on one page, with the glyphs that it uses embedded.
func (c *Chart) PDF() ([]byte, error) {
	l := c.layout()
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: l.width, Ht: l.height}})
	// A fixed date and order make the file the same on every run.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	doc.AddUTF8FontFromBytes("LiberationSans", "", unhinted(liberationsansregular.TTF))
	doc.SetFont("LiberationSans", "", tickSize)
	doc.SetAutoPageBreak(false, 0)
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	l.draw(pdf{doc, l.height})
	var b bytes.Buffer
	err := doc.Output(&b)
	return b.Bytes(), err
}

type pdf struct {
	doc    *fpdf.Fpdf
	height float64
}

// place flips a point and rounds it to a tenth of a point, which compresses better.
func (p pdf) place(at Point) (x, y float64) {
	return math.Round(10*at.X) / 10, math.Round(10*(p.height-at.Y)) / 10
}

func (p pdf) path(points []Point, operator string) {
	p.doc.MoveTo(p.place(points[0]))
	for _, point := range points[1:] {
		p.doc.LineTo(p.place(point))
	}
	p.doc.DrawPath(operator)
}

func (p pdf) stroke(points []Point, style Style) {
	p.doc.SetDrawColor(int(style.Color.R), int(style.Color.G), int(style.Color.B))
	p.doc.SetLineWidth(style.Width)
	p.doc.SetDashPattern(style.Dash, 0)
	p.path(points, "D")
}

func (p pdf) fill(points []Point, c color.NRGBA) {
	if c.A < 255 {
		p.doc.SetAlpha(float64(c.A)/255, "Normal")
		defer p.doc.SetAlpha(1, "Normal")
	}
	p.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	p.path(points, "F")
}

func (p pdf) text(t text) {
	x, y := p.place(t.at)
	if t.upward {
		p.doc.TransformBegin()
		defer p.doc.TransformEnd()
		p.doc.TransformRotate(90, x, y)
	}
	t.runs(func(s string, offset Point, size float64) {
		p.doc.SetFontSize(size)
		p.doc.Text(x+offset.X, y-offset.Y, s)
	})
}
