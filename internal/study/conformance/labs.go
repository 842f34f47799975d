package conformance

// A scenario is a small lab that is hard on a scheme in one way.
type scenario struct {
	name, text string
	// lossy means that requests may fail.
	lossy bool
	// replacementsOnly marks a lab that other roles may refuse.
	replacementsOnly bool
}

var scenarios = []scenario{
	{name: "a narrow line with a gap and a cache of one chunk", text: `
topology:
  generator: {kind: line, nodes: 6}
  link: {bandwidth: 10Mbps}
  nodes: [{name: r3, cache: {size: 0}}, {name: r4, cache: {size: 1}}]
cache: {size: 8}
catalogs: [{objects: 60, consumers: [r3, r5, r6], rate: 10}]
run: {warmup: 0s, duration: 40s}
`},
	{name: "a mesh where Interests overlap", text: `
topology:
  generator: {kind: grid, rows: 3, columns: 3}
  link: {delay: 10ms, jitter: 5ms}
cache: {size: 10}
catalogs:
  - {prefix: /small, objects: 50, origins: [r1, r9], consumers: all, rate: 40}
  - {prefix: /large, objects: 10, chunks: 6, window: 3, origins: [r5], consumers: all, rate: 5}
events: [{at: 3s, catalog: /small, shift: 20}]
run: {warmup: 0s, duration: 6s}
`},
	{name: "a ring that loses packets, a link and a router", lossy: true, text: `
topology:
  generator: {kind: ring, nodes: 6}
  link: {loss: 3%}
cache: {size: 10}
catalogs: [{objects: 100, consumers: all, rate: 20, lifetime: 500ms, retries: 1}]
events:
  - {at: 3s, link: [r1, r2], down: true}
  - {at: 5s, link: [r1, r2], down: false}
  - {at: 7s, node: r4, down: true}
  - {at: 9s, node: r4, down: false}
run: {warmup: 0s, duration: 12s}
`},
	{name: "caches that catalogs divide", replacementsOnly: true, text: `
topology: {generator: {kind: line, nodes: 3}}
cache: {size: 12, sharing: {name: weighted, weights: [2, 1]}}
catalogs: [{prefix: /a, objects: 50}, {prefix: /b, objects: 50}]
run: {warmup: 0s, duration: 25s}
`},
}

// endlessLab has hits on a small catalog, and one that boundedState enlarges
// until no name comes twice.
const endlessLab = `
topology: {generator: {kind: ring, nodes: 3}}
cache: {size: 20}
catalogs:
  - {prefix: /endless, objects: 100, chunks: 2, popularity: {kind: uniform}, rate: 40}
  - {prefix: /popular, objects: 40, rate: 20}
run: {warmup: 0s, duration: 10000s}
`

// agreementLab has links so short that a busy host seldom reorders requests,
// and Interests that outlast its stalls.
const agreementLab = `
topology:
  link: {delay: 200us}
  nodes: [{name: origin, cache: {size: 0}}, {name: core}, {name: left}, {name: right}]
  links:
    - {from: origin, to: core}
    - {from: core, to: left}
    - {from: core, to: right}
    - {from: left, to: right}
cache: {size: 8}
catalogs: [{objects: 40, consumers: [left, right], lifetime: 20s}]
run: {warmup: 0s}
`
