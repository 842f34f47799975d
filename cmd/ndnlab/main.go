// Command ndnlab runs experiments on in-network caching in Named Data Networking.
package main

import "github.com/ndnlab/ndnlab/orchestrator"

func main() { orchestrator.Main() }
