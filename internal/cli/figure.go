package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/ndnlab/ndnlab/internal/base/folder"
	"github.com/ndnlab/ndnlab/internal/base/problem"
)

func checkFigure(file string) error {
	if file == "" {
		return nil
	}
	if ext := filepath.Ext(file); ext != ".svg" && ext != ".pdf" {
		return &problem.Error{File: "--figure", Cause: fmt.Sprintf("%q is neither an .svg nor a .pdf", file), Remedy: "give it one of those endings"}
	}
	if info, err := os.Stat(file); err == nil && info.IsDir() {
		return &problem.Error{File: "--figure", Cause: fmt.Sprintf("%q is a folder", file), Remedy: "name a file"}
	}
	trial, err := folder.Begin(file)
	if err != nil {
		return &problem.Error{File: "--figure", Cause: fmt.Sprintf("%q cannot be written: %v", file, folder.Cause(err)), Remedy: "name a file in a folder that exists"}
	}
	trial.Discard()
	return nil
}
