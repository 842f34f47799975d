package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// texts parses a figure's SVG, and returns what it says.
func texts(t rapid.TB, f Figure) (all []string) {
	t.Helper()
	svg := f.SVG()
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Fatalf("a coordinate is no number in\n%s", svg)
	}
	for d := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "g", "path", "text"}, token.Name.Local) {
				t.Fatalf("element %s", token.Name.Local)
			}
		case xml.CharData:
			all = append(all, string(token))
		}
	}
}

func everyKind(name string, points []Point) []Figure {
	series := []Series{{Name: name, Points: points}, {Name: "b", Points: points, Kind: Predicted}}
	return []Figure{
		Lines(Chart{XLabel: "Size (chunks)", Series: series, LogX: true, Marks: []Mark{{1, name}}, Band: Mark{1, name}}),
		Bars(BarChart{Categories: []string{name, "b"}, Series: series}),
		Graph(Network{Nodes: []Node{{name, XY{0.5, 0}, 0.2, true}, {"b", XY{1, 0}, math.NaN(), false}}, Edges: []Edge{{0, 1, 0}}}),
		Shaded(Matrix{Rows: []string{name}, Columns: []string{"a", "b"}, Values: [][]float64{{1, math.NaN()}}}),
	}
}

func TestNamesStayText(t *testing.T) {
	for name, want := range map[string]string{"<script>&": "<script>&", "北京": "北京", "$x^2$": "$x^2$", "a\x00\nb": `a\x00\nb`, "😀\xff": "😀\ufffd"} {
		for kind, f := range everyKind(name, []Point{{Y: 1, Err: 0.1}, {X: 1, Y: 2}}) {
			if got := texts(t, f); !slices.Contains(got, want) {
				t.Errorf("figure %d says %q, not %q", kind, got, want)
			}
			if _, err := f.PDF(); err != nil {
				t.Errorf("figure %d with %q: %v", kind, name, err)
			}
		}
	}
}

func TestAnyValuesCanBeDrawn(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, 1, 1 + 1e-15, 1e-320, math.NaN(), math.Inf(1)}))
	point := rapid.Custom(func(t *rapid.T) Point {
		return Point{X: value.Draw(t, "x"), Y: value.Draw(t, "y"), Err: value.Draw(t, "err")}
	})
	rapid.Check(t, func(t *rapid.T) {
		for _, f := range everyKind("a", rapid.SliceOfN(point, 0, 3).Draw(t, "points"))[:2] {
			texts(t, f)
		}
	})
}

func TestRoundTicks(t *testing.T) {
	for want, s := range map[string]span{
		"0 0.1 0.2 0.3 0.4":       {high: 0.33},
		"2.6 2.8 3.0 3.2 3.4":     {low: 2.75, high: 3.4},
		"0 1 2 3 4":               {low: 4, high: 4, any: true},
		"0 20k 40k 60k 80k 100k":  {high: 95000},
		"−1.0 −0.5 0 0.5 1.0 1.5": {low: -0.7, high: 1.1},
	} {
		var labels []string
		for _, tick := range roundTicks(s, false) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %s, want %s", s, got, want)
		}
	}
}

func TestShadesDarkenSteadily(t *testing.T) {
	last := 256.0
	for i := range 21 {
		c := shade(float64(i) / 20)
		grey := 0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B)
		if grey > last-5 {
			t.Errorf("step %d is %.0f in grey, after %.0f", i, grey, last)
		}
		last = grey
	}
}

func TestPDFHasItsTextAndFont(t *testing.T) {
	f := everyKind("Zürich α 北京", []Point{{X: 1, Y: 1}, {X: 10, Y: 2}})[0]
	pdf, err := f.PDF()
	if again, _ := f.PDF(); err != nil || !bytes.Equal(pdf, again) {
		t.Fatalf("two PDFs of one figure differ, or: %v", err)
	}
	path := testenv.File(t, "figure.pdf", string(pdf))
	text, err := exec.Command(testenv.Tool(t, "pdftotext"), path, "-").CombinedOutput()
	if err != nil || !bytes.Contains(text, []byte("Zürich α")) || !bytes.Contains(text, []byte("Size (chunks)")) || bytes.Contains(text, []byte("Error")) {
		t.Errorf("%v, text:\n%s", err, text)
	}
	fonts, err := exec.Command(testenv.Tool(t, "pdffonts"), path).CombinedOutput()
	if err != nil || !bytes.Contains(fonts, []byte("Identity-H       yes")) {
		t.Errorf("%v, fonts:\n%s", err, fonts)
	}
}
