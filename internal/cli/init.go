package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/folder"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/study/scaffold"
)

func init() { register(initCommand) }

func initCommand() *cobra.Command {
	var from, scheme, checkout string
	cmd := &cobra.Command{
		Use:     "init [FILE|DIR]",
		GroupID: groupLabs,
		Short:   "Write a lab, or a copy of a scheme, to start from",
		Long: `Write a commented lab to start from, to lab.yaml unless FILE is given.

With --scheme, write a Go module in DIR instead. It holds a copy of that built-in scheme under
the name my-NAME, its test, and a lab that compares it with the original. Repeat the command
to add further schemes to the module. A file that exists is never overwritten.`,
		Example: "  ndnlab init\n  ndnlab init mine.yaml --from tree\n  ndnlab init mylab --scheme probcache",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("scheme") {
				return initScheme(cmd, args, scheme, checkout)
			}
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
	cmd.Flags().StringVar(&scheme, "scheme", "", "write a module with a copy of the built-in scheme of this `name`")
	cmd.Flags().StringVar(&checkout, "checkout", "", "build that module against the ndnlab source in `DIR` (default: what this program was built from)")
	cmd.MarkFlagsMutuallyExclusive("scheme", "from")
	_ = cmd.RegisterFlagCompletionFunc("scheme", func(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
		return scaffold.Names(), cobra.ShellCompDirectiveNoFileComp
	}) // as below
	_ = cmd.RegisterFlagCompletionFunc("from", func(c *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		names, _ := completeLabSource(c, nil, typed)
		return names, cobra.ShellCompDirectiveNoFileComp
	}) // fails only for a missing flag
	return cmd
}

func initScheme(cmd *cobra.Command, args []string, scheme, checkout string) error {
	if len(args) == 0 || args[0] == "-" {
		return &problem.Error{File: "--scheme", Cause: "a module needs a folder", Remedy: "name one, as in ndnlab init mylab --scheme " + cmp.Or(scheme, "lcd")}
	}
	module, err := scaffold.Write(args[0], scheme, checkout)
	if err != nil {
		return err
	}
	return show(cmd, module, func(w io.Writer) error {
		fmt.Fprintf(w, "Wrote %s, a copy of %s, to %s. Next, in %s:\n\n", module.Scheme, module.Original, filepath.Join(module.Dir, module.Source), module.Dir)
		for _, step := range module.Next {
			fmt.Fprintln(w, " ", step)
		}
		return nil
	})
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
