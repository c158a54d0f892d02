// Command gamapar runs one spatial GAMA simulation on several logical processes.
package main

import (
	"os"

	"github.com/gamapar/gamapar/internal/cli"
	"github.com/gamapar/gamapar/internal/job"
)

func main() {
	job.PaceCollector()
	os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr))
}
