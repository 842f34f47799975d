package figure

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas stands in for gonum's own, which garbles all text but ASCII and
// embeds 200 kB of font in every figure.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height float64
}

func newPDF(width, height vg.Length) *pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	// Fixed dates and order make the same figure the same bytes.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	// fpdf writes into the font's bytes while it subsets them.
	doc.AddUTF8FontFromBytes("sans", "", slices.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	return &pdfCanvas{doc: doc, height: height.Points()}
}

// xy converts to fpdf's coordinates, which count down from the top.
func (c *pdfCanvas) xy(p vg.Point) (x, y float64) { return p.X.Points(), c.height - p.Y.Points() }

func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.doc.SetLineWidth(w.Points()) }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dashes := make([]float64, len(pattern))
	for i, d := range pattern {
		dashes[i] = d.Points()
	}
	c.doc.SetDashPattern(dashes, offset.Points())
}

func (c *pdfCanvas) SetColor(ink color.Color) {
	rgb := color.RGBAModel.Convert(ink).(color.RGBA)
	r, g, b := int(rgb.R), int(rgb.G), int(rgb.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
}

func (c *pdfCanvas) transform(a, b, cc, d, e, f float64) {
	c.doc.Transform(fpdf.TransformMatrix{A: a, B: b, C: cc, D: d, E: e, F: f})
}

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.transform(cos, sin, -sin, cos, 0, 0)
}

func (c *pdfCanvas) Translate(p vg.Point) { c.transform(1, 0, 0, 1, p.X.Points(), p.Y.Points()) }
func (c *pdfCanvas) Scale(x, y float64)   { c.transform(x, 0, 0, y, 0, 0) }
func (c *pdfCanvas) Push()                { c.doc.TransformBegin() }
func (c *pdfCanvas) Pop()                 { c.doc.TransformEnd() }
func (c *pdfCanvas) Stroke(p vg.Path)     { c.path(p, "D") }
func (c *pdfCanvas) Fill(p vg.Path)       { c.path(p, "F") }

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.doc.SetErrorf("figures hold no images")
}

func (c *pdfCanvas) path(path vg.Path, style string) {
	for _, part := range path {
		x, y := c.xy(part.Pos)
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.ArcComp:
			r := part.Radius.Points()
			c.doc.ArcTo(x, y, r, r, 0, part.Start*180/math.Pi, (part.Start+part.Angle)*180/math.Pi)
		case vg.CurveComp:
			x0, y0 := c.xy(part.Control[0])
			x1, y1 := c.xy(part.Control[1])
			c.doc.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
		case vg.CloseComp:
			c.doc.ClosePath()
		}
	}
	c.doc.DrawPath(style)
}

// FillString writes what the font has as text. Any other character is drawn
// from one of the system's fonts, or else as its code in a box.
func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	size := face.Font.Size
	for text != "" {
		n := strings.IndexFunc(text+"\U0010ffff", func(r rune) bool { return !has(face, r) })
		if n > 0 {
			c.write(at, size, text[:n])
			at.X += face.Width(text[:n])
			text = text[n:]
			continue
		}
		r := []rune(text)[0]
		if outline, ok := systemGlyph(r, at, size); !ok {
			c.codeBox(at, size, r)
		} else if len(outline) > 0 {
			c.Fill(outline)
		}
		at.X += size
		text = text[len(string(r)):]
	}
}

func (c *pdfCanvas) write(at vg.Point, size vg.Length, text string) {
	c.doc.SetFont("sans", "", size.Points())
	x, y := c.xy(at)
	c.doc.Text(x, y, text)
}

func (c *pdfCanvas) codeBox(at vg.Point, size vg.Length, r rune) {
	code := fmt.Sprintf("%04X", r)
	c.write(at.Add(vg.Point{X: size * 0.15, Y: size * 0.37}), size*0.45, code[:len(code)-2])
	c.write(at.Add(vg.Point{X: size * 0.15, Y: -size * 0.03}), size*0.45, code[len(code)-2:])
	c.SetLineWidth(size / 30)
	c.SetLineDash(nil, 0)
	c.Stroke(vg.Rectangle{Min: at.Add(vg.Point{X: size * 0.05, Y: -size * 0.12}), Max: at.Add(vg.Point{X: size * 0.9, Y: size * 0.8})}.Path())
}
