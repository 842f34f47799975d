package swarm

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
)

func init() { reexec.Register(taskRole, becomeRouter) }

// becomeRouter puts connections in place of the standard files. So the router
// is the same as in any runtime, and even the Go runtime's last words arrive.
func becomeRouter(args []string) error {
	var c claim
	if _, err := fmt.Sscanf(os.Getenv(seatVariable), "%d.%d", &c.Share, &c.Slot); err != nil || len(args) != 1 {
		return errors.New("this role is for the tasks of a swarm lab")
	}
	key, err := os.ReadFile("/run/secrets/" + secretName)
	if err != nil {
		return err
	}
	for _, files := range [][]int{{unix.Stdin, unix.Stdout}, {unix.Stderr}} {
		c.Log = files[0] == unix.Stderr
		conn, err := dial(args[0], key, c)
		if err != nil {
			return err
		}
		raw, err := conn.SyscallConn()
		if err != nil {
			return err
		}
		gone := raw.Control(func(fd uintptr) {
			for _, file := range files {
				err = errors.Join(err, unix.SetNonblock(int(fd), false), unix.Dup3(int(fd), file, 0))
			}
		})
		if err := errors.Join(gone, err, conn.Close()); err != nil {
			return err
		}
	}
	return unix.Exec("/proc/self/exe", []string{os.Args[0], string(reexec.Router)}, os.Environ())
}
