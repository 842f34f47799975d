package tracefile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

func isParquet(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PAR1")) && bytes.ContainsAny(head[:min(len(head), 64)], "\x00\x15")
}

func (f *File) openParquet() error {
	if f.stream.Packing != "" {
		return f.refuse(0, "this Parquet file is packed with "+f.stream.Packing+", so its end cannot be read first", "unpack it; Parquet packs its columns itself")
	}
	var file *parquet.File
	l := newLayout("parquet", 0, nil)
	enough := errors.New("enough")
	err := f.guard(func() (err error) {
		if file, err = parquet.OpenFile(f.stream.File, f.stream.Size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true)); err != nil {
			return err
		}
		var all []string
		for _, path := range file.Schema().Columns() {
			all = append(all, strings.Join(path, "."))
		}
		l.width = len(l.entitle(all).headings)
		err = parquetRows(file, nil, func(fields []string) error {
			if l.rows = append(l.rows, slices.Clone(fields)); len(l.rows) == sampled {
				return enough
			}
			return nil
		})
		if errors.Is(err, enough) {
			return nil
		}
		return err
	})
	if err != nil {
		return err
	}
	l.settleName()
	p, err := f.newParser(l)
	f.each = func(yield func(*Row) error) error {
		number := 0
		return f.guard(func() error {
			return parquetRows(file, l.unused(), func(fields []string) error {
				wanted, fault := p.parse(fields)
				switch number++; {
				case fault != nil:
					return f.refuse(0, fmt.Sprintf("row %d: %s", number, fault.Cause), fault.Remedy)
				case wanted:
					return p.deliver(number, yield)
				}
				return nil
			})
		})
	}
	return err
}

// guard turns the library's errors, and its panics at a damaged file, into a refusal.
func (f *File) guard(read func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil && !problem.Is(err) {
			err = f.refuse(0, fmt.Sprintf("the Parquet file is damaged or cut off (%.100s)", err), "download or copy it again")
		}
	}()
	return read()
}

// parquetRows gives each row as text, which is empty in the unused columns.
func parquetRows(file *parquet.File, unused []int, yield func(fields []string) error) error {
	columns := file.Schema().Columns()
	fields, formats := make([]string, len(columns)), make([]func(parquet.Value) string, len(columns))
	for place, path := range columns {
		if leaf, ok := file.Schema().Lookup(path...); ok && !slices.Contains(unused, place) {
			formats[place] = formatOf(leaf.Node.Type())
		}
	}
	reader, batch := parquet.NewReader(file), make([]parquet.Row, 256)
	defer reader.Close()
	for {
		n, err := reader.ReadRows(batch)
		for _, row := range batch[:n] {
			clear(fields)
			for _, v := range row {
				if text := formats[v.Column()]; text != nil && !v.IsNull() {
					fields[v.Column()] = text(v)
				}
			}
			if err := yield(fields); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) || n == 0 && err == nil {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func formatOf(t parquet.Type) func(parquet.Value) string {
	date := func(at time.Time) string { return at.UTC().Format(time.RFC3339Nano) }
	if stamp, ok := timestampUnit(t); ok {
		return func(v parquet.Value) string { return date(time.Unix(0, v.Int64()*int64(stamp))) }
	}
	switch t.Kind() {
	case parquet.Int96: // nanoseconds, then a Julian day
		const epochDay = 2440588
		return func(v parquet.Value) string {
			n := v.Int96()
			return date(time.Unix((int64(n[2])-epochDay)*86400, int64(n[1])<<32|int64(n[0])))
		}
	case parquet.Double:
		return func(v parquet.Value) string { return strconv.FormatFloat(v.Double(), 'f', -1, 64) }
	case parquet.Float:
		return func(v parquet.Value) string { return strconv.FormatFloat(float64(v.Float()), 'f', -1, 32) }
	default:
		return parquet.Value.String
	}
}

func timestampUnit(t parquet.Type) (time.Duration, bool) {
	if logical := t.LogicalType(); logical != nil {
		if stamp, ok := logical.Value.(*format.TimestampType); ok && stamp.Unit.Value != nil {
			return stamp.Unit.Value.Duration(), true
		}
	}
	return 0, false
}
