//go:build long

// Package arm checks that a seed gives the same figures on arm64, where Go fuses a multiplication with an addition.
package arm

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/sim"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/node"
)

const mesh = `topology:
  generator: {kind: waxman, nodes: 12}
  link: {jitter: 300us, loss: 0.1%, bandwidth: 10Mbps}
cache: {size: 20}
catalogs: [{objects: 500, consumers: {random: 5}, rate: 20, lifetime: 500ms}]
run: {warmup: 10s, duration: 30s}
`

// figures has a run of every scheme, sizing and kind of workload, each as lines of JSON.
func figures(t *testing.T) map[string]string {
	all := map[string]string{}
	add := func(name, text string, set ...string) {
		p := simtest.Plan(t, text, set...)
		counts, err := sim.Run(t.Context(), p, sim.Options{})
		testenv.Must(t, err)
		lines, err := json.MarshalIndent(result.Build(p, counts, result.Info{}), "", " ")
		testenv.Must(t, err)
		all[name] = string(lines)
	}
	for key, role := range map[string]node.Role{"cache.placement": node.PlacementRole, "cache.replacement": node.ReplacementRole, "forwarding": node.ForwardingRole} {
		for _, name := range schemes.Names(role) {
			add(key+"="+name, mesh, key+"="+name)
		}
	}
	for _, sizing := range []string{"degree", "betweenness", "traffic", "optimal-median"} {
		add(sizing, mesh, "cache.sizing="+sizing)
	}
	for _, name := range []string{"abilene", "congestion", "daily-cycle", "freshness", "locality", "mobility", "shot-noise", "st-rising", "traffic-mix"} {
		text, _ := lab.BuiltinText(name)
		add(name, string(text), "run.warmup=2s", "run.duration=5s")
	}
	return all
}

// same allows for the last bit of math.Exp and its like, which shows in the values that schemes report.
func same(a, b string) bool {
	number := func(line string) float64 {
		v, _ := strconv.ParseFloat(strings.TrimSuffix(line[strings.LastIndex(line, " ")+1:], ","), 64)
		return v
	}
	return a == b || math.Abs(number(a)-number(b)) < 1e-13*math.Abs(number(a))
}

// A fused operation rounds once where amd64 rounds twice, which can turn a tie. Writing float64(x*y) keeps it apart.
func TestRoutersFuseNothing(t *testing.T) {
	cmd := exec.Command("go", "build", "-gcflags=-S", "./node/...", "./internal/core/...", "./internal/sim", "./internal/lab/routing", "./internal/lab/sizing")
	cmd.Dir, cmd.Env = testenv.Root(t), append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0")
	out, err := cmd.CombinedOutput()
	if err != nil || !bytes.Contains(out, []byte("\tFMULD\t")) {
		t.Fatalf("%v\n%.2000s", err, out)
	}
	for line := range strings.Lines(string(out)) {
		if strings.Contains(line, "MADDD\t") || strings.Contains(line, "MSUBD\t") {
			t.Error(strings.TrimSpace(line))
		}
	}
}

const outVariable = "NDNLAB_TEST_FIGURES"

func TestASeedGivesTheSameFigures(t *testing.T) {
	if path := os.Getenv(outVariable); path != "" {
		text, err := json.Marshal(figures(t))
		testenv.Must(t, err)
		testenv.Must(t, os.WriteFile(path, text, 0o644))
		return
	}
	if runtime.GOARCH != "amd64" {
		t.Skip("it compares arm64 with amd64")
	}
	path := filepath.Join(t.TempDir(), "figures")
	cmd := exec.Command("go", "test", "-tags", "long", "-run", t.Name(), "-count", "1", "-vet", "off", "-exec", testenv.Tool(t, "qemu-aarch64"), ".")
	cmd.Env = append(os.Environ(), "GOARCH=arm64", "CGO_ENABLED=0", outVariable+"="+path)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	text, err := os.ReadFile(path)
	testenv.Must(t, err)
	var arm map[string]string
	testenv.Must(t, json.NewDecoder(bytes.NewReader(text)).Decode(&arm))
	for name, own := range figures(t) {
		theirs := strings.Split(arm[name], "\n")
		for i, line := range strings.Split(own, "\n") {
			if i >= len(theirs) || !same(line, theirs[i]) {
				t.Errorf("%s: amd64 has %s, and arm64 %s", name, line, theirs[min(i, len(theirs)-1)])
				break
			}
		}
	}
}
