// Package run tests the commands run and report.
package run

import (
	"encoding/csv"
	"encoding/json"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

const small = `
name: small
topology: {generator: {kind: tree, depth: 2, fanout: 2}}
cache: {size: 20}
catalogs: [{prefix: /lab, objects: 200, rate: 50}]
run: {warmup: 10s, duration: 10s}
`

// workdir makes a folder with the lab in lab.yaml.
func workdir(t *testing.T, lab string) string {
	t.Helper()
	return filepath.Dir(testenv.File(t, "lab.yaml", lab))
}

// ndnlab runs a command, given as words, and requires an exit status.
func ndnlab(t *testing.T, dir string, status int, words string, more ...string) testenv.Output {
	t.Helper()
	out := testenv.Run(t, dir, append(strings.Fields(words), more...)...)
	if out.Status != status {
		t.Fatalf("ndnlab %s: exit status %d, want %d\n%s", words, out.Status, status, out.Stderr)
	}
	return out
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%.3000s", part, text)
		}
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func saved(t *testing.T, path ...string) (r result.Result) {
	t.Helper()
	if err := json.Unmarshal([]byte(read(t, filepath.Join(path...), result.File)), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

// rows reads a CSV file, each row by column.
func rows(t *testing.T, path ...string) (all []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(read(t, path...))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		all = append(all, row)
	}
	return all
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// files maps each file below dir to its content.
func files(t *testing.T, dir string) map[string]string {
	t.Helper()
	all := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			all[path] = read(t, dir, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestOneRun(t *testing.T) {
	dir := workdir(t, small)
	out := ndnlab(t, dir, 0, "run lab.yaml --runtime sim --json --out a --log-requests --write-trace a/trace.csv")
	if out.Stdout != read(t, dir, "a", result.File) {
		t.Error("--json printed something other than result.json")
	}
	run := saved(t, dir, "a").Runs[0]
	if run.Runtime != "sim" || run.Version == "" || run.Partial || len(run.Warnings) > 0 || len(run.Predictions) != 1 {
		t.Errorf("got %+v", run)
	}
	for name, want := range map[string]int{"runs.csv": 1, "nodes.csv": 7, "links.csv": 6, "timeline.csv": 20, "catalogs.csv": 1, "requests.csv": int(run.Requests)} {
		if got := len(rows(t, dir, "a", name)); got != want {
			t.Errorf("%s has %d rows, want %d", name, got, want)
		}
	}
	var hops, latency float64
	for _, row := range rows(t, dir, "a", "requests.csv") {
		hops, latency = hops+number(t, row["hops"]), latency+number(t, row["latencyMs"])
		if row["outcome"] == "origin" && row["servedBy"] != "r1" {
			t.Errorf("got %v", row)
		}
	}
	if n := float64(run.Requests); hops/n != run.MeanHops || math.Abs(latency/n-run.LatencyMs.Mean) > 1e-9 || number(t, rows(t, dir, "a", "runs.csv")[0]["meanHops"]) != run.MeanHops {
		t.Errorf("the log has %v hops and %v ms, the result %v and %v", hops/n, latency/n, run.MeanHops, run.LatencyMs.Mean)
	}

	for name, words := range map[string]string{"resolved": "a/resolved.yaml", "replayed": "lab.yaml --set trace=a/trace.csv"} {
		ndnlab(t, dir, 0, "run --runtime sim --out "+name+" "+words)
		if again := saved(t, dir, name).Runs[0]; again.Ratios != run.Ratios || again.Requests != run.Requests || again.LatencyMs != run.LatencyMs {
			t.Errorf("the %s lab gives %+v, not %+v", name, again.Ratios, run.Ratios)
		}
	}
}

func TestSummaryAndDefaultFolder(t *testing.T) {
	dir := workdir(t, small)
	out := ndnlab(t, dir, 0, "run lab.yaml --runtime sim")
	contains(t, out.Stdout, "small: sim, 7 routers, seed 1", "cache hit ratio", "origin hit ratio", "mean hops", "latency (ms)", "\nr7 ")
	contains(t, out.Stderr, filepath.Join("results", "small-"), "report.html")
	ndnlab(t, dir, 0, "run lab.yaml --runtime sim")
	if made, _ := filepath.Glob(filepath.Join(dir, "results", "*", result.File)); len(made) != 2 {
		t.Errorf("two runs made %v", made)
	}
}

func TestNoRequests(t *testing.T) {
	dir := workdir(t, small)
	out := ndnlab(t, dir, 0, "run lab.yaml --runtime sim --out a --set catalogs.0.rate=1e-6")
	contains(t, out.Stdout, "warning: no requests were measured")
	if row := rows(t, dir, "a", "runs.csv")[0]; row["requests"] != "0" || row["cacheHitRatio"] != "" || row["meanHops"] != "" {
		t.Errorf("got %v", row)
	}
}

func TestBadUsageStartsNothing(t *testing.T) {
	dir := workdir(t, small)
	for words, want := range map[string]string{
		"--runtime dokcer":                          `did you mean "docker"`,
		"--runtime sim --shaper tc":                 "unknown shaper",
		"--runtime sim --shaper netem":              "sim has no netem",
		"--runtime sim --jobs 0":                    "--jobs",
		"--runtime sim --out lab.yaml/a":            "cannot write to this folder",
		"--runtime sim --resume":                    "no folder of lab",
		"--repeat 2 --write-trace t.csv":            "this lab has 2 runs",
		"--runtime sim --write-trace lab.yaml":      "is not overwritten",
		"--runtime sim --write-trace nowhere/t.csv": "a folder that exists",
		"--sweep cache.placement=lce,nonsense":      "nonsense",
	} {
		out := ndnlab(t, dir, 2, "run lab.yaml --json "+words)
		if contains(t, out.Stderr, want); out.Stdout != "" || len(files(t, dir)) != 1 {
			t.Errorf("%s printed %q, or left files", words, out.Stdout)
		}
	}
}

func TestNothingIsOverwritten(t *testing.T) {
	dir := workdir(t, small)
	ndnlab(t, dir, 0, "run lab.yaml --runtime sim --out .")
	if err := os.CopyFS(filepath.Join(dir, "mine"), fstest.MapFS{"nodes.csv": {Data: []byte("mine")}}); err != nil {
		t.Fatal(err)
	}
	before := files(t, dir)
	contains(t, ndnlab(t, dir, 2, "run lab.yaml --runtime sim --seed 2 --out .").Stderr, "earlier result")
	contains(t, ndnlab(t, dir, 2, "run lab.yaml --runtime sim --seed 2 --out . --resume").Stderr, "the lab has changed", `"seed: 1" is now "seed: 2"`)
	contains(t, ndnlab(t, dir, 2, "run lab.yaml --runtime sim --out mine").Stderr, "nodes.csv")
	contains(t, ndnlab(t, dir, 2, "report . . --out .").Stderr, "would be overwritten")
	if !maps.Equal(before, files(t, dir)) {
		t.Error("a file changed")
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{"=1+1", "<script>alert(1)</script>", "北京 路由器", "a,\"b\"", "-1", "$(x)"}
	lab := "name: ../../<script>\nrun: {warmup: 20s, duration: 5s}\ntopology:\n  links:\n"
	for _, name := range names[1:] {
		lab += "    - {from: " + strconv.Quote(names[0]) + ", to: " + strconv.Quote(name) + "}\n"
	}
	dir := workdir(t, lab)
	ndnlab(t, dir, 0, "run lab.yaml --runtime sim --log-requests")
	made, _ := filepath.Glob(filepath.Join(dir, "results", "script-*"))
	if len(made) != 1 {
		t.Fatalf("got %v", made)
	}
	var inJSON, inCSV []string
	for i, n := range saved(t, made[0]).Runs[0].Nodes {
		inJSON, inCSV = append(inJSON, n.Name), append(inCSV, rows(t, made[0], "nodes.csv")[i]["name"])
	}
	if !slices.Equal(inJSON, names) || !slices.Equal(inCSV, []string{"'=1+1", names[1], names[2], names[3], "'-1", names[5]}) {
		t.Errorf("JSON has %q, CSV %q", inJSON, inCSV)
	}
	for name, content := range files(t, made[0]) {
		switch filepath.Ext(name) {
		case ".html", ".svg":
			if strings.Contains(content, "<script") {
				t.Errorf("%s has a script", name)
			}
		case ".csv":
			if strings.Contains(content, ",=") || strings.Contains(content, "\n=") {
				t.Errorf("%s has a formula", name)
			}
		}
	}
	contains(t, read(t, made[0], "figures", "topology.svg"), "北京 路由器")
}
