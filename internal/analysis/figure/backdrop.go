package figure

import (
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Only so many marks are numbered and named in the legend.
const mostNamedMarks = 8

// backdrop draws a chart's band and marks. Their names go in the legend, where no line can cross them.
type backdrop Chart

func (b backdrop) named() []Mark { return b.Marks[:min(len(b.Marks), mostNamedMarks)] }

func (b backdrop) entries() (entries []entry) {
	if b.Band.X > 0 {
		entries = append(entries, entry{b.Band.Label, func(c draw.Canvas, at vg.Point) {
			shadeBand(c, box(at.X-4, at.Y-3.5, at.X+sampleWidth/2, at.Y+3.5))
		}})
	}
	for i, m := range b.named() {
		entries = append(entries, entry{m.Label, func(c draw.Canvas, at vg.Point) {
			c.FillText(textStyle(textSize, text.XRight, text.YCenter), at.Add(vg.Point{X: sampleWidth / 2}), strconv.Itoa(i+1)+":")
		}})
	}
	return entries
}

// headroom is what the marks' numbers need above the chart.
func (b backdrop) headroom() vg.Length { return 5 * vg.Length(min(len(b.Marks), 1)) }

func shadeBand(c draw.Canvas, area vg.Path) { paint(c, area, rgb(0xececec), draw.LineStyle{}) }

func (b backdrop) Plot(c draw.Canvas, p *plot.Plot) {
	x, _ := p.Transforms(&c)
	if b.Band.X > max(p.X.Min, 0) {
		shadeBand(c, box(c.Min.X, c.Min.Y, x(min(b.Band.X, p.X.Max)), c.Max.Y))
	}
	lined, numbered := c.Min.X-lineHeight, c.Min.X-lineHeight
	for i, m := range b.Marks {
		if m.X < p.X.Min || m.X > p.X.Max {
			continue
		}
		if x(m.X) >= lined+1 {
			lined = x(m.X)
			c.StrokeLine2(draw.LineStyle{Color: rgb(0x666666), Width: 0.5, Dashes: []vg.Length{1, 1.5}}, lined, c.Min.Y, lined, c.Max.Y)
		}
		if i < len(b.named()) {
			numbered = max(x(m.X), numbered+5)
			c.FillText(textStyle(textSize-1.5, text.XCenter, text.YBottom), vg.Point{X: numbered, Y: c.Max.Y}, strconv.Itoa(i+1))
		}
	}
}
