package node

import (
	"embed"

	"github.com/ndnlab/ndnlab/internal/base/registry"
)

// sources is what init --scheme copies from. Only a package above the schemes can embed them.
//
//go:embed placement/*.go replacement/*.go forwarding/*.go
var sources embed.FS

func init() { registry.Sources = sources }
