package lab

import "cmp"

// The keys of a lab file. A default that depends on other keys is the word
// auto, so that a lab with all its defaults written out can still be swept.

type fileSpec struct {
	entry
	Name       text          `key:"name" doc:"the lab's name; by default the file's"`
	Seed       seed          `key:"seed" default:"1" doc:"decides who asks for what, and when"`
	Topology   topologySpec  `key:"topology" is:"required" doc:"the routers and links, such as {generator: {kind: tree, depth: 3}}"`
	Cache      labCacheSpec  `key:"cache" default:"{}" doc:"every router's cache, unless its node says otherwise"`
	Forwarding scheme        `key:"forwarding" default:"best-route" role:"forwarding" doc:"where an Interest goes after a miss"`
	Catalogs   []catalogSpec `key:"catalogs" default:"[{}]" doc:"the objects, who has them and who asks for them"`
	Trace      *traceSpec    `key:"trace" doc:"recorded requests, replayed in place of the consumers' own"`
	Events     []eventSpec   `key:"events" is:"inheriting" doc:"changes to links, routers and demand"`
	Run        runSpec       `key:"run" default:"{}" doc:"how long the lab runs"`
	Sweep      sweepSpec     `key:"sweep" doc:"dotted keys, each with a list of values; every combination is run"`
	Repeat     count         `key:"repeat" default:"1" min:"1" max:"100000" doc:"runs of each combination, with seeds seed, seed+1 and so on"`
	Files      []keptSpec    `key:"files" is:"inheriting" doc:"what the files that the lab names held, or where they are; written into a result's lab"`
}

type topologySpec struct {
	entry
	Generator *scheme    `key:"generator" role:"generator" rival:"file" doc:"makes the nodes r1, r2 and so on, and their links"`
	File      text       `key:"file" doc:"another tool's topology, relative to the lab file"`
	Column    keyword    `key:"column" of:"delay km cost bandwidth ignore" doc:"what the unnamed third column of an edge list holds"`
	Part      keyword    `key:"part" default:"auto" of:"auto all largest" doc:"whether to run all nodes or the largest connected part; auto is largest for a file, else all"`
	Link      shapeSpec  `key:"link" default:"{}" doc:"every link's settings, unless it has its own"`
	Nodes     []nodeSpec `key:"nodes" is:"inheriting" doc:"new nodes, or settings for generated and imported ones"`
	Links     []linkSpec `key:"links" is:"inheriting" doc:"new links, or settings for generated and imported ones"`
}

type nodeSpec struct {
	entry
	Name       text       `key:"name" is:"short" rival:"select" doc:"any text"`
	Select     *selection `key:"select" doc:"in place of a name: the nodes that get these settings"`
	Cache      *cacheSpec `key:"cache" doc:"overrides the keys of the lab's cache that it names"`
	Forwarding *scheme    `key:"forwarding" role:"forwarding" doc:"overrides the lab's forwarding"`
	Position   []number   `key:"position" doc:"[x, y] in a drawing, with y upward"`
}

type linkSpec struct {
	entry
	From text `key:"from" is:"required" doc:"the node at one end"`
	To   text `key:"to" is:"required" doc:"the node at the other end"`
	shapeSpec
}

type shapeSpec struct {
	effectSpec
	Cost number `key:"cost" default:"1" min:"0.000001" max:"1000000000000" doc:"routes take the cheapest path"`
}

// effectSpec is what a link does to packets, which events can change.
type effectSpec struct {
	Delay     duration  `key:"delay" default:"2ms" min:"0s" max:"1h" doc:"one way, in each direction"`
	Jitter    duration  `key:"jitter" default:"0s" min:"0s" max:"1h" doc:"a packet's delay varies uniformly by this much either way"`
	Loss      fraction  `key:"loss" default:"0%" min:"0%" max:"100%" doc:"the share of packets lost, in each direction"`
	Bandwidth bandwidth `key:"bandwidth" default:"unlimited" or:"unlimited" min:"1bps" max:"1000Tbps" doc:"in each direction"`
	Queue     count     `key:"queue" default:"1000" min:"0" max:"10000000" doc:"packets that may wait for a link with a bandwidth"`
	Down      truth     `key:"down" doc:"carries nothing"`
}

type cacheSpec struct {
	Size        capacity `key:"size" default:"100" doc:"chunks in each router; also bytes, as 100MB, or a share of all chunks, as 1%"`
	Placement   scheme   `key:"placement" default:"lce" role:"placement" doc:"which routers keep a copy"`
	Replacement scheme   `key:"replacement" default:"auto" or:"auto" role:"replacement" doc:"which chunk leaves a full cache; auto is the placement's own, else lru"`
	Sharing     scheme   `key:"sharing" default:"shared" role:"sharing" doc:"how catalogs divide a cache"`
}

type labCacheSpec struct {
	cacheSpec
	Sizing keyword `key:"sizing" default:"uniform" of:"uniform degree betweenness edge traffic" doc:"shares the total size of the routers that have no size of their own"`
}

