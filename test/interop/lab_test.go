package interop

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/internal/testutil/peers"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// upLine brings up three routers with 20 ms between the ends, which are exposed.
func upLine(t *testing.T, runtime string) (name string, producer, consumer peers.Host) {
	producer, consumer = peers.NewHost(t), peers.NewHost(t)
	name = "apps-" + strconv.FormatInt(time.Now().UnixNano(), 36)
	file := producer.Write(t, "line.yaml", "topology: {generator: {kind: line, nodes: 3}, link: {delay: 10ms}}")
	t.Cleanup(func() { testenv.Run(t, producer.Home, "down", name) })
	producer.Run(t, testenv.Binary(t), "up", file, "--name", name, "--idle", "--runtime", runtime,
		"--expose", "r1="+producer.Socket, "--expose", "r3="+consumer.Socket)
	return name, producer, consumer
}

func TestApplicationsJoinALab(t *testing.T) {
	t.Parallel()
	testenv.Docker(t)
	lab, far, near := upLine(t, "docker")
	producer, consumer, name := peers.Unix(t, far.Socket), peers.Unix(t, near.Socket), peers.Name("/app/1")
	if status := producer.Command("rib/register", "/app"); status != 200 {
		t.Fatal("status ", status)
	}
	asked := time.Now()
	consumer.Send(peers.Interest(name))
	producer.Send(peers.Answer(producer.Expect(wire.Interest, name), []byte("hello")))
	if data := consumer.Expect(wire.Data, name); string(data.Payload()) != "hello" || time.Since(asked) < 40*time.Millisecond {
		t.Errorf("%q after %v", data.Payload(), time.Since(asked))
	}
	if out := near.Run(t, testenv.Binary(t), "show", lab, "r2", "cs"); !strings.Contains(out, "/app/1") {
		t.Error(out)
	}
	chunk := peers.Name("/lab/r1/0/seg=0")
	if consumer.Send(peers.Interest(chunk)); len(consumer.Expect(wire.Data, chunk).Payload()) != 1024 {
		t.Error("the catalog's chunk has the wrong size")
	}
}

func TestTheirToolsThroughALab(t *testing.T) {
	t.Parallel()
	testenv.Peer(t, "NDNLAB_NDND")
	peers.Isolate(t)
	_, producer, consumer := upLine(t, "netns")
	putAndCat(t, producer, consumer, 300_000)
	ping(t, producer, consumer)
	greet(t, producer, consumer)
}
