package chart

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

const dotsPerInch = 180

// PNG draws the chart as a paletted image.
func (c *Chart) PNG() ([]byte, error) {
	l := c.layout()
	img := image.NewRGBA(image.Rect(0, 0, int(l.width*dotsPerInch/72), int(l.height*dotsPerInch/72)))
	canvas := vgimg.NewWith(vgimg.UseImage(img), vgimg.UseDPI(dotsPerInch))
	l.draw(raster{canvas})
	var b bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	err := encoder.Encode(&b, quantize(canvas.Image().(*image.RGBA), c.Legend))
	return b.Bytes(), err
}

type raster struct{ canvas *vgimg.Canvas }

func (p Point) vg() vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

func path(points []Point) vg.Path {
	var p vg.Path
	p.Move(points[0].vg())
	for _, point := range points[1:] {
		p.Line(point.vg())
	}
	return p
}

func (r raster) stroke(points []Point, style Style) {
	dash := make([]vg.Length, len(style.Dash))
	for i, length := range style.Dash {
		dash[i] = vg.Length(length)
	}
	r.canvas.SetColor(style.Color)
	r.canvas.SetLineWidth(vg.Length(style.Width))
	r.canvas.SetLineDash(dash, 0)
	r.canvas.Stroke(path(points))
}

func (r raster) fill(points []Point, c color.NRGBA) {
	r.canvas.SetColor(c)
	r.canvas.Fill(path(points))
}

func (r raster) text(t text) {
	r.canvas.Push()
	defer r.canvas.Pop()
	r.canvas.SetColor(color.Black)
	r.canvas.Translate(t.at.vg())
	if t.upward {
		r.canvas.Rotate(math.Pi / 2)
	}
	t.runs(func(s string, offset Point, size float64) { r.canvas.FillString(*face(size), offset.vg(), s) })
}

// quantize keeps the legend's colours and those that fill areas, and the many
// that smooth edges only roughly, which is what makes the file small.
func quantize(img *image.RGBA, legend []Key) *image.Paletted {
	counts := map[uint32]int{}
	eachRun(img, func(c uint32, from, to int) { counts[c] += (to - from) * (to - from) })
	colors := slices.SortedFunc(maps.Keys(counts), func(a, b uint32) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})
	var palette color.Palette
	for _, level := range []uint8{255, 232, 170, 90, 0} { // paper, grid and text
		palette = append(palette, color.RGBA{level, level, level, 255})
	}
	greys := len(palette)
	for _, key := range legend[:min(len(legend), 100)] {
		c := key.Style.Color
		tint := func(v uint8) uint8 { return 255 - uint8(int(255-v)*bandOpacity/255) }
		palette = append(palette, color.RGBA(c), color.RGBA{tint(c.R), tint(c.G), tint(c.B), 255})
	}
	index := make(map[uint32]uint8, len(colors))
	for _, packed := range colors {
		c := color.RGBA{uint8(packed), uint8(packed >> 8), uint8(packed >> 16), 255}
		tolerance, candidates := 48, palette
		if c.R == c.G && c.G == c.B { // no coloured fringe on text
			tolerance, candidates = 255, palette[:greys]
		}
		if counts[packed] > 20000 { // long runs: an area
			tolerance, candidates = 4, palette
		}
		nearest, squared := nearestColor(candidates, c)
		if squared > tolerance*tolerance && len(palette) < 256 {
			nearest, palette = len(palette), append(palette, c)
		}
		index[packed] = uint8(nearest)
	}
	out := image.NewPaletted(img.Bounds(), palette)
	eachRun(img, func(c uint32, from, to int) {
		value := index[c]
		for i := from; i < to; i++ {
			out.Pix[i] = value
		}
	})
	return out
}

// eachRun visits the runs of pixels of one colour.
func eachRun(img *image.RGBA, visit func(c uint32, from, to int)) {
	pixel := func(i int) uint32 { return binary.LittleEndian.Uint32(img.Pix[4*i:]) }
	for from, to, n := 0, 0, len(img.Pix)/4; from < n; from = to {
		c := pixel(from)
		for to < n && pixel(to) == c {
			to++
		}
		visit(c, from, to)
	}
}

func nearestColor(palette color.Palette, c color.RGBA) (index, squared int) {
	squared = math.MaxInt
	for i, entry := range palette {
		p := entry.(color.RGBA)
		r, g, b := int(p.R)-int(c.R), int(p.G)-int(c.G), int(p.B)-int(c.B)
		if d := r*r + g*g + b*b; d < squared {
			index, squared = i, d
		}
	}
	return index, squared
}
