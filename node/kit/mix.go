package kit

import "github.com/ndnlab/ndnlab/internal/base/seed"

// Mix scrambles a number. It is the same at every router and in every run, so
// routers can agree on a draw without a message: Mix(uint64(key) + salt).
func Mix(x uint64) uint64 { return seed.Mix(x) }
