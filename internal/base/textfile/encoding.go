package textfile

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

const utf8Mark = "\xef\xbb\xbf"

var xmlEncoding = Pattern(`^\s*<\?xml[^>]*encoding=["']([\w-]+)`)

// detect finds the encoding of content.
func detect(file string, content io.Reader) (encoding.Encoding, []string, error) {
	r := bufio.NewReaderSize(content, 64<<10)
	head, _ := r.Peek(4096) // an error comes again below, or when the text is read
	if wide := wideEncoding(head); wide != nil {
		return wide, nil, nil
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, nil, &problem.Error{File: file, Cause: "this is not a text file", Remedy: "unpack it, or save it as plain text or CSV"}
	}
	declared := xmlEncoding().FindSubmatch(bytes.Clone(head))
	marked := bytes.HasPrefix(head, []byte(utf8Mark))
	var e evidence
	if err := e.gather(r); err != nil {
		return nil, nil, unreadable(file, err)
	}
	switch {
	case e.firstBad == 0 && marked:
		return unicode.UTF8BOM, nil, nil
	case e.firstBad == 0:
		return encoding.Nop, nil, nil
	case marked || e.good > 3*e.bad:
		return nil, nil, &problem.Error{File: file, Line: e.firstBad, Cause: "this line is not UTF-8, as the rest of the file is", Remedy: "retype it and save the file as UTF-8"}
	}
	if declared != nil {
		if named, err := htmlindex.Get(string(declared[1])); err == nil && !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
			return named, nil, nil
		}
	}
	name, legacy := "Latin-1", encoding.Encoding(charmap.Windows1252)
	if looksChinese(e.sample) {
		name, legacy = "GBK", simplifiedchinese.GB18030
	}
	note := fmt.Sprintf("%s is not UTF-8, so it was read as %s; if names look wrong, save it as UTF-8", file, name)
	return legacy, []string{note}, nil
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, and UTF-16 also by the zeros in its ASCII.
func wideEncoding(head []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// evidence is about the bytes that are not ASCII.
type evidence struct {
	good, bad int // how many are UTF-8, as some of GBK's are by chance, and how many are not
	firstBad  int
	sample    []byte // the first lines with bad ones
}

func (e *evidence) gather(r io.Reader) error {
	const enough = 1 << 20
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 64<<10), 256<<20)
	for n := 1; len(e.sample) < enough && lines.Scan(); n++ {
		line, before := lines.Bytes(), e.bad
		for i := 0; i < len(line); i++ {
			if line[i] < utf8.RuneSelf {
				continue
			}
			if _, size := utf8.DecodeRune(line[i:]); size == 1 {
				e.bad++
			} else {
				e.good, i = e.good+size, i+size-1
			}
		}
		if e.bad > before {
			e.firstBad, e.sample = cmp.Or(e.firstBad, n), append(append(e.sample, line...), '\n')
		}
	}
	return lines.Err()
}

// looksChinese tells GBK from Latin-1. In GBK every high byte starts a pair,
// and common characters have two high bytes; accents mostly stand alone
// between ASCII letters.
func looksChinese(sample []byte) bool {
	common, other := 0, 0
	for i := 0; i < len(sample); i++ {
		if sample[i] < 0x80 {
			continue
		}
		first, second := sample[i], sample[i+1] // a sample ends in a newline
		switch {
		case first == 0x80 || first == 0xff || second < 0x30 || second == 0x7f || second == 0xff:
			return false
		case first >= 0xa1 && second >= 0xa1 && (first < 0xd8 || !letterAt(sample, i-1) && !letterAt(sample, i+2)):
			common++
		default:
			other++
		}
		i++
	}
	return common > 0 && common >= other
}

func letterAt(text []byte, i int) bool {
	return i >= 0 && i < len(text) && 'a' <= text[i]|0x20 && text[i]|0x20 <= 'z'
}

// newlines turns CRLF and CR into LF, and drops the end-of-file mark of DOS.
type newlines struct{ afterCR bool }

func (n *newlines) Reset() { n.afterCR = false }

func (n *newlines) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	if !n.afterCR && len(src) <= len(dst) && bytes.IndexByte(src, '\r') < 0 && bytes.IndexByte(src, 0x1a) < 0 {
		return copy(dst, src), len(src), nil
	}
	for ; read < len(src); read++ {
		if written == len(dst) {
			return written, read, transform.ErrShortDst
		}
		b := src[read]
		skip := b == '\n' && n.afterCR || b == 0x1a
		if n.afterCR = b == '\r'; n.afterCR {
			b = '\n'
		}
		if !skip {
			dst[written] = b
			written++
		}
	}
	return written, read, nil
}
