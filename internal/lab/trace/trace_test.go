package trace

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/traffic"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// star has the origin o, two consumers, and a router that is cut off.
func star(first, second string) *plan.Lab {
	lab := &plan.Lab{Run: plan.Run{Seed: 1, Duration: 10 * time.Second}, Links: []plan.Link{{To: 1}, {To: 2}}}
	for i, name := range []string{"o", first, second, "island"} {
		lab.Routers = append(lab.Routers, plan.Router{ID: i, Name: name})
	}
	for i, text := range []string{"/lab", "/web"} {
		prefix, _ := ndn.ParseName(text)
		origin, _ := ndn.ParseName(text + "/o")
		lab.Catalogs = append(lab.Catalogs, plan.Catalog{Prefix: prefix, Objects: 100, Alpha: 0.8, ChunkSize: 10, MinBytes: 20, Origins: []plan.Origin{{Prefix: origin}}})
		for router := 1; router <= 2; router++ {
			r := &lab.Routers[router]
			r.Consumers = append(r.Consumers, plan.Consumer{Catalog: i, Stream: uint64(2*i + router), Phases: []plan.Phase{{Rate: 20}}})
		}
	}
	return lab
}

func arrivals(t *testing.T, lab *plan.Lab) (all []plan.Arrival) {
	t.Helper()
	for a, err := range traffic.Arrivals(lab) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, a)
	}
	return all
}

func attachFile(lab *plan.Lab, path string, source Source, opts Options) ([]string, error) {
	source.Parts = append(source.Parts, Part{Path: path})
	read, err := Read(source, lab, nil)
	if err != nil {
		return nil, err
	}
	notes, err := read.Attach(lab, opts)
	return slices.Concat(read.Notes, notes), err
}

func attach(t *testing.T, lab *plan.Lab, text string, opts Options) (all []plan.Arrival, notes string) {
	t.Helper()
	said, err := attachFile(lab, testenv.File(t, "t.csv", text), Source{}, opts)
	if err != nil {
		t.Errorf("%q: %v", text, err)
		return nil, ""
	}
	return arrivals(t, lab), strings.Join(said, "\n")
}

func TestReplayIsExact(t *testing.T) {
	for _, names := range [][2]string{{"a", "A"}, {"=1+1", "'=1+1"}, {`New "York", NY`, "北京;x"}, {"#1", "007"}, {"name", "time"}} {
		lab := star(names[0], names[1])
		var text strings.Builder
		if err := Write(&text, lab); err != nil || strings.Contains(text.String(), ",=") {
			t.Fatal(err, text.String()[:200])
		}
		want := arrivals(t, lab)
		lab.Seed++
		if got, notes := attach(t, lab, text.String(), Options{}); len(want) < 500 || !slices.Equal(got, want) || notes != "" {
			t.Errorf("%q: %d requests became %d others; notes %q", names, len(want), len(got), notes)
		}
	}
}

func TestLayouts(t *testing.T) {
	const want = "[{0s 1 0 1 0} {1.5s 2 0 0 0} {2s 1 0 0 0}]"
	for _, text := range []string{
		"time,consumer,name\n0,a,x\n1.5,b,y\n2,a,y",
		"0,a,x\n1.5,b,y\n2,a,y\n",
		"0, A, x \n\n# pause\n1500 ms, \"b\", \"y\"\n2e0,a,y,,\n",
		"0 a x\n1.5 b y\n2 a y",
		"0\ta\tx y\n1,5\tb\ty\n2\ta\ty",
		"sep=;\nRequests of Monday;;\n;;\nTIME;Consumer;Name\n0;a;x\n1,500;b;y\n2;a;y",
		"Requests of Monday\n0,a,x\n1.5,b,y\n2,a,y",
		"weight,URL,Time (ms),node\n9,\"http://e/?a,b\",0,a\n9,y,1500,b\n9,y,2_000,a",
		"time (ms) consumer name\n0 a x\n1500 b y\n2000 a y",
		",timestamp,client,id\n0,1700000000.25,a,7\n1,1700000001.75,b,8\n2,1700000002.25,a,8",
		"1700000000000,a,x\n1700000001500,b,y\n1700000002000,a,y",
		"2026-01-31T23:59:59Z,a,x\n2026-02-01T01:00:00.5+01:00,b,y\n2026-02-01T00:00:01Z,a,y",
		"time,consumer,name\n2026-01-31 10:00:00,a,x\ntime,consumer,name\n2026-01-31 10:00:01.5,b,y\n2026-01-31 10:00:02,a,y",
		"2,a,y\n0,a,x\n1.5,b,y",
		"100,a,x\n101.5,b,y\n102,a,y",
		"0,a,/lab/o/0\n1.5,b,/lab/o/100\n2,a,/lab/o/100", // past the catalog's end
		"0,a,/lab/o/1/seg=0\n0.1,a,/lab/o/1/seg=1\n1.5,b,ndn:/lab/o/0\n2,a,/lab/o/0",
	} {
		if got, _ := attach(t, star("a", "b"), text, Options{}); fmt.Sprint(got) != want {
			t.Errorf("%q gives %v", text, got)
		}
	}
}

