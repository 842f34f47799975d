package control

import (
	"encoding/binary"
	"errors"
	"time"

	"github.com/ndnlab/ndnlab/internal/meter"
)

// The request log and captures have a record for each packet, so they are
// binary: writing JSON would make a router late.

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

var errLog = errors.New("the request log is cut short")

func decodeRequests(b []byte) (batch []meter.Request, err error) {
	for len(b) > 0 {
		var n [requestNumbers]int64
		for i := range n {
			var size int
			if n[i], size = binary.Varint(b); size <= 0 {
				return nil, errLog
			}
			b = b[size:]
		}
		name := n[12]
		if name < 0 || name > int64(len(b)) {
			return nil, errLog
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
