package cli

import (
	"fmt"
	"io"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/version"
)

func init() { register(newVersion) }

func newVersion() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version and its commit",
		Example: "  ndnlab version",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return showVersion(cmd)
		},
	}
}

func showVersion(cmd *cobra.Command) error {
	v := struct {
		Version  string `json:"version"`
		Go       string `json:"go"`
		Platform string `json:"platform"`
	}{version.String(), runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH}
	return show(cmd, v, func(w io.Writer) error {
		_, err := fmt.Fprintln(w, "ndnlab", v.Version, v.Go, v.Platform)
		return err
	})
}
