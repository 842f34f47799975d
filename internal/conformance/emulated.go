package conformance

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/ndnlab/ndnlab/internal/live"
	"github.com/ndnlab/ndnlab/internal/meter"
	"github.com/ndnlab/ndnlab/internal/sim"
)

// attempts are ever slower and longer. A stall of the host reorders requests and
// so changes the figures by chance; a fault in the scheme changes them every time.
var attempts = [][]string{
	{"catalogs.0.rate=100", "run.duration=1200ms"},
	{"catalogs.0.rate=50", "run.duration=5s"},
	{"catalogs.0.rate=30", "run.duration=15s"},
}

// Emulated runs one lab with real packets and in virtual time, and compares them.
func Emulated(ctx context.Context, s Subject, runtime string) error {
	var difference error
	for _, set := range attempts {
		lab, err := s.plan(agreementLab, set...)
		if err != nil {
			return fmt.Errorf("%v: %w", s, err)
		}
		lab.Name = "conform-" + strings.ToLower(rand.Text()[:10])
		virtual, err := sim.Run(ctx, lab, sim.Options{})
		if err != nil {
			return fmt.Errorf("%v: %w", s, err)
		}
		emulated, _, err := live.Run(ctx, lab, live.Options{Runtime: runtime})
		if err == nil {
			err = fits(lab, emulated)
		}
		if err != nil {
			return fmt.Errorf("%v in %s: %w", s, runtime, err)
		}
		if difference = errors.Join(answered(emulated), agree(virtual, emulated)); difference == nil {
			return nil
		}
	}
	return fmt.Errorf("%v: sim and %s disagree: %w", s, runtime, difference)
}

func agree(virtual, emulated *meter.Report) error {
	if a, b := virtual.Requests.Total().Requests(), emulated.Requests.Total().Requests(); a != b {
		return fmt.Errorf("%d requests against %d", a, b)
	}
	a, b := perRequest(virtual), perRequest(emulated)
	var differences []error
	for _, f := range []struct {
		name            string
		a, b, tolerance float64
	}{
		{"origin hits", a.origin, b.origin, 0.05},
		{"hops", a.hops, b.hops, 0.05 + 0.05*a.hops},
		{"copies", a.copies, b.copies, 0.05 + 0.1*a.copies},
	} {
		if math.Abs(f.a-f.b) > f.tolerance {
			differences = append(differences, fmt.Errorf("%.3f %s for each request against %.3f", f.a, f.name, f.b))
		}
	}
	return errors.Join(differences...)
}

type means struct{ origin, hops, copies float64 }

func perRequest(report *meter.Report) means {
	all, copies := report.Requests.Total(), int64(0)
	for i := range report.Nodes {
		copies += report.Nodes[i].Total.Insertions
	}
	n := float64(max(all.Requests(), 1))
	return means{float64(all.Outcomes[meter.Origin]) / n, float64(all.Hops) / n, float64(copies) / n}
}
