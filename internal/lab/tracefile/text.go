package tracefile

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// sampled is how many lines a layout is found from.
const sampled = 1000

// A log may have this many bad lines, or this share, whichever is more.
const (
	fewBadLines = 2
	fewBadShare = 0.05
)

func (f *File) openText() error {
	source, sample, comments, err := f.readHead()
	if err != nil {
		return err
	}
	if strings.HasPrefix(sample[0].text, "<?xml") {
		return f.refuse(0, "this is an XML document, as a failed download may leave", "download the trace again")
	}
	rows, err := f.newParser(f.findLayout(sample, comments))
	f.each = func(yield func(*Row) error) error { return f.readLines(rows, sample, source, yield) }
	return err
}

// readHead returns the first lines that hold something, the comments above them, and the rest.
func (f *File) readHead() (source *lines, sample, comments []line, err error) {
	text, notes, err := f.stream.Text()
	if _, remedy := problem.Explain(cmp.Or(err, io.EOF)); remedy != "" {
		return nil, nil, nil, f.refuse(0, "this is not a text file, nor a trace in a known binary format", "those are oracleGeneral, vscsi and Parquet; trace.format names one")
	} else if err != nil {
		return nil, nil, nil, err
	}
	f.Notes, source = notes, &lines{text: text}
	for len(sample) < sampled {
		l, ok := source.next()
		if !ok {
			break
		}
		if !textfile.IsFiller(l.text) {
			sample = append(sample, l)
		} else if heading, isComment := strings.CutPrefix(strings.TrimSpace(l.text), "#"); isComment && sample == nil && len(comments) < sampled {
			comments = append(comments, line{number: l.number, text: strings.TrimPrefix(strings.TrimLeft(heading, "# "), "Fields: ")})
		}
	}
	if source.err == nil && sample == nil {
		source.err = NoRequests(f.Path)
	}
	return source, sample, comments, source.err
}

func (f *File) readLines(p *parser, sample []line, source *lines, yield func(*Row) error) error {
	var (
		fields   []string
		firstBad *problem.Error
		count    int
	)
	for {
		var l line
		if ok := len(sample) > 0; ok {
			l, sample = sample[0], sample[1:]
		} else if l, ok = source.next(); !ok {
			break
		}
		// Files that were joined repeat their header.
		if l.number < p.start || p.width > 1 && l.text == p.header || textfile.IsFiller(l.text) {
			continue
		}
		if p.markers && strings.TrimSpace(l.text) == "*" {
			f.Format = "lirs"
			continue
		}
		fields = p.split(fields, l.text)
		wanted, fault := p.parse(fields)
		if l.tooLong {
			fault = &problem.Error{Cause: fmt.Sprintf("the line is longer than the limit of %d KiB", maxLine>>10), Remedy: "put each request on a line of its own"}
		}
		if count++; fault != nil {
			if fault.File, fault.Line = f.Path, l.number; !p.log {
				return fault
			}
			firstBad = cmp.Or(firstBad, fault)
			f.Skipped++
		} else if wanted {
			if err := p.deliver(l.number, yield); err != nil {
				return err
			}
		}
	}
	switch {
	case source.err != nil || firstBad == nil:
		return source.err
	case f.Skipped > max(fewBadLines, int(fewBadShare*float64(count))) || 2*f.Skipped > count:
		return f.refuse(firstBad.Line, fmt.Sprintf("%d of %d lines do not fit the format %s, and this is the first: %s", f.Skipped, count, f.Format, firstBad.Cause),
			"remove them, or set trace.format if the file has another")
	}
	f.note("skipped %d of %d lines as bad; the first is line %d: %s", f.Skipped, count, firstBad.Line, firstBad.Cause)
	return nil
}
