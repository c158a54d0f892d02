// Command gamapar runs one spatial GAMA simulation on several logical processes.
package main

import (
	"os"

	"github.com/gamapar/gamapar/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr)) }
