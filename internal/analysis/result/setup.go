package result

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/node"
)

// Setup is what a run's figures do not tell of its lab, so that a report needs nothing else.
type Setup struct {
	Schemes   []Scheme   `json:"schemes"`
	Workloads []Workload `json:"workloads"`
}

// Scheme is one that some router ran.
type Scheme struct {
	Role       string `json:"role"`
	Name       string `json:"name"`
	Label      string `json:"label"`
	Parameters string `json:"parameters,omitempty"`
	Source     string `json:"source,omitempty"`
}

// Workload is the demand for a catalog as the measured time starts.
type Workload struct {
	Prefix string `json:"prefix"`
	// Popularity is zipf, shot-noise or trace.
	Popularity string  `json:"popularity"`
	Objects    int     `json:"objects"`
	Alpha      float64 `json:"alpha,omitempty"`
	Q          float64 `json:"q,omitempty"`
	MostChunks int64   `json:"mostChunks"`
	Consumers  int     `json:"consumers"`
	TotalRate  float64 `json:"totalRate"`
	// Features are the further keys of the catalog that shape its requests.
	Features []string `json:"features,omitempty"`
}

func buildSetup(lab *plan.Lab) *Setup {
	s := &Setup{Schemes: []Scheme{}, Workloads: make([]Workload, len(lab.Catalogs))}
	for i := range lab.Catalogs {
		s.Workloads[i] = workloadOf(&lab.Catalogs[i])
	}
	var last [len(plan.Roles)]*plan.Choice // routers mostly have their neighbour's
	for i := range lab.Routers {
		r := &lab.Routers[i]
		for j, c := range r.Choices() {
			if idle := c != &r.Forwarding && r.Cache.Most() == 0; !idle && (last[j] == nil || last[j].Name != c.Name || !maps.Equal(last[j].Params, c.Params)) {
				last[j] = c
				s.add(plan.Roles[j], c)
			}
		}
		for _, c := range r.Consumers {
			if w, rate := &s.Workloads[c.Catalog], c.PhaseAt(lab.Warmup).Rate; rate > 0 && len(c.Crowd) == 0 {
				w.Consumers++
				w.TotalRate += rate
			}
		}
	}
	for i := range s.Workloads {
		if w := &s.Workloads[i]; lab.Trace != nil && w.Consumers == 0 {
			w.Popularity, w.Alpha, w.Q = "trace", 0, 0
		}
	}
	return s
}

func (s *Setup) add(role plan.Role, c *plan.Choice) {
	const most = 32 // a lab may give each router parameters of its own
	own := Scheme{Role: role.Name, Name: cmp.Or(c.Name, role.Plain)}
	declared, _ := schemes.Named(own.Name)
	if entry, ok := schemes.Find(role.Role, own.Name); ok && !c.Brought {
		declared, own.Parameters = entry.Scheme, parameters(entry.Scheme, c.Params)
	}
	own.Label, own.Source = cmp.Or(declared.Label, own.Name), declared.Source
	if !slices.Contains(s.Schemes, own) && len(s.Schemes) < most {
		s.Schemes = append(s.Schemes, own)
	}
}

func parameters(s node.Scheme, given node.Params) string {
	var parts []string
	for _, p := range s.Params {
		v, ok := given[p.Name]
		text := unit.FormatNumber(v)
		switch {
		case !ok || p.Kind == node.File:
			continue
		case p.Kind == node.Seconds:
			text = unit.FormatDuration(given.Duration(p.Name))
		case p.Kind == node.Flag:
			text = strconv.FormatBool(v != 0)
		case p.Kind > node.Seconds:
			text = given.Text(p.Name)
		}
		if text != "" {
			parts = append(parts, p.Name+" = "+text)
		}
	}
	return strings.Join(parts, ", ")
}

func workloadOf(c *plan.Catalog) Workload {
	w := Workload{Prefix: readable(c.Prefix), Popularity: "zipf", Objects: c.Objects, Alpha: c.Alpha, Q: c.Q, MostChunks: (c.MaxBytes-1)/int64(max(c.ChunkSize, 1)) + 1}
	if c.Shots != nil {
		w.Popularity, w.Alpha, w.Q = "shot-noise", 0, 0
	}
	for name, has := range map[string]bool{
		"drift": c.Drift != nil, "cycle": c.Cycle != nil, "locality": c.Locality != nil, "abandon": c.Abandon > 0,
		"freshness": c.Freshness > 0, "updates": c.Updates > 0, "aimd": c.AIMD, "background": c.Background,
	} {
		if has {
			w.Features = append(w.Features, name)
		}
	}
	slices.Sort(w.Features)
	return w
}
