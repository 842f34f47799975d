package trace

import (
	"encoding/csv"
	"errors"
	"io"
	"strconv"

	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
)

// Write records the objects that a run asks for, the warm-up's included, with
// their times to the nanosecond. They follow from the plan, so nothing is run.
func Write(w io.Writer, lab *plan.Lab) error {
	if lab.End() == plan.Never {
		return errors.New("a trace needs a run with a duration")
	}
	out := csv.NewWriter(w)
	header := []string{"time", "consumer", "name"}
	if lab.Sized {
		header = append(header, "size")
	}
	if err := out.Write(header); err != nil {
		return err
	}
	for a, err := range traffic.Arrivals(lab) {
		if err != nil {
			return err
		}
		name := cell(lab.LabelOf(a.Catalog, a.Object))
		if name == "" {
			object, _ := traffic.ChunkName(&lab.Catalogs[a.Catalog], a.Object, 0).Segment()
			name = object.String()
		}
		record := []string{unit.Seconds(a.At), cell(lab.Routers[a.Router].Name), name, strconv.FormatUint(uint64(a.Size), 10)}
		if err := out.Write(record[:len(header)]); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
