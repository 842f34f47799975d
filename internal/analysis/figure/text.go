package figure

import (
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/ndnlab/ndnlab/internal/base/table"
)

const (
	textSize   vg.Length = 8
	lineHeight vg.Length = 10.5
	longest              = 44 // cells of a user's text
)

func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: color.Black, XAlign: x, YAlign: y,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: typesetter{text.Plain{Fonts: font.DefaultCache}},
	}
}

// typesetter sets one line of any text. It leaves a full square for each
// character that the font lacks, which is what Chinese takes.
type typesetter struct{ text.Plain }

func (typesetter) Lines(line string) []string { return []string{line} }

// Extents has no descent, by which gonum would raise the labels of ticks.
func (typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: f.Size, Height: f.Size}
}

func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	face := t.Fonts.Lookup(f, f.Size)
	known := strings.Map(func(r rune) rune {
		if has(face, r) {
			return r
		}
		width += f.Size
		return -1
	}, table.Clean(line))
	// Centred on this box, digits stand level with their ticks.
	return width + face.Width(known), 0.92 * f.Size, 0.22 * f.Size
}

func (t typesetter) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	if line == "" {
		return
	}
	width, height, depth := t.Box(line, style.Font)
	offset := vg.Point{X: vg.Length(style.XAlign) * width, Y: vg.Length(style.YAlign)*(height+depth) + depth}
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	c.FillString(t.Fonts.Lookup(style.Font, style.Font.Size), at.Add(offset), table.Clean(line))
}

func has(face font.Face, r rune) bool {
	index, err := face.Face.GlyphIndex(nil, r)
	return err == nil && index != 0 && r <= math.MaxUint16
}

// wrap breaks text at spaces into lines no wider than width.
func wrap(style text.Style, words string, width vg.Length) (lines []string) {
	for word := range strings.FieldsSeq(words) {
		word = table.Cut(word, longest)
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// heading is what stands above a drawing: a title, and a legend in rows.
type heading struct {
	title []string
	rows  [][]entry
}

// entry is one name in a legend, with a sample that is sampleWidth wide.
type entry struct {
	name   string
	sample func(c draw.Canvas, centre vg.Point)
}

const sampleWidth vg.Length = 20

func (e entry) width() vg.Length {
	return sampleWidth + 3 + textStyle(textSize, 0, 0).Width(e.name) + 8
}

func rowWidth(row []entry) (width vg.Length) {
	for _, e := range row {
		width += e.width()
	}
	return width - 8
}

func newHeading(title string, entries []entry, width vg.Length) heading {
	width -= 2 * margin
	h := heading{title: wrap(textStyle(textSize, 0, 0), title, width)}
	for _, e := range entries {
		if e.name = table.Cut(e.name, longest); e.name == "" {
			continue
		}
		if last := len(h.rows) - 1; last >= 0 && rowWidth(h.rows[last])+e.width() <= width {
			h.rows[last] = append(h.rows[last], e)
		} else {
			h.rows = append(h.rows, []entry{e})
		}
	}
	return h
}

func (h heading) height() vg.Length { return vg.Length(len(h.title)+len(h.rows))*lineHeight + 3 }

// draw returns what is left of the canvas.
func (h heading) draw(c draw.Canvas) draw.Canvas {
	y := c.Max.Y - lineHeight/2
	for _, line := range h.title {
		c.FillText(textStyle(textSize, text.XCenter, text.YCenter), vg.Point{X: c.Center().X, Y: y}, line)
		y -= lineHeight
	}
	for _, row := range h.rows {
		x := c.Center().X - rowWidth(row)/2
		for _, e := range row {
			e.sample(c, vg.Point{X: x + sampleWidth/2, Y: y})
			c.FillText(textStyle(textSize, text.XLeft, text.YCenter), vg.Point{X: x + sampleWidth + 3, Y: y}, e.name)
			x += e.width()
		}
		y -= lineHeight
	}
	return draw.Crop(c, 0, 0, 0, -h.height())
}
