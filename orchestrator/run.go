package orchestrator

import (
	"bytes"
	"cmp"
	"context"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/study/experiment"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
)

// Lab is a valid lab, with every combination of its sweep.
type Lab struct{ lab *lab.Lab }

// Load reads a lab file, a built-in lab or another tool's topology file. Each
// setting is "key=value", as for --set.
func Load(source string, settings ...string) (*Lab, error) {
	l, err := lab.Load(source, lab.Options{Set: settings})
	if err != nil {
		return nil, err
	}
	return &Lab{l}, nil
}

// Options says how a lab is run.
type Options struct {
	// Runtime is a value of --runtime. The default is "sim". For any other, see [Init].
	Runtime string
	// Out is a folder for all that `ndnlab run` saves. By default nothing is saved.
	Out string
}

// Run makes all of the lab's runs. If one fails or ctx ends, the result holds
// what there is beside the error, and is nil if there is nothing.
func (l *Lab) Run(ctx context.Context, options Options) (*Result, error) {
	opts := experiment.Options{Runtime: cmp.Or(options.Runtime, machine.Sim)}
	if options.Out != "" {
		opts.Folder = &experiment.Folder{Dir: options.Out}
	}
	whole, err := experiment.Run(ctx, l.lab, opts)
	if whole == nil {
		return nil, err
	}
	r := &Result{whole: whole}
	for i := range whole.Runs {
		r.Runs = append(r.Runs, newRun(&whole.Runs[i]))
	}
	return r, err
}

// Result is a lab's runs, in the order of its sweep.
type Result struct {
	Runs  []Run
	whole *result.Result
}

// MarshalJSON returns all that result.json holds, routers and links included.
func (r *Result) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	err := r.whole.WriteJSON(&out)
	return out.Bytes(), err
}

// Run is the figures of one run.
type Run struct {
	Seed uint64
	// Params gives each swept key's value.
	Params map[string]string
	// Metrics are named as the columns of runs.csv are: "cacheHitRatio",
	// "meanHops", "meanLatencyMs" and so on. One that the run gives no value,
	// such as the hops of no request, is absent.
	Metrics  map[string]float64
	Warnings []string
	// Steady means that a test found the network steady when it was measured.
	Steady bool
	// Partial means that the run was cut short.
	Partial bool
}

func newRun(from *result.Run) Run {
	run := Run{Seed: from.Seed, Params: map[string]string{}, Metrics: map[string]float64{}, Warnings: from.Warnings, Partial: from.Partial}
	run.Steady = from.Steady != nil && *from.Steady
	for key := range from.Params {
		run.Params[key] = from.Params.Text(key)
	}
	for _, m := range result.AllMetrics() {
		if v, ok := m.Of(from); ok {
			run.Metrics[m.Name] = v
		}
	}
	return run
}
