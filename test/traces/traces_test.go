// Package traces_test replays traces as a user would.
package traces_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/lab/trace"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func sweep(t *testing.T, lab string, flags ...string) []result.Run {
	t.Helper()
	return testenv.JSON[result.Result](t, append([]string{"run", lab, "--runtime", "sim"}, flags...)...).Runs
}

func run(t *testing.T, lab string, settings ...string) result.Run {
	t.Helper()
	var flags []string
	for _, s := range settings {
		flags = append(flags, "--set", s)
	}
	return sweep(t, lab, flags...)[0]
}

// zipfTrace has ten requests a second, for objects of 100 to 20,000 bytes.
func zipfTrace(t *testing.T, requests int, objects uint64) string {
	zipf := rand.NewZipf(rand.New(rand.NewPCG(1, 1)), 1.01, 20, objects-1)
	text := bytes.NewBufferString("time,name,size\n")
	for i := range requests {
		id := zipf.Uint64()
		fmt.Fprintf(text, "%d,o%d,%d\n", 5000+i/10, id, 100+id*7919%19901)
	}
	return testenv.File(t, "zipf.csv", text.String())
}

func oneCache(t *testing.T, more string) string {
	return testenv.File(t, "lab.yaml", "topology: {generator: {kind: line, nodes: 2}}\n"+more)
}

func TestSharedTracesAreReadRight(t *testing.T) {
	for _, list := range []string{"inputs/traces/EXPECTED.tsv", "samples/traces/SOURCES.tsv"} {
		path := testenv.Shared(t, list)
		for _, want := range readTable(t, path, '\t') {
			args := []string{"trace", filepath.Join(filepath.Dir(path), want["file"])}
			if name := map[string]string{"ratings.csv": "movieId", "op-address.txt": "2"}[want["file"]]; name != "" || want["requests"] == "" {
				if out := testenv.Run(t, t.TempDir(), args...); out.Status != 2 {
					t.Errorf("%s is not refused: %+v", want["file"], out)
				}
				if args = append(args, "--set", "trace.columns.name="+name); name == "" {
					continue
				}
			}
			d := testenv.JSON[trace.Description](t, args...)
			r := sweep(t, args[1], args[2:]...)[0]
			if fmt.Sprint(d.Requests, r.Requests, d.Objects) != want["requests"]+" "+want["requests"]+" "+want["objects"] ||
				want["lru100"] != "" && fmt.Sprintf("%.4f", r.CacheHitRatio) != want["lru100"] {
				t.Errorf("%v: %d requests for %d objects; the run has %d, and the hit ratio %v", want, d.Requests, d.Objects, r.Requests, r.CacheHitRatio)
			}
		}
	}
}

