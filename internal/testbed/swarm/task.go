package swarm

import (
	"fmt"
	"net"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
)

// taskRole dials the relay, and then becomes a reexec.Router.
const taskRole reexec.Role = "__task"

const (
	seatVariable = "NDNLAB_SEAT" // share.slot
	secretName   = "ndnlab"
	swarmPorts   = "the ports 7946 (TCP and UDP) and 4789 (UDP)"
	dialLimit    = time.Minute
)

// dial keeps trying, because hosts hear of each other's addresses by gossip.
func dial(relay string, key []byte, c claim) (*net.TCPConn, error) {
	for deadline, limit := time.Now().Add(dialLimit), 250*time.Millisecond; ; limit += limit / 4 {
		next := time.Now().Add(limit)
		conn, err := net.DialTimeout("tcp4", relay, limit)
		if err == nil {
			c.Address = conn.LocalAddr().(*net.TCPAddr).AddrPort().Addr().As4()
			if err := prove(conn, key, c); err != nil {
				conn.Close()
				return nil, err
			}
			return conn.(*net.TCPConn), nil
		}
		if next.After(deadline) {
			return nil, fmt.Errorf("cannot reach the manager over the lab's network (%w); see that the hosts reach each other on %s", err, swarmPorts)
		}
		time.Sleep(time.Until(next))
	}
}
