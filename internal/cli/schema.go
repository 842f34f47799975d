package cli

import (
	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/folder"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
)

func init() { register(schemaCommand) }

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "schema",
		GroupID: groupLabs,
		Short:   "Print the lab file's JSON Schema, with which editors complete and check labs",
		Example: "  ndnlab schema > ndnlab.schema.json\n  # then start a lab with:  # yaml-language-server: $schema=ndnlab.schema.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return printData(cmd, folder.JSON(spec.Schema()))
		},
	}
}
