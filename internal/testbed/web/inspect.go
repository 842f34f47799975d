package web

import (
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Names is what a lab's parts are called.
type Names struct {
	Nodes   []string    `json:"nodes"`
	Links   [][2]string `json:"links"`
	Example string      `json:"example"` // a name to ask for
}

func (a *api) names(*http.Request) (Names, error) {
	names := Names{Nodes: a.lab.RouterNames(), Example: exampleName(a.lab)}
	for _, l := range a.lab.Links {
		names.Links = append(names.Links, [2]string{names.Nodes[l.From], names.Nodes[l.To]})
	}
	return names, nil
}

func (a *api) status(r *http.Request) (result.Run, error) {
	if r.FormValue("brief") != "" {
		return a.figures(a.session.Brief(r.Context())), nil
	}
	report, err := a.session.Report(r.Context())
	if err != nil {
		return result.Run{}, err
	}
	return a.figures(report), nil
}

// notes is what the page shows of a run's figures.
type notes struct {
	Warnings     []string             `json:"warnings"`
	Applications []result.Application `json:"applications,omitempty"`
}

func (a *api) notes(r *http.Request) (notes, error) {
	run := a.figures(a.session.Brief(r.Context()))
	return notes{run.Warnings, run.Applications}, nil
}

// Entrance is how a program joins a router.
type Entrance struct {
	Socket string `json:"socket"`
	Mark   string `json:"mark"` // as in runtime.Router
}

func (a *api) enter(r *http.Request) (Entrance, error) {
	router, err := a.findRouter(r.FormValue("node"))
	if err != nil {
		return Entrance{}, err
	}
	path, err := a.socket(router)
	return Entrance{path, a.session.Process(router).Mark}, err
}

func (a *api) figures(report *meter.Report) result.Run {
	run := result.Build(a.session.Lab(), report, a.info)
	if run.Requests == 0 { // which is no fault of a lab that is idle, or warming up
		run.Warnings = []string{}
	}
	return run
}

// Tables names what can be shown of a router.
func Tables() []string { return []string{"cs", "pit", "fib", "faces", "values"} }

func (a *api) table(r *http.Request) (meter.Table, error) {
	router, err := a.findRouter(r.FormValue("node"))
	if err != nil {
		return meter.Table{}, err
	}
	name := r.FormValue("table")
	if !slices.Contains(Tables(), name) {
		return meter.Table{}, &problem.Error{Cause: fmt.Sprintf("unknown table %q", name), Remedy: problem.Suggest(name, Tables())}
	}
	limit, err := strconv.Atoi(r.FormValue("limit"))
	if err != nil || limit < 0 {
		return meter.Table{}, &problem.Error{Cause: fmt.Sprintf("%q is not a number of rows", r.FormValue("limit")), Remedy: "give a positive one, or 0 for all"}
	}
	if limit == 0 {
		limit = math.MaxInt32
	}
	var table meter.Table
	if name == "values" {
		table = valuesTable(a.session.Latest(r.Context())[router].Node.Values, limit)
	} else if table, err = a.session.Client(router).Table(r.Context(), name, limit); err != nil {
		return table, err
	}
	if table.Rows == nil {
		table.Rows = [][]string{}
	}
	return table, nil
}

func valuesTable(values []meter.Value, limit int) meter.Table {
	table := meter.Table{Columns: []string{"scheme", "name", "value"}, Total: len(values)}
	for _, v := range values[:min(len(values), limit)] {
		table.Rows = append(table.Rows, []string{v.Scheme, v.Name, strconv.FormatFloat(v.Value, 'g', 8, 64)})
	}
	return table
}

// Log is the end of a router's log.
type Log struct {
	Node string `json:"node"`
	Text string `json:"log"`
}

func (a *api) log(r *http.Request) (Log, error) {
	router, err := a.findRouter(r.FormValue("node"))
	if err != nil {
		return Log{}, err
	}
	return Log{a.lab.Routers[router].Name, a.session.Log(router)}, nil
}

// Reply is how one request made by hand ended.
type Reply struct {
	Name    string `json:"name"`
	Outcome string `json:"outcome"`
	// ServedBy is empty for a request that failed, and for one that an application answered from outside.
	ServedBy  string  `json:"servedBy"`
	Hops      int     `json:"hops"`
	LatencyMs float64 `json:"latencyMs"`
	Bytes     int     `json:"bytes"`
}

// maxName leaves room in a packet for the rest of an Interest.
const maxName = 4096

func (a *api) get(r *http.Request) (Reply, error) {
	router, err := a.findRouter(r.FormValue("node"))
	if err != nil {
		return Reply{}, err
	}
	name, err := ndn.ParseName(r.FormValue("name"))
	if err == nil && (len(name) == 0 || len(name) > maxName) {
		err = fmt.Errorf("a name must have at least one component and at most %d bytes", maxName)
	}
	if err != nil {
		return Reply{}, &problem.Error{Cause: err.Error(), Remedy: "try one such as " + exampleName(a.lab)}
	}
	request, err := a.session.Get(r.Context(), router, name)
	if err != nil {
		return Reply{}, err
	}
	got := Reply{name.String(), request.Outcome.String(), "", request.Hops, milliseconds(request.Latency), request.Bytes}
	if request.Outcome != meter.Failed && request.Server >= 0 && request.Server < len(a.lab.Routers) {
		got.ServedBy = a.lab.Routers[request.Server].Name
	}
	return got, nil
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
