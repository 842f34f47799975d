// Package labfile tests lab files through the executable.
package labfile

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

const pair = "topology:\n  links:\n    - {from: a, to: b}\n"

func TestBadInputIsRefusedBeforeAnythingStarts(t *testing.T) {
	for _, c := range []struct {
		lab   string
		flags []string
		want  []string
	}{
		{"", nil, []string{"bad.yaml: the file is empty", "ndnlab init"}},
		{"\x00\x01\x02\xff\xfe", nil, []string{"bad.yaml"}},
		{pair + "cahce: {}", nil, []string{"bad.yaml:4:", `did you mean "cache"`}},
		{pair + "cache: {placement: hotr}", nil, []string{"bad.yaml:4:", `did you mean "hot`}},
		{pair + "cache: {placement: {name: prob, p: 2}}", nil, []string{"bad.yaml:4:", "from 0 to 1"}},
		{pair + "    - {from: b, to: c, delay: 10}\ncatalogs: [{rate: -1}]", nil, []string{"bad.yaml:4:", "10ms", "bad.yaml:5:", "rate"}},
		{pair + "  nodes: [a, c, a]", nil, []string{"bad.yaml:3:", `unknown node "b"`, "bad.yaml:4:", "duplicate"}},
		{pair + "    - {from: c, to: d}", nil, []string{"bad.yaml:4:", "no path"}},
		{pair + "sweep: {cache.size: [1, 2, x]}", nil, []string{"bad.yaml:4:", "cache.size=x"}},
		{"topology: {generator: {kind: tree, depth: 18, fanout: 10}}", nil, []string{"bad.yaml:1:", "1000000"}},
		{pair, []string{"--set", "cache.sise=1"}, []string{"--set cache.sise=1:", `"size"`}},
		{pair, []string{"--repeat", "0"}, []string{"--repeat"}},
	} {
		for _, command := range [][]string{{"validate"}, {"run", "--runtime", "sim"}} {
			dir := filepath.Dir(testenv.File(t, "bad.yaml", c.lab))
			out := testenv.Run(t, dir, append(append(command, "bad.yaml", "--json"), c.flags...)...)
			left, err := os.ReadDir(dir)
			if out.Status != 2 || out.Stdout != "" || err != nil || len(left) != 1 {
				t.Errorf("%s of %q: %+v; left %v (%v)", command[0], c.lab, out, left, err)
			}
			for _, want := range c.want {
				if !strings.Contains(out.Stderr, want) {
					t.Errorf("%s of %q: no %q in %s", command[0], c.lab, want, out.Stderr)
				}
			}
		}
	}
}

func TestWhatIsNoLabFile(t *testing.T) {
	dir := filepath.Dir(testenv.File(t, "mine.yaml", pair))
	huge, err := os.Create(filepath.Join(dir, "huge.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	defer huge.Close()
	if err := huge.Truncate(33 << 20); err != nil {
		t.Fatal(err)
	}
	for source, want := range map[string]string{
		"tre": `did you mean "tree"`, "mine": `did you mean "mine.yaml"`, "absent/x.yaml": "no such file", ".": "folder", "huge.yaml": "32 MiB",
	} {
		if out := testenv.Run(t, dir, "validate", source); out.Status != 2 || !strings.Contains(out.Stderr, want) {
			t.Errorf("%s: want %q, got %+v", source, want, out)
		}
	}
}

func TestValidateJSON(t *testing.T) {
	got := testenv.JSON[struct {
		Nodes []struct {
			Name      string
			CacheSize int
		}
		Links []struct {
			From, To string
			DelayMs  float64
		}
	}](t, "validate", testenv.File(t, "a.yaml", "topology: {links: [{from: NO, to: 1.10, delay: 1500us}]}"), "--set", "cache.size=2%")
	if len(got.Nodes) != 2 || got.Nodes[1].Name != "1.10" || got.Nodes[1].CacheSize != 20 ||
		len(got.Links) != 1 || got.Links[0].From != "NO" || got.Links[0].To != "1.10" || got.Links[0].DelayMs != 1.5 {
		t.Errorf("got %+v", got)
	}
}

func TestInitNeverOverwrites(t *testing.T) {
	dir := filepath.Dir(testenv.File(t, "mine.yaml", "precious"))
	out := testenv.Run(t, dir, "init", "mine.yaml")
	if text, err := os.ReadFile(filepath.Join(dir, "mine.yaml")); out.Status != 2 || string(text) != "precious" {
		t.Errorf("got %+v, and the file holds %q (%v)", out, text, err)
	}
	for _, args := range [][]string{{"init"}, {"run", "lab.yaml", "--runtime", "sim"}, {"init", "t.yaml", "--from", "tree"}, {"validate", "t.yaml"}} {
		if out := testenv.Run(t, dir, args...); out.Status != 0 {
			t.Errorf("%v: %+v", args, out)
		}
	}
}

func TestSchemaIsJSON(t *testing.T) {
	schema := testenv.JSON[struct{ Properties map[string]json.RawMessage }](t, "schema")
	if schema.Properties["topology"] == nil {
		t.Errorf("got the keys %v", schema.Properties)
	}
}

type result struct {
	Runs []struct {
		Params                               map[string]any
		Seed                                 uint64
		Requests                             int
		CacheHitRatio, MeanHops, FailedRatio float64
	}
}

func TestSavedLabGivesTheSameFigures(t *testing.T) {
	net := testenv.File(t, "net.txt", "a b 1ms\nb c 2ms\nb d 3ms\n")
	file := testenv.File(t, "a.yaml", "topology: {file: '"+net+"'}\nevents: [{at: 15s, shift: 50}]")
	dir := filepath.Join(t.TempDir(), "out")
	first := testenv.JSON[result](t, "run", file, "--runtime", "sim", "--out", dir, "--sweep", "cache.placement=lcd,cpbsc", "--set", "catalogs.0.chunks=2", "--seed", "0")
	if err := os.Remove(net); err != nil {
		t.Fatal(err)
	}
	again := testenv.JSON[result](t, "run", filepath.Join(dir, "resolved.yaml"), "--runtime", "sim")
	a, _ := json.Marshal(first)
	b, _ := json.Marshal(again)
	if len(first.Runs) != 2 || first.Runs[0].Seed != 0 || first.Runs[1].Requests == 0 || string(a) != string(b) {
		t.Errorf("first %s\nagain %s", a, b)
	}
}

func TestValidateSaysWhatSimMeasuresAndWhatLives(t *testing.T) {
	for catalog, want := range map[string]string{
		"{totalRate: 500}": "20 s measured, or 200 s in sim",
		"{popularity: {kind: shot-noise, births: 2, life: 50s}}": "100 objects alive at a time",
	} {
		lab := testenv.File(t, "a.yaml", "topology: {generator: line}\ncatalogs: ["+catalog+"]")
		if out := testenv.Run(t, t.TempDir(), "validate", lab); !strings.Contains(out.Stdout, want) {
			t.Errorf("no %q in\n%s%s", want, out.Stdout, out.Stderr)
		}
	}
}