func TestConsumerSpeltAnotherWay(t *testing.T) {
	if got, _ := attach(t, star("a", "Zürich HB"), "0,zu\u0308rich\u00a0hb,x", Options{}); fmt.Sprint(got) != "[{0s 2 0 0 0}]" {
		t.Error(got)
	}
}

func TestNamesChooseTheirCatalog(t *testing.T) {
	lab := star("a", "b")
	got, notes := attach(t, lab, "0,o,/web/100%\n2,a,/lab/o/42\n4,a,/web/b\n6,a,/web/b", Options{Speed: 2})
	if fmt.Sprint(got) != "[{0s 0 1 1 0} {1s 1 0 42 0} {2s 1 1 0 0} {3s 1 1 0 0}]" || lab.Catalogs[0].Objects != 100 || lab.Catalogs[1].Objects != 2 {
		t.Errorf("got %v with catalogs %v", got, lab.Catalogs)
	}
	if !strings.Contains(notes, "its 2 names") || len(lab.Routers[0].Consumers) != 1 {
		t.Errorf("notes %q, and the origin has the consumers %v", notes, lab.Routers[0].Consumers)
	}
}

func TestListIsTimedByTheConsumers(t *testing.T) {
	poisson := slices.DeleteFunc(arrivals(t, star("a", "b")), func(a plan.Arrival) bool { return a.Catalog != 0 })
	for _, text := range []string{"x\ny\ny\n", "name\nx\ny\ny", "7\n8\n8", "a film\n\"b film\"\nb film ", "name\nx,1\ny,2\ny,2", "/a,b\n/c\n/c", "id\n7\n8\n8", "url;weight\nx;1\ny;1\ny;2"} {
		want := slices.Clone(poisson[:3])
		want[0].Object, want[1].Object, want[2].Object = 1, 0, 0
		if got, notes := attach(t, star("a", "b"), text, Options{}); !slices.Equal(got, want) || !strings.Contains(notes, "runs out") {
			t.Errorf("%q gives %v, %q; want %v", text, got, notes, want)
		}
	}
	if got, notes := attach(t, star("a", "b"), strings.Repeat("x\n", 1000), Options{}); len(got) != len(poisson) || !strings.Contains(notes, "ends before the list") {
		t.Errorf("%d requests, notes %q; want %d", len(got), notes, len(poisson))
	}
}

func TestListFollowsALaterSeed(t *testing.T) {
	lab := star("a", "b")
	first, _ := attach(t, lab, "x\ny\n", Options{})
	if lab.Seed++; slices.Equal(arrivals(t, lab), first) {
		t.Error("another seed gave the same times")
	}
}

func TestClientsAreSpread(t *testing.T) {
	var text strings.Builder
	for i := range 200 {
		fmt.Fprintf(&text, "%d,10.0.0.%d,x\n", i/20, i%100)
	}
	lab := star("a", "b")
	_, err := attachFile(lab, testenv.File(t, "t.csv", text.String()), Source{Consumers: "spread"}, Options{})
	testenv.Must(t, err)
	got := arrivals(t, lab)
	var counts [4]int
	for i, a := range got[:100] {
		if counts[a.Router]++; got[i+100].Router != a.Router {
			t.Fatalf("client %d moved", i)
		}
	}
	if counts[1] < 35 || counts[2] < 35 || counts[1]+counts[2] != 100 {
		t.Errorf("clients by router: %v", counts)
	}
}

func TestRefusals(t *testing.T) {
	for text, says := range map[string]string{
		"":                               "no requests",
		"time,consumer,name\n":           "no requests",
		"0,a,x\n1,c,x":                   `:2: the consumer "c" is not a node`,
		"0,island,x":                     ":1: the consumer \"island\" has no path",
		"-1,a,x":                         ":1: the time \"-1\" is negative",
		"0,a,x\n1,a,x\nsoon,a,x":         `:3: the time "soon" is not a number`,
		"time,consumer,name\nsoon,a,x":   `:2: the time "soon" is not a number`,
		"time,consumer\n0,a\n1,b":        ":1: no heading says",
		"0,a,x\n#DIV/0!,a,x":             `:2: the time "#DIV/0!" is not a number`,
		"0,a,x\n1,a":                     ":2: the row has no name",
		"0,a,x\n1,5,a,x":                 ":2: the row has 4 fields",
		"0,a,x,200\n1,a,x,404":           "no header",
		"when,who,what\nx,a,0\ny,a,1":    "no header",
		"01/02/2026 10:00:00,a,x":        "two ways",
		"7,x\n3,y\n9,x\n1,z":             "no header",
		"x\n" + strings.Repeat("y", 1e5): ":2: the line is longer",
	} {
		lab := star("a", "b")
		if _, err := attachFile(lab, testenv.File(t, "t.csv", text), Source{}, Options{}); !problem.Is(err) || !strings.Contains(err.Error(), says) || lab.Trace != nil {
			t.Errorf("%.40q: got %v; want %q", text, err, says)
		}
	}
}

