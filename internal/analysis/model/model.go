// Package model predicts a lab's steady state without running it.
package model

import (
	"context"
	"fmt"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// The models' names.
const (
	Auto       = "auto"
	Che        = "che"
	Rosensweig = "rosensweig"
	Carofiglio = "carofiglio"
	Markov     = "markov"
)

// Names lists the models, the default first.
func Names() []string { return []string{Auto, Che, Rosensweig, Carofiglio, Markov} }

// Prediction is what a model says of a lab. No model has a PIT, so each request
// is answered by a cache or by the origin.
type Prediction struct {
	Model string `json:"model"`
	Figures
	CopiesPerRequest float64 `json:"copiesPerRequest"`
	// Best is the Markov model's other bound; Figures is the pessimistic one.
	Best     *Figures  `json:"best,omitempty"`
	Nodes    []Node    `json:"nodes"`
	Catalogs []Catalog `json:"catalogs"`
	Warnings []string  `json:"warnings"`
}

// Figures are means over requests.
type Figures struct {
	CacheHitRatio  float64 `json:"cacheHitRatio"`
	OriginHitRatio float64 `json:"originHitRatio"`
	MeanHops       float64 `json:"meanHops"`
}

// Node is the prediction for one router. Rates are chunks a second, of the
// names for which it takes part.
type Node struct {
	Name          string  `json:"name"`
	CacheSize     int     `json:"cacheSize"`
	HitRatio      float64 `json:"hitRatio"`
	HitRate       float64 `json:"hitRate"`
	MissRate      float64 `json:"missRate"`
	InsertionRate float64 `json:"insertionRate"`
	// CharacteristicTime is how long a chunk stays after its last use (LRU) or
	// its insertion. It is absent where nothing is evicted, or the model has none.
	CharacteristicTime float64 `json:"characteristicTimeS,omitempty"`
}

// Catalog is the prediction for the requests of one catalog.
type Catalog struct {
	Prefix string `json:"prefix"`
	Figures
}

// Predict applies the model of that name. Auto is Che for one cache, and
// otherwise Rosensweig. A lab that the model does not cover gets a
// problem.Error with the reason.
func Predict(ctx context.Context, lab *plan.Lab, name string) (*Prediction, error) {
	solve, known := map[string]solver{Auto: nil, Che: che, Rosensweig: rosensweig, Carofiglio: carofiglio, Markov: markov}[name]
	if !known {
		return nil, &problem.Error{Cause: fmt.Sprintf("unknown model %q", name), Remedy: problem.Suggest(name, Names())}
	}
	if err := steady(lab); err != nil {
		return nil, err
	}
	n, err := newNetwork(lab)
	if err != nil {
		return nil, err
	}
	if name == Auto {
		if name, solve = Rosensweig, rosensweig; len(n.caches) == 1 {
			name, solve = Che, che
		}
	}
	p, err := solve(ctx, n)
	if err != nil {
		return nil, err
	}
	p.Model = name
	p.Warnings = append(p.Warnings, n.warnings(lab, p)...)
	return p, nil
}

type solver func(context.Context, *network) (*Prediction, error)

func refuse(remedy, format string, args ...any) error {
	return &problem.Error{Cause: fmt.Sprintf(format, args...), Remedy: remedy}
}
