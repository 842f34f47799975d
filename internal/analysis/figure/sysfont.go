package figure

import (
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// systemFonts opens the fonts with Chinese, Japanese and Korean characters
// that common systems have. The files stay open, and are read as needed.
var systemFonts = sync.OnceValue(func() (fonts []*sfnt.Font) {
	for _, pattern := range []string{
		"/usr/share/fonts/*/NotoSans*CJK*Regular.ttc",
		"/usr/share/fonts/*/*/NotoSansCJK-Regular.ttc",
		"/usr/share/fonts/*/*/DroidSansFallback*.ttf",
		"/usr/share/fonts/*/*/DejaVuSans.ttf",
		"/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
		"/System/Library/Fonts/Hiragino Sans GB.ttc",
		`C:\Windows\Fonts\msyh.ttc`,
		`C:\Windows\Fonts\malgun.ttf`,
	} {
		paths, _ := filepath.Glob(pattern) // the patterns are well formed
		for _, path := range paths {
			if f, err := openFont(path); err == nil {
				fonts = append(fonts, f)
			}
		}
	}
	return fonts
})

func openFont(path string) (*sfnt.Font, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	collection, err := sfnt.ParseCollectionReaderAt(file)
	if err != nil {
		file.Close()
		return nil, err
	}
	return collection.Font(0)
}

// systemGlyph returns a character's outline, set on the baseline at a point.
func systemGlyph(r rune, at vg.Point, size vg.Length) (vg.Path, bool) {
	const em = 256
	point := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(size / (64 * em)))
	}
	for _, f := range systemFonts() {
		index, err := f.GlyphIndex(nil, r)
		if err != nil || index == 0 {
			continue
		}
		segments, err := f.LoadGlyph(nil, index, fixed.I(em), nil)
		if err != nil {
			continue
		}
		var path vg.Path
		for _, s := range segments {
			a, b := point(s.Args[0]), point(s.Args[1])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
			case sfnt.SegmentOpLineTo:
				path.Line(a)
			case sfnt.SegmentOpQuadTo:
				from := path[len(path)-1].Pos
				path.CubeTo(from.Add(a.Sub(from).Scale(2.0/3)), b.Add(a.Sub(b).Scale(2.0/3)), b)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(a, b, point(s.Args[2]))
			}
		}
		return path, true
	}
	return nil, false
}
