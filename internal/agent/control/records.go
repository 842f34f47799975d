package control

import (
	"encoding/binary"
	"errors"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Traces, the request log and captures have a record for each packet, so they
// are binary: JSON would make a router late.

var errRecords = errors.New("a batch of records is cut short")

// readNumbers fills numbers from the start of b.
func readNumbers(numbers []int64, b []byte) (rest []byte, err error) {
	for i := range numbers {
		var size int
		if numbers[i], size = binary.Varint(b); size <= 0 {
			return nil, errRecords
		}
		b = b[size:]
	}
	return b, nil
}

func appendArrival(b []byte, a plan.Arrival) []byte {
	for _, n := range [...]int64{int64(a.At), int64(a.Router), int64(a.Catalog), int64(a.Object), int64(a.Size)} {
		b = binary.AppendVarint(b, n)
	}
	return b
}

func readArrival(b []byte) (a plan.Arrival, rest []byte, err error) {
	var n [5]int64
	rest, err = readNumbers(n[:], b)
	return plan.Arrival{At: time.Duration(n[0]), Router: int(n[1]), Catalog: int(n[2]), Object: int(n[3]), Size: uint32(n[4])}, rest, err
}

func encodeArrivals(arrivals []plan.Arrival) (b []byte) {
	for _, a := range arrivals {
		b = appendArrival(b, a)
	}
	return b
}

func decodeArrivals(b []byte) (arrivals []plan.Arrival, err error) {
	for len(b) > 0 {
		var a plan.Arrival
		if a, b, err = readArrival(b); err != nil {
			return nil, err
		}
		arrivals = append(arrivals, a)
	}
	return arrivals, nil
}

const requestNumbers = 13

func appendRequest(b []byte, r *meter.Request) []byte {
	for _, n := range [requestNumbers]int64{
		int64(r.Due), int64(r.Latency), int64(r.Router), int64(r.Catalog), int64(r.Object), int64(r.Server),
		int64(r.Hops), int64(r.Bytes), int64(r.Retries), int64(r.Outcome), bit(r.OffPath), bit(r.Measured), int64(len(r.Name)),
	} {
		b = binary.AppendVarint(b, n)
	}
	return append(b, r.Name...)
}

func bit(set bool) int64 {
	if set {
		return 1
	}
	return 0
}

func decodeRequests(b []byte) (batch []meter.Request, err error) {
	for len(b) > 0 {
		var n [requestNumbers]int64
		if b, err = readNumbers(n[:], b); err != nil {
			return nil, err
		}
		name := n[12]
		if name < 0 || name > int64(len(b)) {
			return nil, errRecords
		}
		batch = append(batch, meter.Request{
			Due: time.Duration(n[0]), Latency: time.Duration(n[1]), Router: int(n[2]), Catalog: int(n[3]),
			Object: int(n[4]), Server: int(n[5]), Hops: int(n[6]), Bytes: int(n[7]), Retries: int(n[8]),
			Outcome: meter.Outcome(n[9]), OffPath: n[10] != 0, Measured: n[11] != 0, Name: b[:name:name],
		})
		b = b[name:]
	}
	return batch, nil
}

const datagramHead = 8 + 4 + 1

func appendDatagram(b []byte, d Datagram) []byte {
	b = binary.BigEndian.AppendUint64(b, uint64(d.Time.UnixNano()))
	b = binary.BigEndian.AppendUint32(b, uint32(d.Missed))
	return append(append(b, byte(bit(d.Sent))), d.Data...)
}

func decodeDatagram(b []byte) (Datagram, bool) {
	if len(b) < datagramHead {
		return Datagram{}, false
	}
	return Datagram{
		Time:   time.Unix(0, int64(binary.BigEndian.Uint64(b))),
		Missed: int(binary.BigEndian.Uint32(b[8:])),
		Sent:   b[12] != 0,
		Data:   b[datagramHead:],
	}, true
}
