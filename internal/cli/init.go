package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/folder"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/problem"
)

func init() { register(initCommand) }

func initCommand() *cobra.Command {
	var from string
	cmd := &cobra.Command{
		Use:     "init [FILE]",
		GroupID: groupLabs,
		Short:   "Write a commented lab to start from",
		Long:    "Write a commented lab to start from, to lab.yaml unless FILE is given. A file that exists is never overwritten.",
		Example: "  ndnlab init\n  ndnlab init mine.yaml --from tree",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := lab.Starter(from)
			if err != nil {
				return err
			}
			file := "lab.yaml"
			if len(args) > 0 {
				file = args[0]
			}
			if file == "-" {
				return show(cmd, map[string]string{"lab": string(text)}, func(w io.Writer) error {
					_, err := w.Write(text)
					return err
				})
			}
			if err := writeNewFile(file, text); err != nil {
				return err
			}
			return show(cmd, map[string]string{"file": file}, func(w io.Writer) error {
				_, err := fmt.Fprintf(w, "Wrote %s. Next: ndnlab run %s\n", file, file)
				return err
			})
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "copy the built-in lab of this `name` instead")
	_ = cmd.RegisterFlagCompletionFunc("from", func(c *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		names, _ := completeLabSource(c, nil, typed)
		return names, cobra.ShellCompDirectiveNoFileComp
	}) // fails only for a missing flag
	return cmd
}

func writeNewFile(path string, content []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return &problem.Error{File: path, Cause: "it exists already, and was left as it is", Remedy: "give another name, as in ndnlab init mine.yaml"}
	} else if err != nil {
		return &problem.Error{File: path, Cause: "it cannot be made: " + folder.Cause(err).Error(), Remedy: "give a path in a folder that exists and that you may write to"}
	}
	_, err = f.Write(content)
	if err = errors.Join(err, f.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