func TestFileThatChangesIsReadAgain(t *testing.T) {
	path := testenv.File(t, "t.csv", "0,a,x\n1,a,x")
	before, after := star("a", "b"), star("a", "b")
	_, err := attachFile(before, path, Source{}, Options{})
	testenv.Must(t, errors.Join(err, os.WriteFile(path, []byte("0,a,x"), 0o644)))
	_, err = attachFile(after, path, Source{}, Options{})
	if err != nil || len(arrivals(t, before)) != 2 || len(arrivals(t, after)) != 1 {
		t.Errorf("%v, then %v: %v", arrivals(t, before), arrivals(t, after), err)
	}
}

func TestWholeSecondsAreSpread(t *testing.T) {
	got, _ := attach(t, star("a", "b"), "time,name,count\n0,x,3\n0,y,1\n2,x,2", Options{})
	var times []time.Duration
	for _, a := range got {
		times = append(times, a.At)
	}
	if fmt.Sprint(times) != "[0s 250ms 500ms 750ms 2s 2.5s]" {
		t.Error(times)
	}
}

func TestWarmupOfACountEndsBetweenTies(t *testing.T) {
	for want, opts := range []Options{{}, {WarmupRequests: 1}, {WarmupShare: 0.4}, {WarmupRequests: 3}, {WarmupShare: 0.8, Timing: Poisson}} {
		lab := star("a", "b")
		lab.Warmup, lab.Duration = plan.Unsettled, 0
		got, _ := attach(t, lab, "0,a,x\n0,a,y\n0,a,z\n1,a,x\n1,a,y", opts)
		if first := slices.IndexFunc(got, func(a plan.Arrival) bool { return lab.Measures(a.At) }); first != want || len(got) != 5 {
			t.Errorf("%+v: the warm-up of %v has %d of %v", opts, lab.Warmup, first, got)
		}
	}
}

func TestSortIsStableAcrossRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var (
		spooled rows
		want    []row
	)
	for i := range uint32(300_000) { // enough for a file
		r := row{at: time.Duration(rng.IntN(50)) * time.Hour, name: i, size: rng.Uint32(), who: i % 300, count: 1 + i%3}
		want = append(want, r)
		spooled.add(r)
	}
	slices.SortStableFunc(want, func(a, b row) int { return cmp.Compare(a.at, b.at) })
	sorted, err := spooled.sorted(7000)
	testenv.Must(t, err)
	var got []row
	for c := sorted.cursor(); c.next(); {
		got = append(got, c.row)
	}
	if spooled.file == nil || !slices.Equal(got, want) {
		t.Errorf("%d rows, which differ, or no file", len(got))
	}
}

func TestNamesComeBack(t *testing.T) {
	var all texts
	name := func(i int) string { return strings.Repeat("n", i%97*(1+i%13)*(1+i%3)) + fmt.Sprint(i) }
	for i := range 5000 {
		all.add(name(i))
	}
	for i := range 5000 {
		if got := all.at(i); got != name(i) || all.file == nil {
			t.Fatalf("name %d is %q", i, got)
		}
	}
}

func TestDepthsAreThoseOfAList(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for names := 1; names < 40; names++ {
		var order []uint32
		for s, left := newStack(names), 500; left > 0; left-- {
			name := rng.Uint32N(uint32(names))
			if got, want := s.use(name), slices.Index(order, name)+1; got != want {
				t.Fatalf("of %d names, one is at depth %d and not %d", names, got, want)
			}
			order = slices.Insert(slices.DeleteFunc(order, func(n uint32) bool { return n == name }), 0, name)
		}
	}
}

func TestZipfIsRecovered(t *testing.T) {
	for _, alpha := range []float64{0.6, 0.8, 1.2} {
		lab := star("a", "b")
		lab.Duration, lab.Catalogs[0].Objects, lab.Catalogs[0].Alpha = 2500*time.Second, 10000, alpha
		counts := make([]uint32, 10000)
		for _, a := range arrivals(t, lab) {
			counts[a.Object] += uint32(1 - a.Catalog)
		}
		slices.SortFunc(counts, func(a, b uint32) int { return cmp.Compare(b, a) })
		if got := fitZipf(counts); math.Abs(got-alpha) > 0.03 {
			t.Errorf("%v is fitted as %v", alpha, got)
		}
	}
}

func FuzzAttach(f *testing.F) {
	for _, text := range []string{"time,consumer,name\n0,a,/lab/o/1/seg=1\n1.5,b,y", "x\ny", "url;time_ms\nx;1,5", "2026-01-31T23:59:59Z a x"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lab := star("a", "b")
		if _, err := attachFile(lab, testenv.File(t, "t.csv", text), Source{}, Options{}); err != nil {
			if !problem.Is(err) {
				t.Fatal(err)
			}
			return
		}
		var last time.Duration
		for _, a := range arrivals(t, lab) {
			if a.At < last || a.Object < 0 || a.Object >= lab.Catalogs[a.Catalog].Objects || a.Router > 2 {
				t.Fatalf("%v after %v", a, last)
			}
			last = a.At
		}
	})
}
