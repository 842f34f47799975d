package figure

import (
	"path/filepath"

	"github.com/ndnlab/ndnlab/internal/base/folder"
)

// Save writes each file as SVG if it has that ending, and else as PDF.
func (f Figure) Save(files ...string) (err error) {
	for _, file := range files {
		var content []byte
		if filepath.Ext(file) == ".svg" {
			content = f.SVG()
		} else if content, err = f.PDF(); err != nil {
			return err
		}
		if err := folder.WriteBytes(file, content); err != nil {
			return err
		}
	}
	return nil
}
