package live_test

import (
	"encoding/json"
	"fmt"
	"net"
	"net/url"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func freePort(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer listener.Close()
	return fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)
}

// hasData reports whether a query gives at least one number.
func hasData(prometheus, query string) bool {
	var answer struct {
		Data struct {
			Result []struct{ Value [2]json.RawMessage }
		}
	}
	if json.Unmarshal([]byte(fetch(prometheus+"/api/v1/query?query="+url.QueryEscape(query))), &answer) != nil {
		return false
	}
	return slices.ContainsFunc(answer.Data.Result, func(r struct{ Value [2]json.RawMessage }) bool { return string(r.Value[1]) != `"NaN"` })
}

// dashboardQueries lists those of the panels and of the variables.
func dashboardQueries(t *testing.T) (queries []string) {
	t.Helper()
	labelValues := regexp.MustCompile(`^label_values\((.*), (\w+)\)$`)
	for _, name := range []string{"overview.json", "router.json"} {
		var dashboard struct {
			Templating struct {
				List []struct{ Type, Query string }
			}
			Panels []struct{ Targets []struct{ Expr string } }
		}
		check(t, json.Unmarshal([]byte(read(t, filepath.Join(testenv.Root(t), "dashboards", name))), &dashboard))
		for _, variable := range dashboard.Templating.List {
			if variable.Type == "query" {
				queries = append(queries, labelValues.ReplaceAllString(variable.Query, `count by ($2) ($1)`))
			}
		}
		for _, panel := range dashboard.Panels {
			for _, target := range panel.Targets {
				queries = append(queries, target.Expr)
			}
		}
	}
	if len(queries) < 40 {
		t.Fatalf("only %d queries were found", len(queries))
	}
	return queries
}

func TestMetricsAndDashboards(t *testing.T) {
	t.Parallel()
	promtool, prometheus := testenv.Tool(t, "promtool"), testenv.Tool(t, "prometheus")
	l := up(t, "netns", square+"cache: {placement: hotrr}\n")

	config := read(t, filepath.Join(testenv.Root(t), "dashboards", "prometheus.yml"))
	config = strings.NewReplacer("ndnlab:8363", strings.TrimPrefix(l.URL, "http://"), "5s", "1s").Replace(config)
	address := "127.0.0.1:" + freePort(t)
	server := exec.Command(prometheus, "--config.file", testenv.File(t, "prometheus.yml", config), "--storage.tsdb.path", t.TempDir(), "--web.listen-address", address)
	check(t, server.Start())
	t.Cleanup(func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	})
	fill := strings.NewReplacer("$lab", l.Name, "$node", "edge", "$__rate_interval", "1m")
	for _, query := range dashboardQueries(t) {
		until(t, query, func() bool { return hasData("http://"+address, fill.Replace(query)) })
	}
	if !hasData("http://"+address, `max(resets(label_replace({__name__=~"ndnlab_.*_(total|bucket|count)"}, "metric", "$1", "__name__", "(.*)")[1m:100ms])) == 0`) {
		t.Error("a counter fell")
	}

	metrics := fetch(l.URL + "/metrics")
	lint := exec.Command(promtool, "check", "metrics")
	lint.Stdin = strings.NewReader(metrics)
	if out, err := lint.CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("promtool: %v\n%s", err, out)
	}
	manual := read(t, filepath.Join(testenv.Root(t), "docs", "monitoring.md"))
	for _, match := range regexp.MustCompile(`(?m)^# TYPE (\w+)`).FindAllStringSubmatch(metrics, -1) {
		if !strings.Contains(manual, "`"+match[1]+"`") {
			t.Errorf("docs/monitoring.md lacks %s", match[1])
		}
	}
}
