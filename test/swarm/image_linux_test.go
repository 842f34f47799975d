//go:build long

package swarm_test

import (
	"crypto/sha256"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"path"
	"runtime"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func (c cluster) testLackingImage(t *testing.T) {
	r := c.rig(t)
	lab := r.Line(3)
	wantFailure(t, r.Run(on("run", lab, "--engine", "unix://"+r.Dir+"/none")...), 2, "--engine", "no Docker engine at")

	out := r.Run(on("run", lab, "--engine", c.engine(2))...)
	wantFailure(t, out, 2, `host "host3" lacks the routers' image`, "--engine")
	c.wantNothingLeft(t, r, 2, 3)
}

// serveImage is a registry on the switch, with ndnlab as the tag "ok" of the name that it returns.
func (c cluster) serveImage(t *testing.T, r *rig.Rig) string {
	root := t.TempDir()
	rig.Install(t, root, r.Binary, "ndnlab")
	layer, err := exec.Command("tar", "--mode", "755", "-C", root, "-c", ".").Output()
	testenv.Must(t, err)
	files := map[string][]byte{}
	add := func(content []byte) string {
		digest := fmt.Sprintf("sha256:%x", sha256.Sum256(content))
		files[digest] = content
		return digest
	}
	const kind = "application/vnd.docker."
	layerDigest := add(layer)
	config := fmt.Appendf(nil, `{"architecture": %q, "os": "linux", "config": {"Entrypoint": ["/ndnlab"]}, "rootfs": {"type": "layers", "diff_ids": [%q]}}`, runtime.GOARCH, layerDigest)
	files["ok"] = fmt.Appendf(nil, `{"schemaVersion": 2, "mediaType": %q, "config": {"mediaType": %q, "size": %d, "digest": %q}, "layers": [{"mediaType": %q, "size": %d, "digest": %q}]}`,
		kind+"distribution.manifest.v2+json", kind+"container.image.v1+json", len(config), add(config), kind+"image.rootfs.diff.tar", len(layer), layerDigest)
	add(files["ok"])

	var listener net.Listener
	c.onSwitch(t, func() (err error) {
		listener, err = net.Listen("tcp4", "192.0.2.254:0")
		return err
	})
	server := http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		content, ok := files[path.Base(r.URL.Path)]
		if !ok && r.URL.Path != "/v2/" {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Content-Type", kind+"distribution.manifest.v2+json")
		w.Header().Set("Content-Length", fmt.Sprint(len(content)))
		_, _ = w.Write(content)
	})}
	go server.Serve(listener) //nolint:errcheck // a failed pull says more
	t.Cleanup(func() { server.Close() })
	return listener.Addr().String() + "/ndnlab"
}
