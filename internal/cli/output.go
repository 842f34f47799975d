package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"sigs.k8s.io/yaml"

	"github.com/ndnlab/ndnlab/internal/base/folder"
	"github.com/ndnlab/ndnlab/internal/base/problem"
)

func isOn(cmd *cobra.Command, flag string) bool {
	on, err := cmd.Flags().GetBool(flag)
	return err == nil && on
}

// wantsData reports whether the output is for a program.
func wantsData(cmd *cobra.Command) bool { return isOn(cmd, "json") || isOn(cmd, "yaml") }

func oneFormat(cmd *cobra.Command) error {
	if isOn(cmd, "json") && isOn(cmd, "yaml") {
		return errors.New("give --json or --yaml, not both")
	}
	return nil
}

// show prints value under --json or --yaml, and otherwise as text writes it.
func show[T any](cmd *cobra.Command, value T, text func(w io.Writer) error) error {
	if !wantsData(cmd) {
		return text(cmd.OutOrStdout())
	}
	return printData(cmd, folder.JSON(value))
}

// printData prints the JSON that write gives, and under --yaml converts it first.
func printData(cmd *cobra.Command, write func(io.Writer) error) error {
	if !isOn(cmd, "yaml") {
		return write(cmd.OutOrStdout())
	}
	var data bytes.Buffer
	if err := write(&data); err != nil {
		return err
	}
	text, err := yaml.JSONToYAML(yamlSafe(data.Bytes()))
	if err == nil {
		_, err = cmd.OutOrStdout().Write(text)
	}
	return err
}

// yamlSafe escapes the characters that JSON may hold as they are, and YAML may not.
func yamlSafe(data []byte) (safe []byte) {
	for _, r := range string(data) {
		if 0x7f <= r && r <= 0x9f || r == 0xfeff || r == 0xfffe || r == 0xffff {
			safe = fmt.Appendf(safe, `\u%04x`, r)
		} else {
			safe = utf8.AppendRune(safe, r)
		}
	}
	return safe
}

// notWithData refuses a flag whose output could not be one value.
func notWithData(cmd *cobra.Command, given bool, flag string) error {
	if given && wantsData(cmd) {
		return &problem.Error{File: flag, Cause: "its output is not one value", Remedy: "leave out " + flag + ", or --json and --yaml"}
	}
	return nil
}
