package routing

import (
	"iter"

	"github.com/ndnlab/ndnlab/node"
)

func (n *network) Demand() iter.Seq[node.Demand] { panic("routing: Demand needs package traffic") }
