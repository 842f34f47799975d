package live_test

import (
	"archive/tar"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// imageOf makes an image that runs a program of this machine.
func imageOf(t *testing.T, program string, folders ...string) string {
	t.Helper()
	libraries, _ := exec.Command("ldd", program).Output() // it fails for a static program
	var root bytes.Buffer
	archive := tar.NewWriter(&root)
	for _, path := range append(regexp.MustCompile(`/\S+`).FindAllString(string(libraries), -1), program) {
		content := read(t, path)
		if path == program {
			path = "/program"
		}
		check(t, archive.WriteHeader(&tar.Header{Name: path[1:], Mode: 0o755, Size: int64(len(content))}))
		_, err := archive.Write([]byte(content))
		check(t, err)
	}
	for _, folder := range folders {
		check(t, archive.WriteHeader(&tar.Header{Typeflag: tar.TypeDir, Name: folder + "/", Mode: 0o777}))
	}
	check(t, archive.Close())
	image := "ndnlab-test:" + uniqueName()
	load := exec.Command("docker", "import", "--change", `ENTRYPOINT ["/program"]`, "--change", "WORKDIR /"+strings.Join(folders[:min(len(folders), 1)], ""), "-", image)
	load.Stdin = &root
	output(t, load)
	t.Cleanup(func() { output(t, exec.Command("docker", "rmi", image)) })
	return image
}

func TestCompose(t *testing.T) {
	t.Parallel()
	need(t, "docker")
	tool, prometheus := testenv.Tool(t, "docker-compose"), testenv.Tool(t, "prometheus")
	name, labPort, prometheusPort := uniqueName(), freePort(t), freePort(t)
	file := testenv.File(t, "my lab.yaml", "name: "+name+square)
	environment := append(os.Environ(),
		"LAB="+filepath.Base(file), "LAB_DIR="+filepath.Dir(file), "NDNLAB_PORT="+labPort, "PROMETHEUS_PORT="+prometheusPort,
		"NDNLAB_IMAGE="+imageOf(t, testenv.Binary(t)), "PROMETHEUS_IMAGE="+imageOf(t, prometheus, "prometheus"),
	)
	compose := func(args ...string) string {
		t.Helper()
		cmd := exec.Command(tool, append([]string{"--project-name", name}, args...)...)
		cmd.Dir, cmd.Env = testenv.Root(t), environment
		return output(t, cmd)
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(compose("logs"))
		}
		compose("down", "--volumes")
	})
	compose("up", "--detach", "--no-build", "ndnlab", "prometheus")

	query := fmt.Sprintf(`sum(ndnlab_requests_total{lab=%q, outcome="origin"}) > 0`, name)
	until(t, "Prometheus to see requests", func() bool { return hasData("http://127.0.0.1:"+prometheusPort, query) })
	contains(t, fetch("http://127.0.0.1:"+labPort), "<title>ndnlab</title>")
	contains(t, compose("logs", "ndnlab"), "http://127.0.0.1:8363/?token=")
	contains(t, compose("exec", "-T", "ndnlab", "/program", "show", "edge", "cs"), "/lab/origin/")
	if routers := containers(t, name); len(routers) != 5 {
		t.Errorf("%d routers, want 5", len(routers))
	}
	if config := compose("config"); len(regexp.MustCompile(`- 127\.0\.0\.1:\d+:\d+`).FindAllString(config, -1)) != 3 {
		t.Errorf("not every port is on loopback:\n%s", config)
	}
	compose("stop")
	if left := containers(t, name); len(left) > 0 {
		t.Error("routers are left:", left)
	}
}
