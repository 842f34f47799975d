package lab

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// refused requires one fault for each of want, in order: a place, then words that it holds.
func refused(t *testing.T, text string, opts Options, want ...string) {
	t.Helper()
	_, err := Parse("a.yaml", []byte(text), opts)
	if !problem.Is(err) {
		t.Errorf("got %v for\n%.300s", err, text)
		return
	}
	lines := strings.Split(err.Error(), "\n")
	ok := len(lines) == len(want)
	for i := 0; ok && i < len(want); i++ {
		place, words, _ := strings.Cut(want[i], " | ")
		ok = strings.HasPrefix(lines[i], place+": ") && strings.Contains(lines[i], words) && strings.Contains(lines[i], "; ")
	}
	if !ok {
		t.Errorf("for\n%.300s\nwant %q, got\n%.2000v", text, want, err)
	}
}

func TestEachFault(t *testing.T) {
	for text, words := range map[string]string{
		"cahce: {}":                      `did you mean "cache"`,
		"links: []":                      "indent it under topology",
		"cache: {forwarding: flood}":     "key of the lab itself",
		"cache: {size:5}":                "a space after it",
		"cache: 5":                       "not a map",
		"topology: {}":                   "twice, first on line 1",
		"seed: -1":                       "no seed",
		"repeat: 0":                      "from 1 to",
		"cache: {size: }":                "has no value",
		"cache: {size: [1, 2]}":          "under sweep",
		"cache: {size: 1.5}":             "whole",
		"cache: {size: 5k}":              "100MB",
		"cache: {size: 0.01%}":           "holds 0 chunks",
		"cache: {size: 100B}":            "holds 0 chunks",
		"cache: {size: 101%}":            "to 100%",
		"cache: {sizing: degre}":         `did you mean "degree"`,
		"cache: {placement: lcee}":       `did you mean "lce"`,
		"cache: {placement: lru}":        "it is a replacement",
		"cache: {placement: [lce, lcd]}": "under sweep",
		"cache: {placement: {gain: 1}}":  "has no name",
		"cache: {placement: {name: t-planned, gian: 1}}":   `did you mean "gain"`,
		"cache: {placement: {name: t-planned, gain: 2}}":   "from 0 to 1",
		"cache: {placement: {name: t-planned, topK: 8}}":   "t-planned cannot run this lab: too many",
		"cache: {placement: {name: t-planned, period: 1}}": "no unit",
		"cache: {placement: t-evicts, sharing: fixed}":     "a replacement for each catalog",
		"cache: {sharing: {name: fixed, weights: [1, 2]}}": "2 weights for 1 catalogs",
		"cache: {sharing: {name: fixed, weights: [0]}}":    "out of range",
		"catalogs: []":                                                   "0 catalogs",
		"catalogs: [{rate: -1}]":                                         "from 0 to",
		"catalogs: [{rate: .nan}]":                                       "rate",
		"catalogs: [{rate: 1e99}]":                                       "out of range",
		"catalogs: [{rate: 1, totalRate: 2}]":                            "both rate and totalRate",
		"catalogs: [{objects: 1e12}]":                                    "to 100000000",
		"catalogs: [{prefix: video}]":                                    "start with /",
		"catalogs: [{prefix: /}]":                                        "empty",
		"catalogs: [{prefix: /localhost/x}]":                             "does not route",
		"catalogs: [/a/b, /a]":                                           "overlaps",
		"catalogs: [{}, {}]":                                             "overlaps",
		"catalogs: [{chunkSize: 8000}]":                                  "to 6400",
		"catalogs: [{chunkSize: 6400}]":                                  "at most 6374",
		"catalogs: [/" + strings.Repeat("x", 3000) + "]":                 "shorten the prefix",
		"catalogs: [{chunks: {min: 3, max: 2}}]":                         "no range",
		"catalogs: [{objectSize: 1GB, chunkSize: 1}]":                    "more than 1000000 chunks",
		"catalogs: [{lifetime: 1.5ms}]":                                  "whole number of milliseconds",
		"catalogs: [{popularity: {alpha: 0,8}}]":                         "decimal point",
		"catalogs: [{popularity: {kind: uniform, q: 1}}]":                "no parameter",
		"catalogs: [{origins: [r9]}]":                                    `unknown node "r9"`,
		"catalogs: [{origins: [r1, r1]}]":                                "twice",
		"catalogs: [{consumers: []}]":                                    "names no node",
		"catalogs: [{consumers: x*}]":                                    "no node matches",
		"catalogs: [{consumers: [*]}]":                                   "in quotes",
		"catalogs: [{consumers: {random: 3}}]":                           "3 of 2",
		"catalogs: [{consumers: {count: 3}}]":                            "no rule",
		"catalogs: [{rates: {r2: 1}}]":                                   "not among the catalog's consumers",
		"catalogs: [{regions: [{consumers: r3}, {consumers: all}]}]":     "region 0 already",
		"events: [{link: [r1, r2], down: true}]":                         "has no at",
		"events: [{at: 1s}]":                                             "changes nothing",
		"events: [{at: 1s, link: [r1, r2]}]":                             "changes nothing",
		"events: [{at: 1s, link: [r1, r3], down: true}]":                 "no link joins",
		"events: [{at: 1s, link: r1, down: true}]":                       "two nodes",
		"events: [{at: 1s, node: r1, down: maybe}]":                      "true or false",
		"events: [{at: 1s, node: r1, down: false}]":                      "has not stopped",
		"events: [{at: 1s, node: r1, delay: 1s}]":                        "takes no delay",
		"events: [{at: 1s, catalog: /lob, rate: 1}]":                     `did you mean "/lab"`,
		"events: [{at: 1s, crowd: {objects: [1000], rate: 1, for: 1s}}]": "beyond",
		"run: {duration: 0s}":                                            "from 1ms",
		"run: {warmup: 10}":                                              "no unit",
		"run: {warmup: 999999h}":                                         "out of range",
		"trace: absent.csv":                                              "absent.csv",
		"sweep: {cache.sise: [1]}":                                       `did you mean "size"`,
		"sweep: {cache.size: []}":                                        "0 values",
		"sweep: {cache.size: [1, 1.0]}":                                  "twice",
		"sweep: {cache: {size: [1, 2]}}":                                 "dotted key",
		"sweep: {cache.size: [1, -1]}":                                   "(with cache.size=-1)",
		"sweep: {repeat: [1, 2]}":                                        "cannot be swept",
		"sweep: {schemes: [lce, lur]}":                                   "unknown placement, forwarding or replacement",
		"name: !x y":                                                     "YAML tag",
		`name: "a\nb"`:                                                   "control character",
		"---\nseed: 2":                                                   "second YAML document",
		"x-a: &a [*a]":                                                   "its own anchor",
		"seed: *nowhere":                                                 "unknown anchor",
		"seed: 1: 2":                                                     "not valid YAML",
	} {
		refused(t, line3+text, Options{}, "a.yaml:2 | "+words)
	}
	refused(t, line3+"forwarding: t-places\ncache: {placement: lcd}", Options{}, "a.yaml:3 | lcd cannot run with the forwarding t-places")
	refused(t, line3+"forwarding: flood\ncache: {placement: t-leads}", Options{}, "a.yaml:2 | flood cannot run with the placement t-leads")
}

