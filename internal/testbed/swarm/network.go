package swarm

import (
	"context"
	"encoding/binary"
	"errors"
	"math/bits"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strconv"
	"sync"

	"github.com/docker/docker/api/types/filters"
	"github.com/docker/docker/api/types/network"
)

// labelRouters is on a lab's network.
const labelRouters = "ndnlab.routers"

// choosing keeps the runs of a sweep from picking the same addresses.
var choosing sync.Mutex

// createNetwork makes an overlay with no way out. Swarm's own subnets hold only 254 addresses.
func (l *lab) createNetwork(ctx context.Context, routers int) (name string, _ error) {
	choosing.Lock()
	defer choosing.Unlock()
	existing, err := l.networks(ctx, filters.NewArgs())
	if err != nil {
		return "", err
	}
	var taken []netip.Prefix
	for _, n := range existing {
		for _, config := range n.IPAM.Config {
			if subnet, err := netip.ParsePrefix(config.Subnet); err == nil && n.Scope == "swarm" {
				taken = append(taken, subnet)
			}
		}
	}
	// Each host takes an address too, and so do the relay and the gateway.
	subnet, err := freeSubnet(routers+len(l.shares)+8, taken)
	if err != nil {
		return "", err
	}
	labels := l.labels("")
	labels[labelRouters] = strconv.Itoa(routers)
	_, err = create(ctx, l.Engine, "creating the lab's network", func(ctx context.Context) (network.CreateResponse, error) {
		return l.NetworkCreate(ctx, l.prefix, network.CreateOptions{
			Driver: "overlay", Internal: true, Attachable: true, Labels: labels,
			IPAM: &network.IPAM{Config: []network.IPAMConfig{{Subnet: subnet.String()}}},
		})
	})
	return l.prefix, err
}

// freeSubnet picks from 10.128.0.0/9 at random, since others may be picking too.
func freeSubnet(addresses int, taken []netip.Prefix) (netip.Prefix, error) {
	const pool, poolBits = 10<<24 | 128<<16, 23
	size := min(bits.Len(uint(addresses)), poolBits)
	count := 1 << (poolBits - size)
	for i, first := 0, rand.IntN(count); i < count; i++ {
		var ip [4]byte
		binary.BigEndian.PutUint32(ip[:], uint32(pool+(first+i)%count<<size))
		if subnet := netip.PrefixFrom(netip.AddrFrom4(ip), 32-size); !slices.ContainsFunc(taken, subnet.Overlaps) {
			return subnet, nil
		}
	}
	return netip.Prefix{}, errors.New("the Swarm's networks leave no room for the lab's in 10.128.0.0/9; see 'docker network ls'")
}
