// Package cli is the command line: a file for each command, which adds itself
// with register.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/problem"
)

// The groups of commands in the help.
const (
	groupRun  = "run"
	groupLive = "live"
	groupLabs = "labs"
)

var commands []func() *cobra.Command

func register(command func() *cobra.Command) { commands = append(commands, command) }

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "ndnlab",
		Short:         "A testbed for in-network caching in Named Data Networking",
		Example:       "  ndnlab run tree\n  ndnlab init mine.yaml && ndnlab run mine.yaml",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().Bool("json", false, "print one JSON value, and nothing else, on standard output")
	root.AddGroup(
		&cobra.Group{ID: groupRun, Title: "Experiments:"},
		&cobra.Group{ID: groupLabs, Title: "Lab files:"},
		&cobra.Group{ID: groupLive, Title: "Running labs:"},
	)
	for _, command := range commands {
		root.AddCommand(command())
	}
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, c := range root.Commands() {
		switch c.Name() {
		case "help":
			c.Example = "  ndnlab help run"
		case "completion":
			c.Example = "  source <(ndnlab completion bash)"
		}
	}
	return root
}

// Main runs one command and returns its exit status: 0 done, 1 failed,
// 2 bad input or usage, 130 interrupted.
func Main(args []string) int {
	// Further signals are swallowed too: cleaning up must not be cut short.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()

	root := newRoot()
	root.SetArgs(args)
	parsed := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		parsed = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !parsed:
		fmt.Fprintf(os.Stderr, "ndnlab: %s\nUsage: %s\nSee '%s --help'.\n", strings.TrimSpace(err.Error()), cmd.UseLine(), cmd.CommandPath())
		return 2
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "ndnlab: interrupted")
		if !errors.Is(err, context.Canceled) {
			fmt.Fprintln(os.Stderr, "ndnlab:", err)
		}
		return 130
	}
	fmt.Fprintln(os.Stderr, "ndnlab:", err)
	if problem.Is(err) {
		return 2
	}
	return 1
}

func wantsJSON(cmd *cobra.Command) bool {
	on, err := cmd.Flags().GetBool("json")
	return err == nil && on
}

// show prints value as JSON under --json, and otherwise as text writes it.
func show[T any](cmd *cobra.Command, value T, text func(w io.Writer) error) error {
	if !wantsJSON(cmd) {
		return text(cmd.OutOrStdout())
	}
	enc := json.NewEncoder(cmd.OutOrStdout())
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	return enc.Encode(value)
}

// notice writes a line for the user that is not part of the command's output.
func notice(cmd *cobra.Command, text string) { fmt.Fprintln(cmd.ErrOrStderr(), text) }
