package machine

import (
	"context"
	"slices"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/testbed/limits"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

// Diagnosis is what this machine can do with one runtime.
type Diagnosis struct {
	Name      string `json:"name"`
	Available bool   `json:"available"`
	Detail    string `json:"detail"` // what it runs on, or why it cannot
	Remedy    string `json:"remedy,omitempty"`
	// MaxRouters is about how many routers the machine's limits allow, and
	// LimitedBy is the setting that decides it.
	MaxRouters int64  `json:"maxRouters,omitempty"`
	LimitedBy  string `json:"limitedBy,omitempty"`
}

// bounded is a runtime that knows the limits on its labs.
type bounded interface {
	Limits(ctx context.Context) []limits.Limit
}

// Diagnose checks every runtime.
func Diagnose(ctx context.Context) []Diagnosis {
	all := askAll(func(r runtime.Runtime) Diagnosis {
		about, err := r.Check(ctx)
		d := Diagnosis{Name: r.Name(), Available: err == nil, Detail: about}
		if err != nil {
			d.Detail, d.Remedy = problem.Explain(err)
		} else if b, ok := r.(bounded); ok {
			if known := b.Limits(ctx); len(known) > 0 {
				d.MaxRouters, d.LimitedBy = limits.Most(known)
			}
		}
		return d
	})
	return append(all, Diagnosis{Name: Sim, Available: true, Detail: "virtual time; needs nothing"})
}

// Preferred names the runtime that Auto would take.
func Preferred(all []Diagnosis) string {
	for _, r := range automatic() {
		if slices.ContainsFunc(all, func(d Diagnosis) bool { return d.Name == r.Name() && d.Available }) {
			return r.Name()
		}
	}
	return Sim
}
