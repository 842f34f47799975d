package rig

import (
	"encoding/json"
	"fmt"
)

// Line writes a lab called Name: routers r1 to rN in a row, the origin first
// and the consumer last, measured from the start for an hour.
func (r *Rig) Line(routers int) string {
	return r.File("lab.yaml", fmt.Sprintf(`name: %s
topology:
  generator: {kind: line, nodes: %d}
catalogs:
  - {prefix: /lab, objects: 100, rate: 50, lifetime: 20s}
run: {warmup: 0s, duration: 1h}
`, r.Name, routers))
}

// Measuring reports whether the lab called Name has counted a request.
func (r *Rig) Measuring() bool {
	var run struct{ Requests int }
	return json.Unmarshal([]byte(r.Run("status", r.Name, "--json").Stdout), &run) == nil && run.Requests > 0
}
