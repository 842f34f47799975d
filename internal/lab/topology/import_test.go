package topology

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// describe is all of a graph on one line.
func describe(g *Graph) string {
	var nodes, links []string
	for _, n := range g.Nodes {
		text := n.Name
		if n.Position != nil {
			text += fmt.Sprintf(" (%v %v)", n.Position.X, n.Position.Y)
		}
		if n.CacheSize != nil {
			text += fmt.Sprint(" cache=", *n.CacheSize)
		}
		nodes = append(nodes, text)
	}
	for _, l := range g.Links {
		text := g.Nodes[l.From].Name + "-" + g.Nodes[l.To].Name
		for _, s := range l.settings() {
			text += " " + strings.TrimPrefix(strings.TrimPrefix(s[0]+"="+s[1], "delay="), "bandwidth=")
		}
		links = append(links, text)
	}
	return strings.Join(nodes, ", ") + " | " + strings.Join(links, ", ")
}

func mustImport(t *testing.T, file, text string) (*Graph, string) {
	t.Helper()
	g, notes, err := Import(file, text, ImportOptions{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return g, strings.Join(notes, "\n")
}

func read(t testing.TB, path string) string {
	t.Helper()
	text, _, err := textfile.Read(path, MaxFileSize)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

var fixtures = []struct {
	file, format, graph string
	notes               []string
}{
	{"campus.conf", "Mini-NDN", "Hub cache=500, east, west, s1 cache=0 | Hub-east 10ms jitter=1ms loss=0.5% 100Mbps queue=50 cost=10, Hub-west 4ms cost=4, west-s1 cost=10",
		[]string{"switches became", "no unit as ms", "cost is its delay", "merged 1 parallel", "for 1 of 3 links", `"nfd-log-level", "radius", "angle", "router", "[faces]"`}},
	{"campus.txt", "ndnSIM", "Hub (1 2), east (4 3), west | Hub-east 10ms loss=1% 10Mbps queue=20 cost=2, Hub-west 33.59ms 2.633064Mbps queue=30 cost=1, east-west 33.59ms 1Gbps queue=30 cost=7",
		[]string{"that of the link above", "MPI partition"}},
	{"backbone.txt", "ndnSIM", "A (0 0), B (1 0) | A-B 556us 9.92Gbps cost=5", []string{"kbit/s", "merged 1", "from distance"}},
	{"campus.gml", "GML", "Zürich (0 0), None (0 1), None-2 (5 6), 3 | Zürich-None 556us 3.5Gbps, None-None-2 1.503ms, Zürich-None-2",
		[]string{`1 repeated label unique: "None-2"`, "1 self-loop", "adding up", "2 links from distance", "for 1 of 3 links", `"Internal"`}},
	{"campus.graphml", "GraphML", "London (-0.12 51.5), London-2 (-81.25 42.98), R&D: north, south | London-London-2 29.389ms 10Gbps, London-2-R&D: north, south 250us 1Mbps",
		[]string{"repeated label", "merged 1", "1 link from distance"}},
	{"campus.cch", "Rocketfuel map", "7, 9, 11, 12 | 7-9, 7-12", []string{"external stubs", "added 1 router", "merged 1", "default delay"}},
	{"latencies.intra", "Rocketfuel intra", "North+Town,+XX1, South,+XX2, Harbour3 | North+Town,+XX1-South,+XX2 3ms, South,+XX2-Harbour3 11.5ms", []string{"merged 1"}},
	{"campus.brite", "BRITE", "0 (1 2), 1 (3 4), 2 (5 6) | 0-1 1.25ms 10Mbps, 1-2 2ms 20Mbps", []string{"1 link from distance"}},
	{"campus.alt", "GT-ITM", "T:0.0 (5 0), S:0.0/0.0 (7 2), S:0.0/0.1 (8 3) | T:0.0-S:0.0/0.0, S:0.0/0.0-S:0.0/0.1", []string{"ignored the edges' length", "default delay"}},
	{"campus.edges", "edge list", "1, 2, 3 | 1-2, 2-3", []string{"ignored the third column", "default delay"}},
	{"campus.csv", "edge list", "北京, New York, Washington, DC, NO | 北京-New York 1.5ms loss=0.1% 100Mbps cost=2, New York-Washington, DC 12ms, NO-北京 3ms loss=0% 1Gbps cost=1", []string{`ignored "owner"`}},
	{"campus.dot", "DOT", `Main hall (1 2) cache=50, east, west, 1.5, say "hi" | Main hall-east 5ms 10Mbps, Main hall-west 5ms 10Mbps, west-1.5 cost=2, 1.5-say "hi" cost=2`, []string{"for 2 of 4 links", `ignored "owner"`}},
	{"campus.ned", "ccnSim", "node0, node1, node2, node3 | node3-node0 5.48ms, node0-node1 2ms 10Mbps, node2-node3 2ms 10Mbps, node1-node2", []string{"for 1 of 4 links", `"node_repos"`}},
	{"campus.sndlib", "SNDlib", "A (0 0), B (1 0), C (1 1) | A-B 556us 40Mbps cost=3, B-C 556us", []string{"as Mbps", "2 links from distance", "rateBy: demand"}},
	{"campus.xml", "SNDlib XML", "A (1 2), B, C | A-B 40Mbps cost=3, B-C", []string{"as Mbps", "default delay", "rateBy: demand"}},
	{"campus.graph", "REPETITA", "0_North (1 2), 1_South (3 4) | 0_North-1_South 1.913ms 2.5Gbps cost=10", []string{"merged 1"}},
	{"campus.json", "node-link JSON", "A (1 2), b, [0,1] | A-b 1ms 2Gbps, b-[0,1] 3ms", []string{"adding up", "1 link from distance"}},
	{"campus.ashiip", "aSHIIP", "1, 2, 3 | 1-2, 1-3", []string{"merged 2", "default delay"}},
	{"kathara.conf", "Kathara", "r1, r2, r3, r4, r1-2 cache=0 | r1-r2, r2-r1-2, r3-r1-2, r4-r1-2", []string{"no cache", `one device: "Z"`, "repeated label", "default delay", `"image"`}},
	{"matrix.csv", "adjacency matrix", "A, B, C | A-B 2ms, B-C 1ms", nil},
	{"campus.clab.yml", "containerlab", "spine (1 -2), 007, leaf | spine-007, spine-leaf", []string{"leave the lab", "only the graph", "default delay"}},
}

func TestFormats(t *testing.T) {
	for _, f := range fixtures {
		t.Run(f.file, func(t *testing.T) {
			text := read(t, filepath.Join("testdata", f.file))
			for variant, text := range map[string]string{
				"clean": text, "trailing spaces": strings.ReplaceAll(text, "\n", " \t\n"), "blank lines": "\n" + strings.ReplaceAll(text, "\n", "\n\n"),
				"no last newline": strings.TrimSpace(text),
			} {
				g, notes := mustImport(t, f.file, text)
				if got := describe(g); got != f.graph || Recognise(text) != f.format {
					t.Errorf("%s: read as %s:\n got %s\nwant %s", variant, Recognise(text), got, f.graph)
				}
				for _, want := range f.notes {
					if !strings.Contains(notes, want) || strings.Count(notes, "\n") != len(f.notes)-1 {
						t.Fatalf("%s: want %d notes, one with %q; got\n%s", variant, len(f.notes), want, notes)
					}
				}
			}
			g, _ := mustImport(t, f.file, text)
			if back, _ := mustImport(t, "f", string(g.GraphML())); describe(back) != f.graph {
				t.Errorf("through GraphML: %s", describe(back))
			}
			if back, _ := mustImport(t, "f", string(g.DOT("x"))); describe(back) != f.graph {
				t.Errorf("through DOT: %s", describe(back))
			}
		})
	}
}

func TestNodeLinkUnderACommentOrInAFence(t *testing.T) {
	text := read(t, filepath.Join("testdata", "campus.json"))
	want, _ := mustImport(t, "f", text)
	for _, framed := range []string{"# exported\n" + text, "// exported\n" + text, "```json\n" + text + "\n```\n"} {
		if got, _ := mustImport(t, "f", framed); describe(got) != describe(want) {
			t.Errorf("got %s from\n%s", describe(got), framed)
		}
	}
	if _, _, err := Import("f", "# one\n# two\n{\"nodes\": [], \"multigraph\": ?}", ImportOptions{}); err == nil || !strings.Contains(err.Error(), "f:3") {
		t.Errorf("a fault in line 3 gives %v", err)
	}
}

func TestRealFiles(t *testing.T) {
	dir := testenv.Shared(t, "samples")
	list := func(name string) []string {
		return strings.Split(strings.TrimSpace(read(t, filepath.Join(dir, name))), "\n")[1:]
	}
	for _, line := range append(list("SOURCES.tsv"), list("MORE.tsv")...) {
		row := strings.Split(line, "\t")
		g, notes := mustImport(t, "unnamed", read(t, filepath.Join(dir, row[0])))
		if got, want := fmt.Sprint(len(g.Nodes), len(g.Links)), row[5]+" "+row[6]; got != want || strings.Contains(notes, "complete") {
			t.Errorf("%s has nodes and links %s; want %s\n%s", row[0], got, want, notes)
		}
	}
}

func TestEdgeLists(t *testing.T) {
	const two = "a, b, c | a-b 1.5ms, b-c 2ms"
	for text, want := range map[string]string{
		"a b":                                     "a, b | a-b",
		"a b 1.5ms\nb c 2 ms # slow":              two,
		"a b 1,5ms\nb c 2ms":                      two,
		"a, b, 1.5ms\nb, c, 2ms":                  two,
		"a\tb\t1.5 ms\nb\tc\t2ms":                 two,
		"My network\na b 1.5ms\nb c 2ms":          two,
		"FROM;TO;DELAY\na;b;1,500\n;;\nb;c;2":     two,
		"sep=;\nfrom;to;delay_ms\na;b;1,5\nb;c;2": two,
		"Exported: today,,\n\nlatencyUs,dst,src\n1500,b,a\n2e3,c,b": two,
		"left right delay (s)\na b 0.0015\nb c 0.002":               two,
		"a b {'delay': 1.5}\nb c {'delay': '2ms'}":                  two,
		"a b delay=1.5ms\nb c delay=2ms":                            two,
		"a -- b 1.5ms\nb -- c 2ms":                                  two,
		"a b 300km\nb c 400 km":                                     two,
		"a b 10Mbps 2ms 1%":                                         "a, b | a-b 2ms loss=1% 10Mbps",
		"s d\nd m\nm 1\n1 s":                                        "s, d, m, 1 | s-d, d-m, m-1, 1-s",
		"node1,node2\nnode2,node3":                                  "node1, node2, node3 | node1-node2, node2-node3",
		"node1,node2\na,b":                                          "a, b | a-b",
		"start end\nend x":                                          "start, end, x | start-end, end-x",
		"client router\nrouter origin":                              "client, router, origin | client-router, router-origin",
		"graph a\na [b]":                                            "graph, a, [b] | graph-a, a-[b]",
		"New York,Los Angeles\nLos Angeles,San Jose":                "New York, Los Angeles, San Jose | New York-Los Angeles, Los Angeles-San Jose",
		"\"New York\" Boston 2 ms":                                  "New York, Boston | New York-Boston 2ms",
		"a A\nA null\nnull 1.10":                                    "a, A, null, 1.10 | a-A, A-null, null-1.10",
		"3 2\n0 1\n1 2":                                             "0, 1, 2 | 0-1, 1-2",
		"4 2\n0 1\n1 2":                                             "4, 2, 0, 1 | 4-2, 0-1, 1-2",
		"%%MatrixMarket\n3 3 2\n1 2\n2 3":                           "1, 2, 3 | 1-2, 2-3",
		"2 1\n0 5 6\n1 7 8\n0 1 30":                                 "0 (5 6), 1 (7 8) | 0-1",
		"a b,c\nd,a\u00a0b":                                         "a b, c, d | a b-c, d-a b",
		"from,to,delay（ms）\na,b,1.5\nb,c,2":                         two,
		"[nodes]\na:\u00a0_\u00a0cache=5":                           "a cache=5 | ",
		"topology:\n    nodes:\n\ta:\n\tb:\n    links:\n\t- endpoints:\u00a0[a:1, b:1]": "a, b | a-b",
		"linkID nodeID nodeID Length(Km)\n1 a b 300\n2 b c 400":                         two,
		"city1,city2\na,b\nb,c":                   "a, b, c | a-b, b-c",
		"from,to\n\"a\nb\",c\nc,\"d\n\"\"e\"\"\"": `a b, c, d "e" | a b-c, c-d "e"`,
		"from,to\n\"a,b\nb,\"c\"":                 `"a, b, c | "a-b, b-c`,
		"1 2 5\n2 3 5\n3 4 5":                     "1, 2, 3, 4 | 1-2, 2-3, 3-4",
		"1 2 70\n2 3 80\n3 1 90":                  "1, 2, 3 | 1-2, 2-3, 3-1",
		"0 1 0\n1 0 1\n0 1 0":                     "0, 1, 2 | 0-1, 1-2",
		"3\n0 7 inf\n7 0 8\ninf 8 0":              "0, 1, 2 | 0-1, 1-2",
		"[[0, 1, 0],\n [0, 0, 1],\n [0, 0, 0]]":   "0, 1, 2 | 0-1, 1-2",
		"a b c\n0 1 0\n1 0 1\n0 1 0":              "a, b, c | a-b, b-c",
		"a 0 1 0\nb 1 0 1\nc 0 1 0":               "a, b, c | a-b, b-c",
		",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0":       "1, 2, 3 | 1-2, 2-3",
		`{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}`: "a, b | a-b",
		"u v\n0 1\n1 2":    "0, 1, 2 | 0-1, 1-2",
		"1, 2, 5\n2, 3, 6": "1, 2, 3 | 1-2, 2-3",
		"1;2;0,5\n2;3;1,5": "1, 2, 3 | 1-2, 2-3",
	} {
		if g, _, err := Import("f", text, ImportOptions{}); err != nil {
			t.Errorf("%q: %v", text, err)
		} else if describe(g) != want {
			t.Errorf("%q:\n got %s\nwant %s", text, describe(g), want)
		}
	}
}

func TestTablesThatCanBeReadInTwoWays(t *testing.T) {
	for _, c := range []struct{ text, layout, with, asLinks string }{
		{"1 1 2\n2 1 3\n3 2 3", "numbered", "1, 2, 3 | 1-2, 1-3, 2-3", "1, 2, 3 | 2-1, 3-2"},
		{"left,right\na,b\nb,c", "header", "a, b, c | a-b, b-c", "left, right, a, b, c | left-right, a-b, b-c"},
		{"0 2 5\n2 0 0\n7 2 0", "matrix", "0, 1, 2 | 0-1, 0-2, 2-1", "0, 2, 7 | 0-2, 7-2"},
	} {
		if _, _, err := Import("f", c.text, ImportOptions{}); err == nil || !strings.Contains(err.Error(), "f:1: ") || !strings.Contains(err.Error(), "to "+c.layout+" or to links") {
			t.Errorf("%q: %v", c.text, err)
		}
		for layout, want := range map[string]string{c.layout: c.with, "links": c.asLinks} {
			if g, _, err := Import("f", c.text, ImportOptions{Layout: layout}); err != nil {
				t.Errorf("%q as %s: %v", c.text, layout, err)
			} else if describe(g) != want {
				t.Errorf("%q as %s is %s", c.text, layout, describe(g))
			}
		}
	}
}

func TestColumn(t *testing.T) {
	for column, want := range map[string]string{"delay": " 200ms", "km": " 1ms", "cost": " cost=200", "bandwidth": " 200Mbps", "ignore": ""} {
		if g, _, err := Import("f", "a b 200", ImportOptions{Column: column}); err != nil || describe(g) != "a, b | a-b"+want {
			t.Errorf("%s: %v, %v", column, g, err)
		}
	}
	for _, text := range []string{"from,kind,w,to\na,x,200,b", "id,from,to,w\n1,a,b,200"} {
		if g, _, err := Import("f", text, ImportOptions{Column: "cost"}); err != nil || describe(g) != "a, b | a-b cost=200" {
			t.Errorf("%q: %v, %v", text, g, err)
		}
	}
	if g, _ := mustImport(t, "weights.intra", "A,+X1 B2 2.5"); describe(g) != "A,+X1, B2 | A,+X1-B2 cost=2.5" {
		t.Error(describe(g))
	}
}

func TestOtherTextIsNotRecognised(t *testing.T) {
	for _, text := range []string{
		"", "name: x\nseed: 1\n", "topolgy:\n  generator: tree\n", "topology:\n  nodes:\n    a: {}\n", "- a\n- b\n", "This is a letter.\nIt has two lines.\n",
		"topology:\n  nodes:\n    - name: graph [1]\n    - name: |\n        router\n", `{"topology": {"links": [{"from": "a", "to": "b"}]}}`,
		"topolgy:\n  links:\n    - {from: a, to: b}\n", "links: [from, to]", "<html><body>Not found</body></html>",
		"# endpoints:\ntopology:\n  file: x\n", "time,consumer,name\n0.5,r1,/a\n1,r2,/b\n", "{\n  \"nodes\": [\n    1, 2\n  ]\n}\n",
	} {
		if format := Recognise(text); format != "" {
			t.Errorf("%q is taken for %s", text, format)
		}
	}
}

func TestImportRefusals(t *testing.T) {
	for text, says := range map[string]string{
		" \n":                           "f: the file is empty",
		"hello there, this is a letter": "f:1: this reads as text",
		"Dear all,the lab is shut\nthank you,the staff":                            "f:1: this reads as text",
		"graph {\na -- b\nb -- ;\n}":                                               `f:3: found ";" where a name`,
		"graph {\na -- b [delay=\"-1ms\"]\n\n}":                                    "f:2: delay",
		"graph {\na -- b":                                                          "f:2: the file ends",
		"graph " + strings.Repeat("{", 1e5):                                        "nested deeper",
		"network x {\nconnections:\nfor i = 0..m { }\n}":                           `f:3: found "m"`,
		"NODES (\na ( 1 2 )":                                                       "ends inside NODES",
		"{\"nodes\": [{\"id\": 1}],\n\"links\": [{\"source\": 1, \"target\": 7}]}": `f:2: a link names the undeclared node "7"`,
		"{\"multigraph\": false, \"nodes\": [{\"id\": 1}]":                         "bad JSON",
		",A,X,C\nA,0,1,0\nB,1,0,1\nC,0,1,0":                                        "f:2: this looks like an adjacency matrix",
		"0 1 0 0\n1 0 1 0\n0 1 0 1":                                                "f:1: this looks like an adjacency matrix",
		"one two three":                                                            "known: GraphML",
		"[nodes]\na: _\nb: _\n[links]\na:c delay=1ms":                              `f:5: a link names the undeclared node "c"`,
		"[nodes]\nab: _\nAB: _\n[links]\nab:Ab":                                    `f:5: a link names the undeclared node "Ab"`,
		"[nodes]\na: _\na: _":                                                      `f:3: node "a" is declared twice`,
		"[nodes]\na: _\nb: _\n[links]\na:b delay=-1ms":                             `f:5: delay "-1ms" is negative`,
		"[nodes]\na: _\nb: _\n[links]\na:b loss=101":                               `f:5: loss "101" is too large`,
		"[nodes]\n[links]\n":                                                       "no node",
		"router\na\nb\nlink\na b fast":                                             `f:5: bandwidth "fast" is not a number`,
		"graph [\nnode [ id 1 ]\nnode [ id":                                        "f:3: the file ends inside a list",
		"graph [\nedge [ source 1 ]\n]":                                            "f:2: an edge lacks",
		"graph [" + strings.Repeat(" a [", 1e5):                                    "nested deeper",
		"<graphml>" + strings.Repeat("<a>", 1e5):                                   "nested deeper",
		"<graphml>\n<graph>\n<node id='1'>":                                        "f:3: bad XML",
		"a b\nb c\nc\nd e":                                                         `f:3: "c" is not a link`,
		"a\nb c\nc d\nd e":                                                         "",
		"from;to;delay\na;b;1,5\nb;c;1.000":                                        `f:3: "1.000" is ambiguous`,
		"from,delay,cost\na,1,2":                                                   "f:1: the header has no column",
		"from,to,delay\na,b,1,5":                                                   "f:2: the row has 4 fields",
		"from,to,delay\na,b,\"1,500\"":                                             `f:2: delay "1,500" is ambiguous`,
		"a b 5parsecs\nb c 1ms":                                                    `f:1: delay "5parsecs" has an unknown unit`,
		"topology:\n  links:\n  - endpoints: [a:1]":                                "f:3: a link needs two endpoints",
		"topology:\n  kinds:\n{{ range }}\n  a: b":                                 "template",
	} {
		_, notes, err := Import("f", text, ImportOptions{})
		if says == "" && !strings.Contains(fmt.Sprint(notes), "ignored the text") || says != "" && (!problem.Is(err) || !strings.Contains(err.Error(), says)) {
			t.Errorf("%.60q: got %v, %q; want %q", text, err, notes, says)
		}
	}
}

func TestFileCutShortIsNoted(t *testing.T) {
	for _, file := range []string{"campus.brite", "campus.alt", "campus.edges"} {
		text := strings.TrimSpace(read(t, filepath.Join("testdata", file)))
		if _, notes := mustImport(t, file, text[:strings.LastIndex(text, "\n")]); !strings.Contains(notes, "but the file has 1; is it complete?") {
			t.Errorf("%s: %s", file, notes)
		}
	}
}

func TestDOT(t *testing.T) {
	g, _ := mustImport(t, "f", `"say ""hi""",back\,2ms`)
	want := `graph "x" {
  "say \"hi\"";
  "back\\";
  "say \"hi\"" -- "back\\" [delay="2ms", label="2ms"];
}
`
	if got := string(g.DOT("x")); got != want {
		t.Errorf("got\n%s", got)
	}
}

// fuzz gives one format's reader any text, whether or not it would be recognised.
func fuzz(f *testing.F, name string) {
	for _, fixture := range fixtures {
		if text, err := os.ReadFile(filepath.Join("testdata", fixture.file)); err == nil && fixture.format == name {
			f.Add(string(text))
		}
	}
	reader := formats()[slices.IndexFunc(formats(), func(f format) bool { return f.name == name })]
	f.Fuzz(func(t *testing.T, text string) {
		Recognise(text)
		d := &draft{file: "f", index: map[string]int{}}
		reader.read(d, text)
		g, _, err := d.finish()
		if err != nil {
			if !problem.Is(err) {
				t.Fatal(err)
			}
			return
		}
		names, pairs := map[string]bool{"": true}, map[[2]int]bool{}
		for _, n := range g.Nodes {
			if names[n.Name] {
				t.Fatalf("the name %q is empty or repeated", n.Name)
			}
			names[n.Name] = true
		}
		for _, l := range g.Links {
			pair := [2]int{min(l.From, l.To), max(l.From, l.To)}
			if l.From == l.To || pairs[pair] || l.Delay != nil && *l.Delay < 0 || l.Cost != nil && *l.Cost <= 0 {
				t.Fatalf("bad link in %s", describe(g))
			}
			pairs[pair] = true
		}
		if back, _ := mustImport(t, "f", string(g.GraphML())); len(back.Nodes) != len(g.Nodes) || len(back.Links) != len(g.Links) {
			t.Fatalf("%s became %s", describe(g), describe(back))
		}
	})
}

func FuzzGraphML(f *testing.F)      { fuzz(f, "GraphML") }
func FuzzContainerlab(f *testing.F) { fuzz(f, "containerlab") }
func FuzzMiniNDN(f *testing.F)      { fuzz(f, "Mini-NDN") }
func FuzzGML(f *testing.F)          { fuzz(f, "GML") }
func FuzzBRITE(f *testing.F)        { fuzz(f, "BRITE") }
func FuzzGTITM(f *testing.F)        { fuzz(f, "GT-ITM") }
func FuzzNdnSIM(f *testing.F)       { fuzz(f, "ndnSIM") }
func FuzzCCH(f *testing.F)          { fuzz(f, "Rocketfuel map") }
func FuzzIntra(f *testing.F)        { fuzz(f, "Rocketfuel intra") }
func FuzzEdgeList(f *testing.F)     { fuzz(f, "edge list") }
func FuzzDOT(f *testing.F)          { fuzz(f, "DOT") }
func FuzzNED(f *testing.F)          { fuzz(f, "ccnSim") }
func FuzzSNDlib(f *testing.F)       { fuzz(f, "SNDlib") }
func FuzzSNDlibXML(f *testing.F)    { fuzz(f, "SNDlib XML") }
func FuzzREPETITA(f *testing.F)     { fuzz(f, "REPETITA") }
func FuzzNodeLink(f *testing.F)     { fuzz(f, "node-link JSON") }
func FuzzASHIIP(f *testing.F)       { fuzz(f, "aSHIIP") }
func FuzzKathara(f *testing.F)      { fuzz(f, "Kathara") }
func FuzzMatrix(f *testing.F)       { fuzz(f, "adjacency matrix") }