func TestFaultsOfTopology(t *testing.T) {
	for text, words := range map[string]string{
		"{}":                                  "no nodes",
		"{generater: tree}":                   `did you mean "generator"`,
		"{generator: tre}":                    `did you mean "tree"`,
		"{generator: {kind: line, depth: 2}}": `no parameter "depth"`,
		"{generator: {type: line}}":           "kind",
		"{generator: {kind: tree, depth: 18, fanout: 100}}": "limit",
		"{generator: line, file: x}":                        "both",
		"{file: absent.gml}":                                "absent.gml",
		"{generator: line, nodes: [r01]}":                   `did you mean "r1"`,
		"{nodes: [a, a]}":                                   "duplicate",
		"{nodes: [a, {cache: {size: 1}}]}":                  "has no name",
		"{nodes: [" + strings.Repeat("n", 300) + "]}":       "255 bytes",
		"{nodes: [{name: a, position: [1]}]}":               "[x, y]",
		"{nodes: [a, b]}":                                   `"b" has no path to its origin "a"`,
		"{nodes: [a, b], links: [{from: a, to: B}]}":        `did you mean "b"`,
		"{links: [{from: a, to: a}]}":                       "to itself",
		"{links: [{from: a}]}":                              "has no to",
		"{links: [{from: a, to: b}, {from: b, to: a}]}":     "duplicate",
		"{links: [{from: a, to: b, delay: 10}]}":            "no unit",
		"{links: [{from: a, to: b, delay: -1ms}]}":          "out of range",
		"{links: [{from: a, to: b, loss: 5}]}":              "to 100%",
		"{links: [{from: a, to: b, cost: 0}]}":              "out of range",
		"{links: [{from: a, to: b, bandwidth: 0}]}":         "or unlimited",
		"{links: [{from: a, to: b, down: true}]}":           "no path",
	} {
		refused(t, "# a lab\ntopology: "+text, Options{}, "a.yaml:2 | "+words)
	}
}

func TestFaultsOfTheWholeFile(t *testing.T) {
	refused(t, "", Options{}, "a.yaml | empty")
	refused(t, "# nothing\n\n", Options{}, "a.yaml | empty")
	refused(t, "[1, 2]", Options{}, "a.yaml:1 | neither a lab nor a topology")
	refused(t, "seed: 1", Options{}, "a.yaml:1 | has no topology")
	refused(t, line3+"cache:\n  size: 1\n placement: lce\n", Options{}, "a.yaml:4 | not valid YAML")
	refused(t, line3+"seed: 1\ncache: {size: 1\nrun: {}\n", Options{}, "a.yaml:3 | close the {")
}

