package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/daemon"
	"github.com/ndnlab/ndnlab/internal/plan"
	"github.com/ndnlab/ndnlab/internal/problem"
)

func init() { register(nodeCommand) }

type nodeFlags struct {
	listen, routes []string
	cache          int
}

func nodeCommand() *cobra.Command {
	var flags nodeFlags
	cmd := &cobra.Command{
		Use:   "node",
		Short: "Run one router alone, as a small NDN forwarder",
		Long: "Run one router alone, as a small NDN forwarder, until it is interrupted.\n\n" +
			"Whoever sends to a UDP address gets a face. Applications connect to a Unix\n" +
			"socket, and register prefixes as they do with NFD.",
		Example: "  ndnlab node --listen udp://127.0.0.1:6363 --route /lab=udp://127.0.0.1:7001 --cache 1024\n" +
			"  ndnlab node --listen unix:///tmp/ndn.sock --route /=udp://127.0.0.1:6363",
		GroupID: groupLive,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return runNode(cmd, &flags) },
	}
	cmd.Flags().StringArrayVar(&flags.listen, "listen", []string{"udp://127.0.0.1:6363"}, "listen on this `address`, udp://HOST:PORT or unix://PATH; repeatable")
	cmd.Flags().StringArrayVar(&flags.routes, "route", nil, "a `route`, PREFIX=udp://HOST:PORT; repeatable")
	cmd.Flags().IntVar(&flags.cache, "cache", 1024, "the cache's size in `chunks`")
	return cmd
}

func (f *nodeFlags) standalone(ctx context.Context) (s daemon.Standalone, err error) {
	for _, uri := range f.listen {
		if err := s.AddListener(ctx, uri); err != nil {
			return s, &problem.Error{File: "--listen", Cause: err.Error(), Remedy: "write udp://127.0.0.1:6363 or unix:///tmp/ndn.sock"}
		}
	}
	for _, route := range f.routes {
		if err := s.AddRoute(ctx, route); err != nil {
			return s, &problem.Error{File: "--route", Cause: err.Error(), Remedy: "write /lab=udp://127.0.0.1:7001"}
		}
	}
	if f.cache < 0 {
		return s, &problem.Error{File: "--cache", Cause: "the size is negative", Remedy: "write 0 for no cache"}
	}
	s.Router = plan.Router{Name: "node", Cache: plan.Cache{Size: f.cache}}
	return s, nil
}

func runNode(cmd *cobra.Command, flags *nodeFlags) error {
	daemon.Dedicate()
	standalone, err := flags.standalone(cmd.Context())
	if err != nil {
		return err
	}
	forwarder, err := daemon.Listen(standalone)
	if err != nil {
		return err
	}
	var ready struct {
		Listen []string `json:"listen"`
	}
	for _, address := range forwarder.Addrs() {
		ready.Listen = append(ready.Listen, "udp://"+address.String())
	}
	for _, path := range standalone.Unix {
		ready.Listen = append(ready.Listen, "unix://"+path)
	}
	// A forwarder is of use even if nobody reads its output.
	_ = show(cmd, ready, func(w io.Writer) error {
		_, err := fmt.Fprintln(w, "Listening on", strings.Join(ready.Listen, ", "))
		return err
	})
	n, err := forwarder.Wait(cmd.Context())
	if err == nil {
		notice(cmd, fmt.Sprintf("%d Interests: %d cache hits, %d aggregated, %d with no route, %d expired. Datagrams: %d malformed, %d dropped by this host.",
			n.Total.Interests, n.Total.Hits, n.Total.Aggregated, n.Total.NoRoute, n.Total.Expired, n.Health.Malformed, n.Health.HostDrops))
	}
	return err
}
