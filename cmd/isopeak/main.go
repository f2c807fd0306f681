// Command isopeak computes exact isotope patterns. See isopeak --help.
package main

import (
	"os"

	"github.com/isopeak/isopeak/internal/frontend/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
