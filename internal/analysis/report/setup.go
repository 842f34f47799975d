package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// description is the setup of all a result's runs, in phrases that the page's table and the method's paragraph share.
type description struct {
	network, caches, runtime, time, events string
	workloads                              []string
	schemes                                []result.Scheme // with the labels to show
	swept                                  []string
	seeds                                  int
	intervals                              bool
}

// fact is a row of the setup on the page.
type fact struct{ Name, Text string }

func describe(r *result.Result, label func(scheme string) string) *description {
	runs := pointers(r.Runs)
	d := &description{network: networkText(runs), caches: cachesText(runs), time: timeText(runs), swept: r.Keys}
	var runtimes []string
	var workloads []result.Workload
	for _, run := range runs {
		runtimes = append(runtimes, runtimeText(run))
		if run.Setup != nil {
			d.schemes, workloads = append(d.schemes, run.Setup.Schemes...), append(workloads, run.Setup.Workloads...)
		}
	}
	d.runtime, d.schemes = listed(distinct(runtimes), "or"), distinct(d.schemes)
	for i := range d.schemes {
		d.schemes[i].Label = label(d.schemes[i].Name)
	}
	for _, same := range result.Split(workloads, func(w result.Workload) string { return fmt.Sprint(w.Prefix, w.Popularity, w.Features) }) {
		d.workloads = append(d.workloads, workloadText(same))
	}
	if slices.ContainsFunc(runs, func(run *result.Run) bool { return len(run.Events) > 0 }) {
		d.events = unit.Counted(valuesOf(runs, func(run *result.Run) float64 { return float64(len(run.Events)) }), "scheduled event")
	}
	d.seeds = len(result.Split(runs, func(run *result.Run) string { return fmt.Sprint(run.Seed) }))
	d.intervals = r.Summary != nil && (&sweep{Result: r}).repeated()
	return d
}

func networkText(runs []*result.Run) string {
	delays, bandwidths, unlimited := map[float64]bool{}, map[float64]bool{}, false
	for _, run := range runs {
		for _, l := range pointers(run.Links) {
			for _, way := range [][2]float64{{l.DelayMs, l.BandwidthMbps}, {l.Back().DelayMs, l.Back().BandwidthMbps}} {
				if delays[way[0]] = true; way[1] > 0 {
					bandwidths[way[1]] = true
				} else {
					unlimited = true
				}
			}
		}
	}
	text := unit.Counted(valuesOf(runs, func(run *result.Run) float64 { return float64(len(run.Nodes)) }), "router")
	if len(delays) == 0 {
		return text
	}
	text += fmt.Sprintf(" and %s with a one-way delay of %s ms", unit.Counted(valuesOf(runs, func(run *result.Run) float64 { return float64(len(run.Links)) }), "link"), values(slices.Collect(maps.Keys(delays))))
	switch limits := values(slices.Collect(maps.Keys(bandwidths))); {
	case limits == "":
	case unlimited:
		text += ", some limited to " + limits + " Mbit/s"
	default:
		text += ", limited to " + limits + " Mbit/s"
	}
	return text
}

func cachesText(runs []*result.Run) string {
	chunks, megabytes := map[float64]bool{}, map[float64]bool{}
	count := valuesOf(runs, func(run *result.Run) (n float64) {
		for _, node := range pointers(run.Nodes) {
			if node.CacheBytes > 0 {
				megabytes[float64(node.CacheBytes)/1e6] = true
			} else if node.CacheSize > 0 {
				chunks[float64(node.CacheSize)] = true
			} else {
				continue
			}
			n++
		}
		return n
	})
	var sizes []string
	if len(chunks) > 0 {
		sizes = append(sizes, unit.Counted(values(slices.Collect(maps.Keys(chunks))), "chunk"))
	}
	if len(megabytes) > 0 {
		sizes = append(sizes, values(slices.Collect(maps.Keys(megabytes)))+" MB")
	}
	if sizes == nil {
		return "no cache"
	}
	return unit.Counted(count, "cache") + " of " + listed(sizes, "or")
}

