// Package node is what a caching scheme is written against.
//
// A scheme is a [Placement], a [Replacement] or a [Forwarding], registered by
// name from an init function. Every router makes an instance of its own, and
// calls it from one goroutine. An instance hears of more by also implementing
// any of the hooks, such as [MissHook].
//
// A router takes part for a name if it has a cache and is not that name's
// origin. Placements and replacements hear only of names for which their
// router takes part, except through [ServeHook]. Forwardings hear of all.
//
// The same code runs in containers and in virtual time, so a scheme takes the
// time and random numbers from its [Router], starts no goroutine, and lets no
// decision depend on the order of a map. What a call is given, names included,
// is valid only during that call.
//
// Only ndnlab implements [Router], [Cache], [Interest], [Miss], [Data], [Tag]
// and [Network].
package node