type catalogSpec struct {
	entry
	Prefix     text         `key:"prefix" is:"short" default:"/lab" doc:"the start of every chunk's name"`
	Objects    count        `key:"objects" default:"1000" min:"1" max:"100000000" doc:"how many there are; object 0 is the most popular"`
	Chunks     chunkRange   `key:"chunks" default:"1" min:"1" max:"1000000" rival:"objectSize" doc:"in each object, or {min, max} for sizes drawn uniformly"`
	ObjectSize byteRange    `key:"objectSize" min:"1" max:"1GB" doc:"in place of chunks: bytes in each object, or {min, max}"`
	ChunkSize  size         `key:"chunkSize" default:"1024" min:"1" max:"6400" doc:"bytes in a chunk"`
	Origins    selection    `key:"origins" default:"root" doc:"the nodes that produce it; object i lives on origin i modulo their number"`
	OriginHops count        `key:"originHops" default:"0" min:"0" max:"1000" doc:"hops that a fetch from the origin counts beyond the links that it crosses"`
	Consumers  selection    `key:"consumers" default:"auto" or:"auto" doc:"the nodes that ask; auto is the leaves that are not origins, else every other node"`
	Popularity scheme       `key:"popularity" default:"zipf" role:"popularity" doc:"how often each object is asked for"`
	Rate       number       `key:"rate" default:"20" min:"0" max:"10000000" rival:"totalRate" doc:"objects a second from each consumer, Poisson"`
	TotalRate  number       `key:"totalRate" min:"0" max:"10000000" doc:"in place of rate: objects a second, divided evenly between the consumers"`
	Rates      rateMap      `key:"rates" min:"0" max:"10000000" doc:"rates of their own for some consumers, by name or glob"`
	Regions    []regionSpec `key:"regions" doc:"groups of consumers that rank the objects in their own way"`
	Window     count        `key:"window" default:"1" min:"1" max:"100000" doc:"chunks of one object that are outstanding at once"`
	Lifetime   duration     `key:"lifetime" default:"4s" min:"1ms" max:"24h" doc:"how long an Interest waits for its Data"`
	Retries    count        `key:"retries" default:"0" min:"0" max:"100" doc:"further tries before a request fails"`
}

type regionSpec struct {
	entry
	Consumers selection `key:"consumers" is:"required" doc:"which of the catalog's consumers belong to it"`
	Ranking   seed      `key:"ranking" default:"auto" or:"auto" doc:"seeds its shuffle of the ranks; 0 shuffles nothing, and auto is its place in the list, from 1"`
}

type traceSpec struct {
	File      text    `key:"file" is:"required short" doc:"a CSV of time, consumer and name, or a list of names; relative to the lab file"`
	Speed     number  `key:"speed" default:"1" min:"0.000001" max:"1000000" doc:"2 replays it twice as fast"`
	Consumers keyword `key:"consumers" default:"named" of:"named spread" doc:"whether it names routers, or clients that are spread over the lab's consumers"`
}

type eventSpec struct {
	entry
	At        duration   `key:"at" is:"required" min:"0s" max:"87600h" doc:"the time from the start of the warm-up"`
	Link      []text     `key:"link" doc:"the two ends of the link that changes"`
	Node      text       `key:"node" doc:"the router that stops, with down: true, or restarts empty, with down: false"`
	Catalog   text       `key:"catalog" doc:"the prefix or index of the catalog whose demand changes; by default all"`
	Consumers *selection `key:"consumers" doc:"which of the catalog's consumers change; by default all"`
	Rate      number     `key:"rate" min:"0" max:"10000000" doc:"the new objects a second from each consumer"`
	Shift     count      `key:"shift" min:"-100000000" max:"100000000" doc:"each rank moves this many objects further on"`
	Crowd     *crowdSpec `key:"crowd" doc:"a burst of requests for a few objects, beside the usual ones"`
	effectSpec
}

type crowdSpec struct {
	entry
	Objects objectSet `key:"objects" is:"required" min:"1" max:"1000000" doc:"how many of the least popular objects it asks for, or a list of objects' numbers"`
	Rate    number    `key:"rate" is:"required" min:"0" max:"10000000" doc:"objects a second from each consumer"`
	For     duration  `key:"for" is:"required" min:"1ms" max:"87600h" doc:"how long it lasts"`
}

type runSpec struct {
	Warmup       duration `key:"warmup" default:"10s" min:"0s" max:"87600h" doc:"traffic before the measurement starts"`
	Duration     duration `key:"duration" default:"20s" min:"1ms" max:"87600h" doc:"the measured time"`
	RerouteDelay duration `key:"rerouteDelay" default:"100ms" min:"0s" max:"87600h" doc:"how long after a link or router goes or returns the routes follow"`
}

// keptSpec frees a lab from the folder that it was written in.
type keptSpec struct {
	Name   text       `key:"name" is:"required" doc:"the file, as the lab names it"`
	Path   text       `key:"path" doc:"where a trace is"`
	Column keyword    `key:"column" of:"delay km cost bandwidth ignore" doc:"the topology.column that a topology was read with"`
	Nodes  []nodeSpec `key:"nodes" is:"inheriting" doc:"a topology's nodes"`
	Links  []linkSpec `key:"links" is:"inheriting" doc:"a topology's links"`
}

func (c *cacheSpec) over(base *cacheSpec) *cacheSpec {
	if c == nil || base == nil {
		return cmp.Or(c, base)
	}
	return &cacheSpec{
		either(c.Size, base.Size), either(c.Placement, base.Placement),
		either(c.Replacement, base.Replacement), either(c.Sharing, base.Sharing),
	}
}

func (n nodeSpec) over(base nodeSpec) nodeSpec {
	base.Cache, base.Forwarding = n.Cache.over(base.Cache), cmp.Or(n.Forwarding, base.Forwarding)
	if n.Position != nil {
		base.Position = n.Position
	}
	return base
}

func (s shapeSpec) over(base shapeSpec) shapeSpec {
	return shapeSpec{s.effectSpec.over(base.effectSpec), either(s.Cost, base.Cost)}
}

func (e effectSpec) over(base effectSpec) effectSpec {
	return effectSpec{
		either(e.Delay, base.Delay), either(e.Jitter, base.Jitter), either(e.Loss, base.Loss),
		either(e.Bandwidth, base.Bandwidth), either(e.Queue, base.Queue), either(e.Down, base.Down),
	}
}

func either[T interface{ given() bool }](own, inherited T) T {
	if own.given() {
		return own
	}
	return inherited
}
