package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/internal/bench"
	"github.com/gamapar/gamapar/internal/job"
)

func (a *app) benchCommand() *cobra.Command {
	var flags scenarioFlags
	var dir string
	var rounds int
	var lps []int
	var parallel bool
	c := &cobra.Command{
		Use:     "bench [SCENARIO]",
		Short:   "Time a scenario in plain GAMA and on 1 and 2 LPs",
		Example: "  gamapar bench\n  gamapar bench foragers.parallel.toml --lps 2,4 --rounds 1",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			j, err := flags.load(args)
			if err != nil {
				return err
			}
			if rounds < 1 || slices.ContainsFunc(lps, func(n int) bool { return n < 1 || n > maxLPs }) {
				return badInput("--rounds must be at least 1, and --lps from 1 to %d", maxLPs)
			}
			cases := benchCases(j, lps, parallel)
			gama, err := bridge.Find(dir)
			if err != nil {
				return badInput("%w. %s", err, job.HowToGetGAMA)
			}
			timings, err := bench.Compare(c.Context(), j, gama, cases, rounds, a.log)
			if err != nil {
				return err
			}
			return bench.WriteTable(a.out, cases, timings)
		},
	}
	flags.register(c)
	c.Flags().StringVar(&dir, "gama", "", "GAMA's `folder` (default: GAMA_HOME, then the usual folders)")
	c.Flags().IntVar(&rounds, "rounds", 3, "how many times to run each case")
	c.Flags().IntSliceVar(&lps, "lps", []int{1, 2}, "the numbers of LPs to time")
	c.Flags().BoolVar(&parallel, "parallel", false, "also time plain GAMA with \"parallel: true\", whose results cannot be repeated")
	return c
}

func benchCases(j *job.Job, lps []int, parallel bool) []bench.Case {
	cases := []bench.Case{{Name: "plain GAMA"}}
	if parallel {
		cases = append(cases, bench.Case{Name: "plain GAMA, parallel: true", Parallel: true})
	}
	engines := []string{job.GAMA}
	if j.BuiltIn {
		engines = append(engines, job.Native)
	}
	for _, engine := range engines {
		for _, n := range lps {
			cases = append(cases, bench.Case{Name: fmt.Sprintf("%s, --lps %d", engine, n), LPs: n, Engine: engine})
		}
	}
	return cases
}
