package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/ndnlab/ndnlab/internal/analysis/report"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/core/bridge"
	"github.com/ndnlab/ndnlab/internal/study/experiment"
	"github.com/spf13/cobra"
)

// largeResult is the size of result.json from which packing is worth a word.
const largeResult = 20 << 20

func showSaved(cmd *cobra.Command, r *result.Result, saved *experiment.Folder, err error) error {
	if r == nil {
		return err
	}
	err = cmp.Or(err, showResult(cmd, r))
	file := filepath.Join(saved.Dir, result.File)
	if info, _ := os.Stat(file); info != nil && info.Size() > largeResult && len(r.Runs) > 1 && !r.Packed {
		notice(cmd, fmt.Sprintf("note: %s has %d MB; with --set pack=true a sweep is saved in a fraction of the space", result.File, info.Size()>>20))
	}
	switch {
	case !saved.Saved:
	case r.Partial && r.PlannedRuns > 1:
		notice(cmd, "\nSaved in "+saved.Dir+", marked partial. The same command with --resume continues it.")
	case r.Partial:
		notice(cmd, "\nSaved in "+saved.Dir+", marked partial.")
	case err != nil:
		notice(cmd, "\nSaved "+file+".")
	default:
		notice(cmd, "\nSaved. The report is "+filepath.Join(saved.Dir, report.PageFile))
	}
	return err
}

func showResult(cmd *cobra.Command, r *result.Result) error {
	if bridge.Parent != nil {
		var whole bytes.Buffer
		report.PrintWarnings(cmd.ErrOrStderr(), r)
		return cmp.Or(r.WriteJSON(&whole), bridge.Parent.Finish(whole.Bytes()))
	}
	if !wantsData(cmd) {
		report.Summary(cmd.OutOrStdout(), r)
		return nil
	}
	report.PrintWarnings(cmd.ErrOrStderr(), r)
	return printData(cmd, r.WriteJSON)
}
