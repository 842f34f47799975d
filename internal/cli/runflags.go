package cli

import (
	"fmt"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
	"github.com/spf13/cobra"
)

// These flags are shared by the commands that run labs.

const (
	dilationUsage = "emulate `N` times slower than real time, so that the host keeps up; auto chooses N"
	outUsage      = "save the result in `DIR` (default results/<lab>-<time>)"
)

func addImageFlags(cmd *cobra.Command, image *string, engines *[]string) {
	cmd.Flags().StringVar(image, "image", "", "the routers' image, in place of one made from this executable")
	cmd.Flags().StringSliceVar(engines, "engine", nil, "in swarm, load the routers' image into the engine at `ADDR`, or of that Docker context; repeatable")
}

// addProgramFlags returns what the flags will fill in.
func addProgramFlags(cmd *cobra.Command) runtime.Programs {
	given := runtime.Programs{}
	for _, name := range []string{plan.NFD, plan.Ndnd} {
		cmd.Flags().Func(name, "for forwarder: "+name+", the `PATH` of its executable (default $NDNLAB_"+strings.ToUpper(name)+")", func(path string) error {
			given[name] = runtime.Program{Path: path}
			return nil
		})
		cmd.Flags().Func(name+"-image", "in place of --"+name+", a local Docker `IMAGE` that holds it", func(image string) error {
			given[name] = runtime.Program{Image: image}
			return nil
		})
		cmd.MarkFlagsMutuallyExclusive(name, name+"-image")
	}
	return given
}

func checkJobs(cmd *cobra.Command, jobs int) error {
	if jobs < 1 && cmd.Flags().Changed("jobs") {
		return &problem.Error{File: "--jobs", Cause: fmt.Sprintf("%d runs at once would get nowhere", jobs), Remedy: "give 1 or more"}
	}
	return nil
}