func readTable(t *testing.T, path string, separator rune) (rows []map[string]string) {
	text, err := os.ReadFile(path)
	testenv.Must(t, err)
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.LazyQuotes = separator, true
	records, err := r.ReadAll()
	testenv.Must(t, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, heading := range records[0] {
			row[heading] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestTheCurveIsWhatASequentialRunGives(t *testing.T) {
	t.Parallel()
	file, figure := zipfTrace(t, 5000, 800), filepath.Join(t.TempDir(), "curve.svg")
	d := testenv.JSON[trace.Description](t, "trace", file, "--figure", figure)
	if svg, err := os.ReadFile(figure); err != nil || !bytes.Contains(svg, []byte("LRU miss ratio")) || d.Seconds != 499 {
		t.Errorf("%v s, or no figure: %v", d.Seconds, err)
	}
	for i, settings := range [][]string{
		{}, {"topology.link.delay=300ms"}, {"topology.link.bandwidth=100kbps", "topology.link.jitter=1ms"}, {"forwarding=flood"},
	} {
		p := d.LRU[3*i+1]
		if r := run(t, file, append(settings, fmt.Sprint("cache.size=", p.Size))...); r.CacheHitRatio != p.HitRatio || r.Requests != 5000 || r.AggregatedRatio > 0 {
			t.Errorf("%v: %v of %d hit, and the curve has %+v", settings, r.CacheHitRatio, r.Requests, p)
		}
	}
}

func TestWhatIsMeasured(t *testing.T) {
	t.Parallel()
	file := zipfTrace(t, 1000, 100)
	if got := run(t, "tree", "trace="+file).Requests; got != 1000 {
		t.Errorf("a built-in lab measures %d requests", got)
	}
	for keys, want := range map[string]int64{
		"": 1000, "run: {warmup: 20%}": 800, "run: {warmup: 123 requests}": 877, "run: {warmup: 10s}": 900,
		"run: {warmup: auto, duration: all}": 800, "run: {warmup: 0s, duration: 5s}": 50,
	} {
		lab := oneCache(t, keys)
		if got := run(t, lab, "trace="+file).Requests; got != want {
			t.Errorf("%q measures %d requests; want %d", keys, got, want)
		}
		resolved := testenv.Run(t, t.TempDir(), "validate", lab, "--set", "trace="+file, "--resolved").Stdout
		if got := run(t, testenv.File(t, "again.yaml", resolved)).Requests; got != want {
			t.Errorf("%d requests, not %d, by\n%s", got, want, resolved)
		}
	}
}

func TestSizesCount(t *testing.T) {
	t.Parallel()
	file := testenv.File(t, "t.csv", "name,size\nsmall,100\nlarge,1000000\nsmall,100\nlarge,-\nsmall,100\n")
	for size, want := range map[string][2]float64{"2MB": {0.6, 1000200. / 2000300}, "500kB": {0.4, 200. / 2000300}, "1000050B": {0, 0}} {
		if r := run(t, file, "cache.size="+size); r.CacheHitRatio != want[0] || r.ByteHitRatio != want[1] {
			t.Errorf("in %s the ratios are %v and %v; want %v", size, r.CacheHitRatio, r.ByteHitRatio, want)
		}
	}
	r := run(t, file, "topology.link.bandwidth=8Mbps")
	if extra := r.Links[0].Bytes - 1000100; extra < 0 || extra > 1000 || math.Abs(r.LatencyMs.Max-1004) > 1 || r.Catalogs[0].Objects[1].Name != "large" {
		t.Errorf("the link carried %d bytes, the slowest took %v ms, and the objects are %v", r.Links[0].Bytes, r.LatencyMs.Max, r.Catalogs[0].Objects)
	}
	if r := run(t, file, "trace.chunked=true", "cache.size=2MB"); r.Requests != 3+2*977 || r.ByteHitRatio != 1000200./2000300 {
		t.Errorf("%d chunks, and the byte hit ratio %v", r.Requests, r.ByteHitRatio)
	}
	if r := run(t, file, "trace.sizes=ignore"); r.ByteHitRatio != 0.6 {
		t.Errorf("without sizes the byte hit ratio is %v", r.ByteHitRatio)
	}
}

func TestBytesAreCountedInBytes(t *testing.T) {
	t.Parallel()
	const rest = "cache: {size: 100kB}\nrun: {warmup: 0s, duration: 30s, transient: true}\n"
	for size, want := range map[string][2]int{"100": {1000, 1000}, "{min: 50, max: 150}": {970, 1030}, "1536": {129, 131}} {
		r := run(t, oneCache(t, rest+"catalogs: [{objects: 5000, popularity: uniform, rate: 500, objectSize: "+size+"}]"))
		if got := r.Nodes[1].Cached; got < want[0] || got > want[1] {
			t.Errorf("100 kB hold %d chunks of objects of %s bytes; want %v", got, size, want)
		}
	}
}

func TestARecordingOfATraceReplaysAlike(t *testing.T) {
	t.Parallel()
	lab, again := testenv.File(t, "lab.yaml", "topology: {generator: {kind: tree, depth: 2}}\ncache: {size: 200kB}"), filepath.Join(t.TempDir(), "again.csv")
	first := sweep(t, lab, "--set", "trace="+zipfTrace(t, 2000, 300), "--write-trace", again)[0]
	second := run(t, lab, "trace="+again)
	if !reflect.DeepEqual(first.Catalogs, second.Catalogs) || first.Catalogs[0].Objects[0].Name[0] != 'o' {
		t.Errorf("%+v became %+v", first.Catalogs[0].Metrics, second.Catalogs[0].Metrics)
	}
}

func TestASampleScalesTheCaches(t *testing.T) {
	t.Parallel()
	file := zipfTrace(t, 200_000, 50_000)
	whole, part := run(t, file, "cache.size=10000"), run(t, file, "cache.size=10000", "trace.sample=25%")
	if part.Nodes[1].CacheSize != 2500 || math.Abs(part.CacheHitRatio-whole.CacheHitRatio) > 0.05 || part.Requests > 70_000 {
		t.Errorf("%d requests to a cache of %d: %v against %v", part.Requests, part.Nodes[1].CacheSize, part.CacheHitRatio, whole.CacheHitRatio)
	}
}

func TestSeveralFiles(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "a [b]")
	testenv.Must(t, os.Mkdir(dir, 0o755))
	for name, text := range map[string]string{"p2.txt": "x\ny\n", "p10.txt": "y\nz\nw\n", "lab.yaml": "topology: {generator: {kind: star, nodes: 3}}\ncache: {size: 1}"} {
		testenv.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
	if r := run(t, filepath.Join(dir, "p*.txt"), "cache.size=1"); r.Requests != 5 || r.CacheHitRatio != 0.2 {
		t.Errorf("a glob gives %d requests, and the hit ratio %v", r.Requests, r.CacheHitRatio)
	}
	r := run(t, filepath.Join(dir, "lab.yaml"), fmt.Sprintf("trace.file={r2: %q, r3: [%q, %[1]q]}", filepath.Join(dir, "p2.txt"), filepath.Join(dir, "p10.txt")))
	if r.Nodes[1].Consumers.Requests != 2 || r.Nodes[2].Consumers.Requests != 5 {
		t.Errorf("the consumers made %+v and %+v", r.Nodes[1].Consumers, r.Nodes[2].Consumers)
	}
}

func TestTheSummaryOfACacheOfBytes(t *testing.T) {
	t.Parallel()
	// It is full after the warm-up, and then comes to hold ten times the chunks.
	text := bytes.NewBufferString("name,size\n")
	for i := range 4000 {
		fmt.Fprintf(text, "o%d,%d\n", i/3, 100+900*(1-min(i/1500, 1))+i%3*50)
	}
	out := testenv.Run(t, t.TempDir(), "run", testenv.File(t, "t.csv", text.String()), "--set", "cache.size=50kB", "--set", "run.warmup=25%")
	if !strings.Contains(out.Stdout, "byte hit ratio") || !strings.Contains(out.Stdout, "50 kB") || strings.Contains(out.Stdout, "warning") {
		t.Errorf("%+v", out)
	}
}
