package trace

import (
	"encoding/csv"
	"errors"
	"io"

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
	if err := out.Write([]string{"time", "consumer", "name"}); err != nil {
		return err
	}
	for a, err := range traffic.Arrivals(lab) {
		if err != nil {
			return err
		}
		object, _ := traffic.ChunkName(&lab.Catalogs[a.Catalog], a.Object, 0).Segment()
		if err := out.Write([]string{unit.Seconds(a.At), cell(lab.Routers[a.Router].Name), object.String()}); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
