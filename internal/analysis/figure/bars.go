package figure

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ndnlab/ndnlab/internal/base/table"
)

// BarChart is series of values against names. A point's X is its category's index.
type BarChart struct {
	Title         string
	CategoryLabel string
	ValueLabel    string
	Categories    []string
	Series        []Series // up to about six stay distinct
	// Ordered means that the categories are numbers in order, of which only some need a label.
	Ordered bool
}

// Bars draws a bar chart from zero. The bars lie on their side when the
// categories' names would not fit below them.
func Bars(chart BarChart) Figure {
	b := bars{BarChart: chart}
	values := span{any: true}
	var entries []entry
	for i, s := range chart.Series {
		for _, pt := range s.Points {
			if pt.drawable() {
				values.add(pt.low(), pt.high())
			}
		}
		entries = append(entries, entry{s.Name, func(c draw.Canvas, at vg.Point) {
			b.paint(c, i, at.Add(vg.Point{X: -2, Y: -3}), at.Add(vg.Point{X: sampleWidth / 2, Y: 3}))
		}})
	}
	var widest vg.Length
	for _, name := range chart.Categories {
		widest = max(widest, textStyle(textSize, 0, 0).Width(table.Cut(name, longest)))
	}
	n := vg.Length(len(chart.Categories))
	fit := int((widest+4)*n/(column-50)) + 1
	b.lying = !chart.Ordered && (fit > 1 || len(chart.Categories)*len(chart.Series) > 36)

	width, height := column, vg.Length(160)
	var p *plot.Plot
	if b.lying {
		p = newPlot(chart.ValueLabel, "")
		setLinear(&p.X, values, false)
		setNamed(&p.Y, chart.Categories, 1)
		p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
		width, height = max(width, widest+170), 45+n*max(lineHeight, 4+5*vg.Length(len(chart.Series)))
	} else {
		p = newPlot(chart.CategoryLabel, chart.ValueLabel)
		setLinear(&p.Y, values, false)
		setNamed(&p.X, chart.Categories, fit)
	}
	p.Add(gridLines(!b.lying), b)
	head := newHeading(chart.Title, entries, width)
	return Figure{width, height + head.height(), func(c draw.Canvas) { p.Draw(head.draw(c)) }}
}

type bars struct {
	BarChart
	lying bool
}

// paint fills a bar. Neighbouring series differ in lightness, and predictions are hollow.
func (b bars) paint(c draw.Canvas, series int, from, to vg.Point) {
	fills := [...]uint32{0x4f93c6, 0xfbe3b0, 0x1f4e5f, 0xe8a15c, 0xf4f4f4, 0x96506f, 0xb5dfb4, 0x808080}
	fill, outline := rgb(fills[series%len(fills)]), stroke(color.Black, 0.4)
	if b.Series[series].Kind == Predicted {
		fill, outline.Dashes = rgb(0xffffff), []vg.Length{1.5, 1}
	}
	paint(c, box(from.X, from.Y, to.X, to.Y), fill, outline)
}

func (b bars) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	at := func(category, value float64) vg.Point {
		if b.lying {
			return vg.Point{X: x(value), Y: y(category)}
		}
		return vg.Point{X: x(category), Y: y(value)}
	}
	thickness := 0.74 / float64(len(b.Series))
	for i, s := range b.Series {
		for _, pt := range s.Points {
			if !pt.drawable() {
				continue
			}
			middle := pt.X - 0.37 + (float64(i)+0.5)*thickness
			b.paint(c, i, at(middle-thickness/2, 0), at(middle+thickness/2, pt.Y))
			errorBar(c, color.Black, at(middle, pt.low()), at(middle, pt.high()))
		}
	}
}
