package experiment

import (
	"encoding/csv"
	"strconv"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/folder"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
)

// requestLog streams a run's measured requests to a file, as they end.
type requestLog struct {
	file    *folder.File
	out     *csv.Writer
	lab     *plan.Lab
	routers []string
	fail    func(error)
}

func newRequestLog(path string, lab *plan.Lab, fail func(error)) (*requestLog, error) {
	file, err := folder.Begin(path)
	if err != nil {
		return nil, err
	}
	log := &requestLog{file: file, lab: lab, out: csv.NewWriter(file), fail: fail}
	for i := range lab.Routers {
		log.routers = append(log.routers, textfile.Inert(lab.Routers[i].Name))
	}
	log.write("timeSeconds", "consumer", "name", "outcome", "servedBy", "hops", "latencyMs", "bytes", "retries", "offPath")
	return log, nil
}

func (log *requestLog) add(r *meter.Request) {
	if !r.Measured {
		return
	}
	in := func(d, unit time.Duration) string { return strconv.FormatFloat(float64(d)/float64(unit), 'f', -1, 64) }
	var server, hops, latency string
	if r.Outcome != meter.Failed {
		hops, latency = strconv.Itoa(r.Hops), in(r.Latency, time.Millisecond)
	}
	if r.Server >= 0 && r.Server < len(log.routers) {
		server = log.routers[r.Server]
	}
	log.write(in(r.Due, time.Second), log.routers[r.Router], log.nameOf(r), r.Outcome.String(), server, hops, latency,
		strconv.Itoa(r.Bytes), strconv.Itoa(r.Retries), strconv.FormatBool(r.OffPath))
}

// nameOf is the trace's own name, if there is one, with the chunk's number if the object can have several.
func (log *requestLog) nameOf(r *meter.Request) string {
	label := log.lab.LabelOf(r.Catalog, r.Object)
	if label == "" {
		return r.Name.String()
	}
	if c := &log.lab.Catalogs[r.Catalog]; c.Chunked || c.MaxBytes > int64(c.ChunkSize) {
		_, chunk, _ := traffic.ParseName(c, r.Name)
		label += "/seg=" + strconv.Itoa(chunk)
	}
	return textfile.Inert(strings.ToValidUTF8(label, "\ufffd"))
}

func (log *requestLog) write(record ...string) {
	if err := log.out.Write(record); err != nil {
		log.fail(err)
	}
}

// commit fails if any write did.
func (log *requestLog) commit() error {
	log.out.Flush()
	return log.file.Commit()
}