func runtimeText(run *result.Run) string {
	if run.Runtime == "sim" {
		return "discrete-event simulation"
	}
	where := cmp.Or(map[string]string{"docker": "containers", "netns": "network namespaces", "swarm": "containers on a cluster"}[run.Runtime], run.Runtime)
	text := "emulation with real packets in " + where
	if run.Shaper == "netem" {
		text += ", on links shaped by netem"
	}
	if run.Dilation > 1 {
		text += fmt.Sprintf(", with time dilated %d times", run.Dilation)
	}
	if foreign := foreignText(run); foreign != "" {
		text += " (routers: " + foreign[len(", "):] + ")"
	}
	return text
}

func timeText(runs []*result.Run) string {
	text := valuesOf(runs, func(run *result.Run) float64 { return run.MeasuredSeconds }) + " s"
	if warmup := valuesOf(runs, func(run *result.Run) float64 { return run.WarmupSeconds }); warmup != "0" {
		return text + " after a warm-up of " + warmup + " s"
	}
	return text + " from empty caches"
}

// workloadText takes one catalog, as several runs had it.
func workloadText(all []result.Workload) string {
	of := func(value func(result.Workload) float64) string { return valuesOf(all, value) }
	count := unit.Counted(of(func(w result.Workload) float64 { return float64(w.Objects) }), "object")
	objects := count
	if chunks := of(func(w result.Workload) float64 { return float64(w.MostChunks) }); chunks != "1" {
		objects += " of up to " + chunks + " chunks"
	}
	alpha, q := of(func(w result.Workload) float64 { return w.Alpha }), of(func(w result.Workload) float64 { return w.Q })
	text := fmt.Sprintf("Poisson requests from %s, %s a second in all, for ",
		unit.Counted(of(func(w result.Workload) float64 { return float64(w.Consumers) }), "consumer"), of(func(w result.Workload) float64 { return w.TotalRate }))
	switch {
	case all[0].Popularity == "trace":
		text = "requests replayed from a trace, for " + count
	case all[0].Popularity == "shot-noise":
		text += "objects whose popularity follows the shot-noise model"
	case alpha == "0":
		text += objects + " of equal popularity"
	case q == "0":
		text += objects + " with Zipf popularity (α = " + alpha + ")"
	default:
		text += objects + " with Zipf-Mandelbrot popularity (α = " + alpha + ", q = " + q + ")"
	}
	var features []string
	for _, key := range all[0].Features {
		features = append(features, cmp.Or(map[string]string{
			"drift": "drifting popularity", "cycle": "a periodic rate", "locality": "temporal locality", "abandon": "abandoned downloads",
			"freshness": "a freshness period", "updates": "updates", "aimd": "AIMD congestion control", "background": "no part in the figures",
		}[key], key))
	}
	if features != nil {
		text += ", with " + listed(features, "and")
	}
	return text
}

// named lists a role's schemes, each followed by what after gives.
func (d *description) named(role string, escape func(string) string, after func(result.Scheme) string) (names []string) {
	for _, s := range d.schemes {
		if name := s.Label; s.Role == role {
			if s.Parameters != "" {
				name += " (" + s.Parameters + ")"
			}
			names = append(names, escape(name)+after(s))
		}
	}
	return distinct(names)
}

func asIs(text string) string { return text }

func (d *description) facts() (facts []fact) {
	add := func(name, text string) {
		if text != "" {
			facts = append(facts, fact{name, text})
		}
	}
	add("network", d.network)
	add("caches", d.caches)
	for _, role := range plan.Roles {
		add(role.Name, strings.Join(d.named(role.Name, asIs, func(result.Scheme) string { return "" }), ", "))
	}
	if d.schemes == nil {
		add("schemes and workload", "this result does not record them; "+LabFile+" has them")
	}
	for _, w := range d.workloads {
		add("workload", w)
	}
	add("changes", d.events)
	add("swept", strings.Join(d.swept, ", "))
	add("measured", d.time+", with "+plural(d.seeds, "seed"))
	add("runtime", d.runtime)
	return facts
}
