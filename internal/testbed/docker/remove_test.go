package docker

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

func TestAContainerThatIsOnlyListedIsNoLeftover(t *testing.T) {
	engine := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case strings.HasSuffix(r.URL.Path, "/containers/json"):
			fmt.Fprintf(w, `[{"Id": "6b48", "State": "removing", "Labels": {%q: "tree"}}]`, LabelLab)
		case strings.Contains(r.URL.Path, "/containers/"):
			http.Error(w, "No such container", http.StatusNotFound)
		default:
			fmt.Fprint(w, "{}")
		}
	}))
	defer engine.Close()
	t.Setenv("DOCKER_HOST", "tcp://"+engine.Listener.Addr().String())
	if labs, err := New().List(t.Context()); err != nil || len(labs) > 0 {
		t.Errorf("listed %v, %v", labs, err)
	}
	if err := New().Remove(t.Context(), runtime.Found{Name: "tree"}); err != nil {
		t.Error(err)
	}
}
