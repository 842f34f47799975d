package bridge

import (
	"encoding/json"
	"fmt"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

type placement struct{ instance }

func (p *placement) OnInsert(c node.Chunk)         { p.chunk("insert", c) }
func (p *placement) OnRemove(c node.Chunk, _ bool) { p.chunk("remove", c) }

func setTag(tag node.Tag, numbers []float64) {
	tag.Clear()
	for i, v := range numbers {
		tag.Set(i, v)
	}
}

func (p *placement) OnMiss(i node.Interest) {
	if p.wants("miss") {
		p.interest("miss", i)
		setTag(i.Tag(), decode[[]float64](p.ask()))
	}
}

func (p *placement) Keep(d node.Data) bool {
	p.begin("keep")
	p.name(d.Name())
	p.number("size", node.SizeOf(d))
	p.number("catalog", d.Catalog())
	p.number("hops", d.Hops())
	p.number("above", d.Above())
	p.number("below", d.Interest(0).Below())
	p.number("server", d.Server())
	p.number("waiting", d.Waiting())
	p.truth("fromOrigin", d.FromOrigin())
	p.tag(d.Tag())
	answer := p.ask()
	if keep := string(answer) == "true"; keep || string(answer) == "false" {
		return keep
	}
	long := decode[struct {
		Keep bool
		Tag  *[]float64
		Drop []string
	}](answer)
	if long.Tag != nil {
		setTag(d.Tag(), *long.Tag)
	}
	for _, name := range long.Drop {
		p.router.Cache().Drop(parseName(name).Key())
	}
	return long.Keep
}

type replacement struct{ instance }

func (r *replacement) Insert(c node.Chunk) { r.chunk("insert", c) }
func (r *replacement) Hit(c node.Chunk)    { r.chunk("hit", c) }
func (r *replacement) Remove(c node.Chunk) { r.chunk("remove", c) }

func (r *replacement) Victim() int {
	r.begin("victim")
	return decode[int](r.ask())
}

type controller struct {
	instance
	control *kit.Control
}

func (c *controller) OnReport(r kit.Report) {
	counts := map[string]int{}
	for _, asked := range r.Requests {
		counts[asked.Name.String()] = asked.Count
	}
	text, _ := json.Marshal(counts) // it holds only texts and whole numbers
	c.begin("report")
	c.number("router", r.Router)
	c.key("requests")
	c.line = append(c.line, text...)
	c.obey(c.ask())
}

func (c *controller) OnPeriod() {
	c.begin("period")
	c.obey(c.ask())
}

type order struct {
	Order  string
	Router int
	Names  []string
}

func (c *controller) obey(answer []byte) {
	for _, o := range decode[[]order](answer) {
		if o.Router < 0 || o.Router >= c.control.Network().Routers() {
			panic(fmt.Sprintf("its program gave an order to router %d, which the lab lacks", o.Router))
		}
		names, keys := make([]ndn.Name, len(o.Names)), make([]ndn.Key, len(o.Names))
		for i, text := range o.Names {
			names[i] = parseName(text)
			keys[i] = names[i].Key()
		}
		switch o.Order {
		case "keep":
			c.control.Keep(o.Router, keys)
		case "drop":
			c.control.Drop(o.Router, keys)
		case "fetch":
			c.control.Fetch(o.Router, names)
		default:
			panic(fmt.Sprintf("its program gave the order %q, which is not keep, drop or fetch", o.Order))
		}
	}
}
