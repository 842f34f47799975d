package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

func stroke(ink color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: ink, Width: width}
}

// Lines differ in colour, dashes and marker at once, so that any one tells them apart.
var (
	lineInks = [...]uint32{0x005a9c, 0xd55e00, 0x00875f, 0x454545, 0xb04c9a, 0xb98500, 0x3aa0dd, 0x8c510a, 0x6a3fb5, 0x33691e}
	dashes   = [...][]vg.Length{nil, {4, 1.5}, {1.2, 1.4}, {5, 1.4, 1.2, 1.4}, {8, 2}, {2.5, 2.5}, {4, 1.2, 1, 1.2, 1, 1.2}}
)

func lineStyle(i int) draw.LineStyle {
	if i < 0 {
		return stroke(rgb(0x999999), 0.8)
	}
	return draw.LineStyle{Color: rgb(lineInks[i%len(lineInks)]), Width: 1, Dashes: dashes[i%len(dashes)]}
}

// marker draws nothing for a negative i, and else a circle, square, triangle, diamond or inverted triangle: five
// filled, then five hollow.
func marker(c draw.Canvas, i int, ink, paper color.Color, at vg.Point) {
	if i < 0 {
		return
	}
	shape := [...]struct {
		corners int
		turn    float64
		radius  vg.Length
	}{{16, 0, 1.9}, {4, 0.125, 2.4}, {3, 0.25, 2.6}, {4, 0, 2.5}, {3, 0.75, 2.6}}[i%5]
	var path vg.Path
	for k := range shape.corners {
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn + float64(k)/float64(shape.corners)))
		path.Line(at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(shape.radius)))
	}
	path[0].Type = vg.MoveComp
	path.Close()
	fill := ink
	if i%10 >= 5 {
		fill = paper
	}
	paint(c, path, fill, stroke(ink, 0.6))
}

func paint(c draw.Canvas, path vg.Path, fill color.Color, outline draw.LineStyle) {
	c.SetColor(fill)
	c.Fill(path)
	if outline.Width > 0 {
		c.SetLineStyle(outline)
		c.Stroke(path)
	}
}

func box(x0, y0, x1, y1 vg.Length) vg.Path {
	return vg.Rectangle{Min: vg.Point{X: x0, Y: y0}, Max: vg.Point{X: x1, Y: y1}}.Path()
}

// shade maps 0…1 to colours that darken steadily, so that grey keeps their order.
func shade(t float64) color.RGBA {
	stops := [...]uint32{0xfdf6c8, 0xb5dfb4, 0x4fb3bf, 0x2a72b0, 0x172a6b}
	t = min(max(t, 0), 1) * float64(len(stops)-1)
	i := min(int(t), len(stops)-2)
	from, to := rgb(stops[i]), rgb(stops[i+1])
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + (t-float64(i))*(float64(b)-float64(a)))) }
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}
