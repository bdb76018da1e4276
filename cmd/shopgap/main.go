// Command shopgap gives a checked schedule, a proven lower bound and the gap between
// them, for flow shops, job shops and open shops.
package main

import (
	"os"

	"github.com/shopgap/shopgap/internal/cli"
)

func main() { os.Exit(cli.Main()) }
