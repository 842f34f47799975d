package bridge

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// instance is one router's copy of a scheme, as far as it is on this side.
type instance struct {
	router node.Router
	port   Port
	// id is the same for a simulated router and the real one that takes over from it.
	id    uint64
	hooks []string
	line  []byte
}

type startMessage struct {
	On        string         `json:"on"`
	ID        uint64         `json:"id"`
	Now       time.Duration  `json:"now"`
	Scheme    string         `json:"scheme"`
	Role      string         `json:"role"`
	Router    int            `json:"router"`
	Name      string         `json:"name"`
	Neighbors []int          `json:"neighbors"`
	Capacity  int            `json:"capacity"`
	Bytes     int64          `json:"bytes"`
	Params    map[string]any `json:"params"`
	Network   []knownRouter  `json:"network,omitempty"`
}

type knownRouter struct {
	Capacity  int   `json:"capacity"`
	Origin    bool  `json:"origin"`
	Neighbors []int `json:"neighbors"`
}

func ids(neighbors []node.Neighbor) []int {
	all := []int{}
	for _, n := range neighbors {
		all = append(all, n.ID)
	}
	return all
}

// start takes a network only for a controller.
func start(d Declaration, s node.Scheme, r node.Router, port Port, network node.Network) instance {
	in := instance{router: r, port: port, id: r.Rand().Uint64() >> 11, hooks: d.Hooks}
	room := node.RoomOf(r)
	m := startMessage{
		On: "start", ID: in.id, Now: r.Now(), Scheme: d.Name, Role: d.Role, Router: r.ID(), Name: r.(interface{ Name() string }).Name(),
		Neighbors: ids(r.Neighbors()), Capacity: room.Chunks, Params: map[string]any{},
	}
	if room.InBytes {
		m.Bytes = room.Limit
	}
	for _, p := range s.Params {
		switch p.Kind {
		case node.Text:
			m.Params[p.Name] = r.Params().Text(p.Name)
		case node.List:
			m.Params[p.Name] = r.Params().List(p.Name)
		case node.Flag:
			m.Params[p.Name] = r.Params().Bool(p.Name)
		default:
			m.Params[p.Name] = r.Params().Float(p.Name)
		}
	}
	if network != nil {
		for router, origin := range node.LayoutOf(network).Origin {
			m.Network = append(m.Network, knownRouter{network.CacheSize(router), origin, ids(network.Neighbors(router))})
		}
	}
	line, _ := json.Marshal(m) // its numbers are finite
	port.Tell(append(line, '\n'))
	return in
}

func (in *instance) wants(hook string) bool { return slices.Contains(in.hooks, hook) }

// begin starts a message. These are written by hand, since reflection would take as long as the parent does.
func (in *instance) begin(on string) {
	in.line = append(append(append(in.line[:0], `{"on":"`...), on...), '"')
	in.number("id", int(in.id))
	in.number("now", int(in.router.Now()))
}

func (in *instance) key(key string) {
	in.line = append(append(append(in.line, `,"`...), key...), `":`...)
}

func (in *instance) number(key string, n int) {
	in.key(key)
	in.line = strconv.AppendInt(in.line, int64(n), 10)
}

func (in *instance) truth(key string, b bool) {
	in.key(key)
	in.line = strconv.AppendBool(in.line, b)
}

// name needs no escapes, since a URI has its own.
func (in *instance) name(name ndn.Name) {
	in.key("name")
	in.line = append(append(append(in.line, '"'), name.String()...), '"')
}

func (in *instance) tag(tag node.Tag) {
	in.key("tag")
	in.line = append(in.line, '[')
	for i := range tag.Len() {
		if i > 0 {
			in.line = append(in.line, ',')
		}
		in.line = strconv.AppendFloat(in.line, tag.At(i), 'g', -1, 64)
	}
	in.line = append(in.line, ']')
}

func (in *instance) tell() {
	in.line = append(in.line, '}', '\n')
	in.port.Tell(in.line)
}

func (in *instance) ask() []byte {
	in.line = append(in.line, '}', '\n')
	return bytes.TrimSpace(in.port.Ask(in.router.ID(), in.line))
}

// decode panics, as a scheme does that cannot go on.
func decode[T any](answer []byte) (value T) {
	var failure struct{ Error string }
	if bytes.HasPrefix(answer, []byte(`{"error"`)) && json.Unmarshal(answer, &failure) == nil {
		panic(failure.Error)
	}
	if err := json.Unmarshal(answer, &value); err != nil {
		panic(fmt.Sprintf("its program answered %.100q: %v", answer, err))
	}
	return value
}

func parseName(text string) ndn.Name {
	name, err := ndn.ParseName(text)
	if err != nil {
		panic(fmt.Sprintf("its program gave the name %.100q: %v", text, err))
	}
	return name
}

func (in *instance) interest(on string, i node.Interest) {
	in.begin(on)
	in.name(i.Name())
	in.number("catalog", i.Catalog())
	in.number("below", i.Below())
	in.tag(i.Tag())
}

func (in *instance) OnInterest(i node.Interest) {
	if in.wants("interest") {
		in.interest("interest", i)
		in.tell()
	}
}

func (in *instance) chunk(on string, c node.Chunk) {
	in.begin(on)
	in.name(c.Name)
	in.number("size", c.Size)
	in.number("slot", c.Slot)
	in.number("catalog", c.Catalog)
	in.tell()
}
