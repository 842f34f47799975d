package tracefile

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// records is a binary format: little-endian records of one length.
type records struct {
	format string
	length int
	// fits reports whether a record, the i'th, could be of this format.
	fits func(b []byte, i int) bool
	read func(b []byte) record
}

type record struct {
	at     time.Duration
	id     uint64
	size   uint32
	isRead bool
}

var le = binary.LittleEndian

func microseconds(n uint64) time.Duration { return time.Duration(min(n, 1<<52)) * time.Microsecond }

var binaryFormats = []records{
	{"vscsi", 40, func(b []byte, _ int) bool { return b[3] == 2 && b[1] == 0 }, func(b []byte) record {
		return record{microseconds(le.Uint64(b[24:])), le.Uint64(b[16:]), le.Uint32(b[8:]), scsiReads(uint64(le.Uint16(b)))}
	}},
	{"vscsi", 32, func(b []byte, _ int) bool { return b[15] == 1 && b[13] == 0 }, func(b []byte) record {
		return record{microseconds(le.Uint64(b[24:])), le.Uint64(b[16:]), le.Uint32(b[4:]), scsiReads(uint64(le.Uint16(b[12:])))}
	}},
	{"oracleGeneral", 24, func(b []byte, i int) bool {
		next := int64(le.Uint64(b[16:]))
		return next == -1 || next == -2 || next == math.MaxInt64 || int64(i) < next && next < 1<<40
	}, func(b []byte) record {
		return record{time.Duration(le.Uint32(b)) * time.Second, le.Uint64(b[4:]), le.Uint32(b[12:]), true}
	}},
}

// findRecords knows a format by its first records. One that is asked for need not fit.
func findRecords(head []byte, format string) (found records, ok bool) {
	for _, r := range binaryFormats {
		if format != "" && format != r.format {
			continue
		}
		count := min(len(head)/r.length, 200)
		fits := count > 0
		for i := range count {
			fits = fits && r.fits(head[i*r.length:], i)
		}
		if fits {
			return r, true
		}
		if format != "" {
			found, ok = r, true
		}
	}
	return found, ok
}

func (f *File) openRecords(r records) error {
	if len(f.opts.Columns) > 0 {
		return f.refuse(0, "the format "+r.format+" is binary, and has no columns to choose", "leave trace.columns out")
	}
	f.Format, f.Timed, f.Dated = r.format, true, true
	f.Columns = map[string]string{"time": "time", "name": "id", "size": "size"}
	f.each = func(yield func(*Row) error) error { return f.readRecords(r, yield) }
	return nil
}

func (f *File) readRecords(r records, yield func(*Row) error) error {
	block, row, empty := make([]byte, 4096*r.length), Row{Count: 1}, 0
	for {
		n, err := io.ReadFull(f.stream, block)
		if problem.Is(err) {
			return err
		}
		if n%r.length != 0 {
			return f.refuse(0, fmt.Sprintf("the file is cut off: it ends inside one of the %d-byte records of %s", r.length, r.format), "download or copy it again")
		}
		for b := block[:n]; len(b) > 0; b = b[r.length:] {
			row.Line++
			switch one := r.read(b); {
			case !one.isRead && !f.opts.AllOps:
				f.Others++
			case one.size == 0 && r.format == "oracleGeneral":
				empty++
			default:
				row.At, row.ID, row.Size = one.at, one.id, one.size
				if err := yield(&row); err != nil {
					return err
				}
			}
		}
		if err != nil {
			if f.Skipped = empty; empty > 0 {
				f.note("skipped %d records of size 0", empty)
			}
			return nil // it is the end of the file
		}
	}
}