func TestAllFaultsAtOnce(t *testing.T) {
	refused(t, `topology:
  nodes: [a, b, a]
  links:
    - {from: a, to: b, delay: 10}
    - {from: b, to: c}
cache:
  placement: lcx
  sise: 3
catalogs:
  - rate: -5
    consumers: [z]
events:
  - {at: 1s, node: y, down: true}
sweep: {seed: [1, 2], run.warmup: [1s, 2s]}
`, Options{Set: []string{"run.duration=x"}}, "--set run.duration=x | duration", "a.yaml:2 | duplicate", "a.yaml:4 | no unit", `a.yaml:5 | "c"`,
		"a.yaml:7 | lcx", "a.yaml:8 | sise", "a.yaml:10 | -5", `a.yaml:11 | "z"`, `a.yaml:13 | "y"`)
}

func TestFaultsNameTheFlag(t *testing.T) {
	for set, words := range map[string]string{
		"cache.size":             "no =",
		"cache.sise=1":           `did you mean "size"`,
		"cache.size=-1":          "out of range",
		"cache.size.x=1":         "single value",
		"catalogs.rate=1":        "catalogs.0",
		"catalogs.1.rate=1":      "no entry 1",
		"catalogs.0.rate=1,5":    "--sweep",
		"cache.placement.p=1":    `lce has no parameter "p"`,
		"cache.placement={name:": "not valid YAML",
		"sweep.seed=1":           "--sweep",
	} {
		refused(t, line3, Options{Set: []string{set}}, "--set "+set+" | "+words)
	}
	refused(t, line3, Options{Sweep: []string{"cache.placement=lce,lcx"}}, "--sweep cache.placement=lce,lcx | lcx")
	refused(t, line3, Options{Sweep: []string{"seed=1", "seed=2"}}, "--sweep seed=2 | twice")
	refused(t, line3, Options{Sweep: []string{"seed=1,2"}, Repeat: 2}, "--sweep seed=1,2 | seed 2 twice")
	refused(t, line3, Options{Repeat: -1}, "--repeat | from 1")
}

func TestLimits(t *testing.T) {
	bomb := "x-0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := range byte(9) {
		bomb += "x-" + string('1'+i) + ": &a" + string('1'+i) + " [" + strings.Repeat("*a"+string('0'+i)+", ", 10) + "]\n"
	}
	refused(t, bomb, Options{}, "a.yaml:6 | aliases stand for more than")
	refused(t, "x-a: "+strings.Repeat("[", 40)+strings.Repeat("]", 40), Options{}, "a.yaml:1 | nested")
	refused(t, "x-a: "+strings.Repeat("[", 100_000), Options{}, "a.yaml:1 | depth")
	refused(t, "x-a: ["+strings.Repeat(",", syntax.MaxValues), Options{}, "a.yaml | values")
	ten := "=1,2,3,4,5,6,7,8,9,10"
	wide := []string{"cache.size" + ten, "catalogs.0.rate" + ten, "catalogs.0.window" + ten, "catalogs.0.retries" + ten}
	refused(t, line3, Options{Sweep: wide, Repeat: 11}, "--repeat | 110000 runs")
	refused(t, line3, Options{Sweep: append(wide, "catalogs.0.chunks=1,2")}, "--sweep catalogs.0.chunks=1,2 | combinations")
	refused(t, "topology: {generator: {kind: ring, nodes: 5000}}\ncatalogs: [{origins: all}]", Options{}, "a.yaml:2 | routes")

	_, err := Parse("a.yaml", []byte(line3+"events: ["+strings.Repeat("{x: 1},\n", 1000)+"]"), Options{})
	same(t, "faults listed", strings.Count(err.Error(), "\n"), syntax.MaxFaults)
}

// A lab file has these ranges as text.
func TestLinksHaveTheRangesOfThePlan(t *testing.T) {
	for key, texts := range map[string][2]string{
		"delay": {plan.MaxDelay.String(), (plan.MaxDelay + 1).String()}, "queue": {fmt.Sprint(plan.MaxQueue), fmt.Sprint(plan.MaxQueue + 1)},
		"bandwidth": {fmt.Sprint(plan.MaxBandwidth, "bps"), fmt.Sprint(plan.MaxBandwidth+1, "bps")},
	} {
		for i, text := range texts {
			_, err := Parse("a.yaml", []byte("topology: {generator: line}"), Options{Set: []string{"topology.link." + key + "=" + text}})
			if (err != nil) != (i == 1) {
				t.Errorf("the %s %s gives %v", key, text, err)
			}
		}
	}
}
