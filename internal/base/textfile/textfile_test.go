package textfile

import (
	"bytes"
	"compress/gzip"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func stream(t *testing.T, path string) string {
	t.Helper()
	file, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	r, _, err := file.Text()
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		text     string
		encoding encoding.Encoding
		guess    string
	}{
		{"北京 Zürich\n", encoding.Nop, ""},
		{"北京 Zürich\n", unicode.UTF8BOM, ""},
		{"北京 Zürich\n", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), ""},
		{"北京 Zürich\n", unicode.UTF16(unicode.BigEndian, unicode.UseBOM), ""},
		{"北京 Zürich\n", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), ""},
		{"北京 Zürich\n", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), ""},
		{"北京 Zürich\n", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), ""},
		{"北京 上海\n深圳 r1\n", simplifiedchinese.GBK, "GBK"},
		{"深圳 a\n", simplifiedchinese.GBK, "GBK"},
		{"台 a\n北京 b\n", simplifiedchinese.GBK, "GBK"}, // the first line happens to be valid UTF-8
		{"Zürich Malmö\n", charmap.Windows1252, "Latin-1"},
		{"Zürich München\n", charmap.Windows1252, "Latin-1"},
		{"Conceição Größe\n", charmap.Windows1252, "Latin-1"},
		{"a b 5µs\n", charmap.Windows1252, "Latin-1"},
		{`<?xml version="1.0" encoding="ISO-8859-2"?>Łódź` + "\n", charmap.ISO8859_2, ""},
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := c.encoding.NewEncoder().String(strings.ReplaceAll(c.text, "\n", end))
			if err != nil {
				t.Fatal(err)
			}
			path := testenv.File(t, "f", saved)
			text, notes, err := Read(path, 1<<20)
			if text != c.text || (c.guess == "") != (notes == nil) || !strings.Contains(strings.Join(notes, ""), c.guess) {
				t.Errorf("%q in %v: read %q, notes %q, error %v", c.text, c.encoding, text, notes, err)
			}
			if text := stream(t, path); text != c.text {
				t.Errorf("%q in %v: streamed %q", c.text, c.encoding, text)
			}
		}
	}
}

func TestAccentFarIntoAStream(t *testing.T) {
	ascii := strings.Repeat("plain\r\n", 50_000)
	if got := stream(t, testenv.File(t, "f", ascii+"caf\xe9")); got != strings.Repeat("plain\n", 50_000)+"café" {
		t.Errorf("the text ends in %q", got[len(got)-20:])
	}
}

func packed(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text) // a Buffer does not fail
	w.Close()
	return b.String()
}

func TestGzip(t *testing.T) {
	if got := stream(t, testenv.File(t, "f", packed("a b\r\n"))); got != "a b\n" {
		t.Errorf("got %q", got)
	}
}

func TestRefusals(t *testing.T) {
	large := strings.Repeat("a", 1<<20+1)
	for _, c := range [][2]string{
		{"no such file", t.TempDir() + "/absent"},
		{"folder", t.TempDir()},
		{"limit of 1 MiB", testenv.File(t, "f", large)},
		{"limit of 1 MiB", testenv.File(t, "f", packed(large))},
		{"cannot read", testenv.File(t, "f", packed("cut short")[:15])},
		{"not a text file", testenv.File(t, "f", "PK\x03\x04\x14\x00\x00\x00\x08\x00\x00\x00")},
		{":1: this line is not UTF-8", testenv.File(t, "f", "北京 caf\xe9\n")},
		{":3: this line is not UTF-8", testenv.File(t, "f", "北京\n上海\ncaf\xe9\n")},
	} {
		if _, _, err := Read(c[1], 1<<20); !problem.Is(err) || !strings.Contains(err.Error(), c[0]) {
			t.Errorf("got %v; want %q", err, c[0])
		}
	}
}

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		line      string
		separator byte
		want      []string
	}{
		{` a , "b,""c""" ,,d,, `, ',', []string{"a", `b,"c"`, "", "d"}},
		{"a b\t\t c\t", '\t', []string{"a b", "", "c"}},
		{" a \t \"b c\"  d ", ' ', []string{"a", "b c", "d"}},
		{`"a;5" disk;b`, ';', []string{`"a`, `5" disk`, "b"}},
		{`"open,b`, ',', []string{`"open`, "b"}},
	} {
		if got := Split(nil, c.line, c.separator); !slices.Equal(got, c.want) {
			t.Errorf("%q gives %q; want %q", c.line, got, c.want)
		}
	}
}
