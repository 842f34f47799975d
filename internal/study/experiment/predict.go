package experiment

import (
	"context"

	"github.com/ndnlab/ndnlab/internal/analysis/model"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// About a third of a second. It is a count and not a time, so that a lab's
// result is the same on every machine.
const modelBudget = 1e6

// predict asks the analytic model, if one covers the lab and answers quickly.
func predict(ctx context.Context, lab *plan.Lab) []result.Prediction {
	if modelCost(lab) > modelBudget {
		return nil
	}
	p, err := model.Predict(ctx, lab, model.Auto)
	if err != nil {
		return nil
	}
	prediction := result.Prediction{Model: p.Model, CacheHitRatio: p.CacheHitRatio, MeanHops: p.MeanHops}
	for _, n := range p.Nodes {
		prediction.NodeHitRatios = append(prediction.NodeHitRatios, n.HitRatio)
	}
	return []result.Prediction{prediction}
}

// modelCost counts pairs of router and object, by how long the models dwell on each.
func modelCost(lab *plan.Lab) float64 {
	var objects, origins float64
	for _, c := range lab.Catalogs {
		objects, origins = objects+float64(c.Objects), origins+float64(len(c.Origins))
	}
	cost := objects * float64(len(lab.Routers))
	if origins > 1 {
		cost *= 10
	}
	return cost
}
