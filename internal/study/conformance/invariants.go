package conformance

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/sim"
	"github.com/ndnlab/ndnlab/node"
)

// invariants runs each scenario twice.
func invariants(ctx context.Context, s Subject) error {
	for _, sc := range scenarios {
		if sc.replacementsOnly && s.Role != node.ReplacementRole {
			continue
		}
		if err := sc.check(ctx, s); err != nil {
			return fmt.Errorf("on %s: %w", sc.name, err)
		}
	}
	return nil
}

func (sc scenario) check(ctx context.Context, s Subject) error {
	var reports [2]*meter.Report
	for i := range reports {
		lab, err := s.plan(sc.text)
		if err != nil {
			return err
		}
		if reports[i], err = watch(ctx, lab); err != nil {
			return err
		}
		if err := drained(lab, reports[i]); err != nil {
			return err
		}
		if err := answered(reports[i]); err != nil && !sc.lossy {
			return err
		}
	}
	if !reflect.DeepEqual(reports[0], reports[1]) {
		return errors.New("not deterministic: two runs with one seed differ; take time and chance from the Router, and decide nothing by a map's order or a package's variables")
	}
	return nil
}

// watch runs a lab until every Interest's lifetime is over, and looks at the caches as it goes.
func watch(ctx context.Context, lab *plan.Lab) (report *meter.Report, err error) {
	const step, afterwards = 100 * time.Millisecond, 15 * time.Second
	n, err := sim.New(lab, sim.Options{})
	if err != nil {
		return nil, err
	}
	err = n.Guard(func() error {
		for n.Now() < lab.End() {
			n.Advance(step)
			if err := errors.Join(ctx.Err(), fits(lab, n.Report())); err != nil {
				return err
			}
		}
		n.Advance(afterwards)
		report = n.Report()
		return nil
	})
	return report, err
}

func fits(lab *plan.Lab, report *meter.Report) error {
	for i := range report.Nodes {
		if r, cached := &lab.Routers[i], report.Nodes[i].Cached; cached > r.Cache.Most() {
			return fmt.Errorf("capacity exceeded: %s holds %d chunks in a cache of %d", r.Name, cached, r.Cache.Most())
		}
	}
	return nil
}

func drained(lab *plan.Lab, report *meter.Report) error {
	for i := range report.Nodes {
		if n := &report.Nodes[i]; n.Pending > 0 || n.Open > 0 {
			return fmt.Errorf("left pending: %s has %d PIT entries and %d open requests after all lifetimes have ended", lab.Routers[i].Name, n.Pending, n.Open)
		}
	}
	return nil
}

func answered(report *meter.Report) error {
	all := report.Requests.Total()
	if all.Answered() == 0 || all.Answered() < all.Requests() {
		return fmt.Errorf("unanswered: %d of %d requests failed on lossless links", all.Outcomes[meter.Failed], all.Requests())
	}
	return nil
}
