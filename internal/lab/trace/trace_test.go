package trace

import (
	"fmt"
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

func attach(t *testing.T, lab *plan.Lab, text string, opts Options) (all []plan.Arrival, notes string) {
	t.Helper()
	said, err := Attach(lab, testenv.File(t, "t.csv", text), opts)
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
	const want = "[{0s 1 0 1} {1.5s 2 0 0} {2s 1 0 0}]"
	for _, text := range []string{
		"time,consumer,name\n0,a,x\n1.5,b,y\n2,a,y",
		"0,a,x\n1.5,b,y\n2,a,y\n",
		"0, A, x \n\n# pause\n1500 ms, \"b\", \"y\"\n2e0,a,y,,\n",
		"0 a x\n1.5 b y\n2 a y",
		"0\ta\tx y\n1,5\tb\ty\n2\ta\ty",
		"sep=;\nRequests of Monday;;\n;;\nTIME;Consumer;Name\n0;a;x\n1,500;b;y\n2;a;y",
		"Requests of Monday\n0,a,x\n1.5,b,y\n2,a,y",
		"size,URL,Time (ms),node\n9,\"http://e/?a,b\",0,a\n9,y,1500,b\n9,y,2_000,a",
		"time (ms) consumer name\n0 a x\n1500 b y\n2000 a y",
		",timestamp,client,id\n0,1700000000.25,a,7\n1,1700000001.75,b,8\n2,1700000002.25,a,8",
		"1700000000000,a,x\n1700000001500,b,y\n1700000002000,a,y",
		"2026-01-31T23:59:59Z,a,x\n2026-02-01T01:00:00.5+01:00,b,y\n2026-02-01T00:00:01Z,a,y",
		"time,consumer,name\n2026-01-31 10:00:00,a,x\ntime,consumer,name\n2026-01-31 10:00:01.5,b,y\n2026-01-31 10:00:02,a,y",
		"0,a,/lab/o/0\n1.5,b,/lab/o/100\n2,a,/lab/o/100", // past the catalog's end
		"0,a,/lab/o/1/seg=0\n0.1,a,/lab/o/1/seg=1\n1.5,b,ndn:/lab/o/0\n2,a,/lab/o/0",
	} {
		if got, _ := attach(t, star("a", "b"), text, Options{}); fmt.Sprint(got) != want {
			t.Errorf("%q gives %v", text, got)
		}
	}
}

func TestConsumerSpeltAnotherWay(t *testing.T) {
	if got, _ := attach(t, star("a", "Zürich HB"), "0,zu\u0308rich\u00a0hb,x", Options{}); fmt.Sprint(got) != "[{0s 2 0 0}]" {
		t.Error(got)
	}
}

func TestNamesChooseTheirCatalog(t *testing.T) {
	lab := star("a", "b")
	got, notes := attach(t, lab, "0,o,/web/100%\n2,a,/lab/o/42\n4,a,/web/b\n6,a,/web/b", Options{Speed: 2})
	if fmt.Sprint(got) != "[{0s 0 1 1} {1s 1 0 42} {2s 1 1 0} {3s 1 1 0}]" || lab.Catalogs[0].Objects != 100 || lab.Catalogs[1].Objects != 2 {
		t.Errorf("got %v with catalogs %v", got, lab.Catalogs)
	}
	if !strings.Contains(notes, "its 2 names") || len(lab.Routers[0].Consumers) != 1 {
		t.Errorf("notes %q, and the origin has the consumers %v", notes, lab.Routers[0].Consumers)
	}
}

func TestListIsTimedByTheConsumers(t *testing.T) {
	poisson := slices.DeleteFunc(arrivals(t, star("a", "b")), func(a plan.Arrival) bool { return a.Catalog != 0 })
	for _, text := range []string{"x\ny\ny\n", "name\nx\ny\ny", "7\n8\n8", "a film\n\"b film\"\nb film ", "name\nx,1\ny,2\ny,2", "/a,b\n/c\n/c", "id\n7\n8\n8", "url;size\nx;1\ny;1\ny;2"} {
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
	got, _ := attach(t, star("a", "b"), text.String(), Options{Spread: true})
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
		"2,a,x\n1,a,x":                   ":2: the time \"1\" is before",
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
		"11,a,x\n12,a,x":                 "no request falls in the measured time",
		"x\n" + strings.Repeat("y", 1e5): ":2: the line is longer",
	} {
		lab := star("a", "b")
		if _, err := Attach(lab, testenv.File(t, "t.csv", text), Options{}); !problem.Is(err) || !strings.Contains(err.Error(), says) || lab.Trace != nil {
			t.Errorf("%.40q: got %v; want %q", text, err, says)
		}
	}
}

func TestFileThatChangesIsNotReplayed(t *testing.T) {
	lab, path := star("a", "b"), testenv.File(t, "t.csv", "0,a,x\n1,a,x")
	if _, err := Attach(lab, path, Options{}); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte("0,a,x"), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := Write(&strings.Builder{}, lab); err == nil || !strings.Contains(err.Error(), "changed") {
		t.Errorf("got %v", err)
	}
	if _, err := Attach(lab, path, Options{}); err != nil || len(arrivals(t, lab)) != 1 {
		t.Errorf("the new content was not checked afresh: %v", err)
	}
}

func FuzzAttach(f *testing.F) {
	for _, text := range []string{"time,consumer,name\n0,a,/lab/o/1/seg=1\n1.5,b,y", "x\ny", "url;time_ms\nx;1,5", "2026-01-31T23:59:59Z a x"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lab := star("a", "b")
		if _, err := Attach(lab, testenv.File(t, "t.csv", text), Options{}); err != nil {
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
