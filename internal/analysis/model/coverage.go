package model

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/sharing"
)

const simulate = "measure it with ndnlab run --runtime sim"

// steady refuses what no model covers.
func steady(lab *plan.Lab) error {
	if lab.Trace != nil {
		return refuse(simulate, "the models need Poisson requests of known popularity, and this lab replays a trace")
	}
	for i := range lab.Catalogs {
		if c := &lab.Catalogs[i]; unmodelled(c) != "" {
			return refuse(simulate, "the models do not cover %s, which %s has", unmodelled(c), c.Prefix)
		}
	}
	if len(lab.Events) > 0 && lab.Events[0].At < lab.End() {
		e := lab.Events[0]
		return refuse("remove the events, or "+simulate, "the models describe a steady state, and this lab changes at %v (%s)", e.At%plan.Unsettled, e.Label)
	}
	for _, l := range lab.Links {
		if l.Shape.Worst().Loss > 0 {
			return refuse(simulate, "the models assume that nothing is lost, and the link %s–%s loses packets", lab.Routers[l.From].Name, lab.Routers[l.To].Name)
		}
	}
	for i := range lab.Routers {
		r := &lab.Routers[i]
		if r.Forwarding.Name != plan.PlainForwarding {
			return refuse(simulate, "the models cover the forwarding best-route, and %s has %s", r.Name, r.Forwarding.Name)
		}
		if r.Cache.Bytes > 0 {
			return refuse("give the size in chunks, or "+simulate, "the models count chunks, and the cache of %s counts the bytes of chunks that differ in size", r.Name)
		}
		if s := r.Cache.Sharing.Name; r.Cache.Size > 0 && s != "" && s != sharing.Shared {
			return refuse(simulate, "the models cover caches that all catalogs share, and %s has the sharing %s", r.Name, s)
		}
	}
	return nil
}

func unmodelled(c *plan.Catalog) string {
	switch {
	case c.Churns():
		return "shot noise"
	case c.Drift != nil:
		return "a drift"
	case c.Locality != nil:
		return "temporal locality"
	case c.Cycle != nil:
		return "a cycle"
	case c.MustBeFresh:
		return "freshness"
	case c.Abandon > 0:
		return "abandoned objects"
	case c.Background:
		return "background requests"
	case c.Origins[0].Replicas != nil:
		return "replicas"
	}
	return ""
}

// covers refuses caches with other schemes than those listed.
func (n *network) covers(model string, placements, replacements []string) error {
	for _, r := range n.caches {
		if name := r.cache.Placement.Name; !slices.Contains(placements, name) {
			return refuse(simulate, "the model %s covers the placements none, %s, and %s has %s", model, strings.Join(placements, ", "), r.name, name)
		}
		if name := r.cache.Replacement.Name; !slices.Contains(replacements, name) {
			return refuse(simulate, "the model %s covers replacement by %s, and %s has %s", model, strings.Join(replacements, ", "), r.name, name)
		}
	}
	return nil
}

// warnings says where a run of the lab would leave the models' assumptions.
func (n *network) warnings(lab *plan.Lab, p *Prediction) (warnings []string) {
	slowest := Node{}
	for _, node := range p.Nodes {
		if node.CharacteristicTime > slowest.CharacteristicTime {
			slowest = node
		}
	}
	if slowest.CharacteristicTime > lab.Warmup.Seconds() {
		warnings = append(warnings, fmt.Sprintf("the cache of %s takes about %.3g s to fill, longer than the warm-up, so a run will not be in this steady state", slowest.Name, slowest.CharacteristicTime))
	}
	if share := n.joining(lab); share > 0.02 {
		warnings = append(warnings, fmt.Sprintf("requests overlap: roughly %.0f%% would join a pending Interest, which no model describes", 100*share))
	}
	if slices.ContainsFunc(lab.Links, func(l plan.Link) bool { return l.Shape.Worst().Bandwidth > 0 }) {
		warnings = append(warnings, "links have a limited bandwidth; the prediction holds only while no queue overflows")
	}
	return warnings
}

// joining estimates the share of requests that would find their name already
// on its way from the origin, taking every fetch to last as long as the longest.
func (n *network) joining(lab *plan.Lab) float64 {
	var joined, all float64
	for _, s := range n.sources {
		delays, longest := make([]time.Duration, len(n.routers)), time.Duration(0)
		for _, v := range slices.Backward(s.Upward) {
			if up := s.Parent[v]; up >= 0 {
				delays[v] = delays[up] + lab.Routers[v].Faces[s.Next[v]].Shape.Worst().Delay
				if n.routers[v].own != nil {
					longest = max(longest, delays[v])
				}
			}
		}
		for k, o := range n.objects {
			if o.source == s {
				rate := n.routers[s.Origin].arriving[k]
				pending := rate * 2 * longest.Seconds()
				joined += o.chunks * rate * pending / (1 + pending)
				all += o.chunks * o.rate
			}
		}
	}
	return joined / all
}
