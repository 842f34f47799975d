// Package figure draws charts and graphs as SVG and PDF, sized for a paper's
// column and legible in grey.
package figure

import (
	"bytes"
	"fmt"
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Sizes are in points. A figure is one column wide or two.
const (
	column vg.Length = 252
	margin vg.Length = 5
)

// Figure is a finished drawing.
type Figure struct {
	width, height vg.Length
	draw          func(draw.Canvas)
}

// Wide reports whether the figure takes more than one column.
func (f Figure) Wide() bool { return f.width > 1.4*column }

// Tall reports whether the figure is higher than a column is wide.
func (f Figure) Tall() bool { return f.height > 1.1*column }

func (f Figure) drawOn(canvas vg.Canvas) {
	c := draw.NewCanvas(canvas, f.width, f.height)
	c.SetColor(color.White)
	c.Fill(c.Path())
	f.draw(draw.Crop(c, margin, -margin, margin, -margin))
}

// SVG returns one svg element, which is a whole file and can also stand in a page.
func (f Figure) SVG() []byte {
	canvas := vgsvg.New(f.width, f.height)
	f.drawOn(canvas)
	var out bytes.Buffer
	_, _ = canvas.WriteTo(&out) // a Buffer takes everything
	svg := out.Bytes()
	return bytes.ReplaceAll(svg[bytes.Index(svg, []byte("<svg")):],
		[]byte(`"font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`),
		[]byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
}

// PDF returns a file of one page, with its font embedded.
func (f Figure) PDF() ([]byte, error) {
	canvas := newPDF(f.width, f.height)
	f.drawOn(canvas)
	var out bytes.Buffer
	if err := canvas.doc.Output(&out); err != nil {
		return nil, fmt.Errorf("drawing a PDF: %w", err)
	}
	return out.Bytes(), nil
}
