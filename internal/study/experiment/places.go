package experiment

import (
	"context"
	"fmt"
	"strings"

	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

// place is where one emulated run at a time goes.
type place struct {
	host   string // "" is all that the runtime has
	listen string
}

// choosePlaces settles Jobs. Runs that shared a host would delay each other's packets.
func (e *experiment) choosePlaces(ctx context.Context, r runtime.Runtime) error {
	var hosts []string
	if cluster, ok := r.(runtime.Cluster); ok {
		var err error
		if hosts, err = cluster.Hosts(ctx); err != nil {
			return err
		}
	}
	most := min(len(hosts), len(e.runs))
	switch {
	case e.Jobs > 1 && most > 1:
		e.Jobs = min(e.Jobs, most)
		e.notice(fmt.Sprintf("%d runs go side by side, a host each: %s", e.Jobs, strings.Join(hosts[:e.Jobs], ", ")))
		e.places = make(chan place, e.Jobs)
		e.places <- place{hosts[0], e.Listen}
		for _, host := range hosts[1:e.Jobs] {
			e.places <- place{host: host}
		}
		return nil
	case e.Jobs > 1:
		e.notice("--jobs has no effect: emulated runs go one after another, unless each has a host of a swarm")
	case e.Jobs == 0 && most > 1:
		e.notice(fmt.Sprintf("each run is spread over all hosts; if one host can hold a run, --jobs %d puts them side by side", most))
	}
	e.Jobs, e.places = 1, make(chan place, 1)
	e.places <- place{listen: e.Listen}
	return nil
}
