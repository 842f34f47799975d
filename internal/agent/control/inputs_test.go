package control

import (
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
)

type input struct {
	Arrival plan.Arrival
	From    node.Face
	Packet  wire.Packet
}

type inputList []input

func (l *inputList) ReplayArrival(a plan.Arrival) { *l = append(*l, input{Arrival: a}) }

func (l *inputList) ReplayPacket(at time.Duration, from node.Face, p *wire.Packet) {
	in := input{Arrival: plan.Arrival{At: at}, From: from}
	in.Packet.CopyFrom(p)
	*l = append(*l, in)
	*p = wire.Packet{} // as a router may
}

func TestInputsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var (
		batch     Inputs
		want, got inputList
		at        time.Duration
	)
	for range 2000 {
		if at += time.Duration(rng.IntN(3)) * time.Millisecond; rng.IntN(9) == 0 {
			a := plan.Arrival{At: at, Object: rng.Int()}
			batch.Arrival(a)
			want.ReplayArrival(a)
			continue
		}
		// Every field is set, so that one which is added to the header and not to the batch is missed here.
		p := wire.Packet{Name: []byte("/name/of/it")[:rng.IntN(11)], Body: []byte("body")[rng.IntN(5):]}
		for _, field := range reflect.ValueOf(&p.Header).Elem().Fields() {
			if n := rng.Uint64() >> (rng.IntN(2) * 63); field.CanUint() {
				field.SetUint(n)
			} else {
				field.SetInt(int64(n))
			}
		}
		if p.Kind, p.Key = wire.Kind(1+rng.IntN(5)), 0; p.Kind != wire.Message {
			p.Key = p.Name.Key()
		}
		for range rng.IntN(4) {
			p.Tags = append(p.Tags, rng.Uint64()<<(rng.IntN(2)*60))
		}
		from := node.Face(rng.IntN(300))
		batch.Packet(at, from, &p)
		want.ReplayPacket(at, from, &p)
	}
	if err := readInputs(batch.data, &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%.2000s", diff)
	}
	if readInputs(batch.data[:batch.Size()-1], &got) == nil {
		t.Error("a batch that is cut short was read")
	}
}
