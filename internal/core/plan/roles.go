package plan

import (
	"slices"

	"github.com/ndnlab/ndnlab/node"
)

// The schemes of a router whose lab names none.
const (
	PlainPlacement   = "lce"
	PlainReplacement = "lru"
	PlainForwarding  = "best-route"
)

// The lab's keys that choose schemes.
const (
	PlacementKey   = "cache.placement"
	ReplacementKey = "cache.replacement"
	ForwardingKey  = "forwarding"
)

// Role is a part that a scheme plays, with the lab's key for it and the scheme that plays it by default.
type Role struct {
	node.Role
	Name, Key, Plain string
}

// Roles are in the order of [Router.Choices].
var Roles = [...]Role{
	{node.PlacementRole, "placement", PlacementKey, PlainPlacement},
	{node.ReplacementRole, "replacement", ReplacementKey, PlainReplacement},
	{node.ForwardingRole, "forwarding", ForwardingKey, PlainForwarding},
}

// RoleOf returns the zero Role for anything but one role.
func RoleOf(role node.Role) Role {
	for _, r := range Roles {
		if r.Role == role {
			return r
		}
	}
	return Role{}
}

// Choices returns the router's scheme for each of the Roles.
func (r *Router) Choices() [len(Roles)]*Choice {
	return [...]*Choice{&r.Cache.Placement, &r.Cache.Replacement, &r.Forwarding}
}

// LeavesRoutes reports whether Interests may take other ways than the default routes.
func (l *Lab) LeavesRoutes() bool {
	return slices.ContainsFunc(l.Routers, func(r Router) bool { return r.Forwarding.Name != PlainForwarding })
}
