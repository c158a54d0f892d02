package cli

import (
	"slices"
	"strings"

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
	var experiments []string
	var out string
	c := &cobra.Command{
		Use:     "bench [SCENARIO|MODEL.gaml]",
		Short:   "Time a scenario in plain GAMA and on LPs, or repeat the experiments of the manual",
		Example: "  gamapar bench\n  gamapar bench foragers.gaml --lps 2,4 --rounds 1\n  gamapar bench --experiment sync,placement",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			if len(args) > 0 && job.IsModel(args[0]) { // so the experiment is the model's
				flags.experiment, experiments = strings.Join(experiments, ","), nil
			}
			j, err := flags.load(a, args)
			if err != nil {
				return err
			}
			if rounds < 1 || slices.ContainsFunc(lps, func(n int) bool { return n < 1 || n > maxLPs }) {
				return badInput("--rounds must be at least 1, and --lps from 1 to %d", maxLPs)
			}
			if len(experiments) > 0 {
				if len(args) > 0 || slices.ContainsFunc([]string{"set", "seed", "cycles", "lps", "parallel"}, c.Flags().Changed) {
					return badInput("an --experiment fixes its own scenario and LPs; it takes only --rounds, --gama and --out")
				}
				lab := bench.Lab{Rounds: rounds, GAMA: dir, Log: a.log}
				return lab.Run(c.Context(), experiments, a.out, dirOrNew(out, "bench"))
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
			return bench.WriteTables(a.out, j.Name, cases, timings)
		},
	}
	c.Flags().StringVar(&dir, "gama", "", "GAMA's `folder` (default: GAMA_HOME, then the usual folders)")
	c.Flags().IntVar(&rounds, "rounds", 3, "how many times to run each case")
	c.Flags().IntSliceVar(&lps, "lps", []int{1, 2}, "the numbers of LPs to time")
	c.Flags().StringSliceVar(&experiments, "experiment", nil, "repeat experiments: speed, gama, papers, all, or any of "+strings.Join(bench.Experiments(), ", ")+"; or, after a model, the name of its experiment")
	c.Flags().StringVar(&out, "out", "", "the `folder` for an experiment's tables and plots (default: a new one under results)")
	c.Flags().BoolVar(&parallel, "parallel", false, "also time plain GAMA with \"parallel: true\", whose results cannot be repeated")
	flags.register(c)
	return c
}

func benchCases(j *job.Job, lps []int, parallel bool) []bench.Case {
	cases, engines := bench.Baselines(parallel), []string{job.GAMA}
	if j.CheckNative() == nil {
		engines = append(engines, job.Native)
	}
	for _, engine := range engines {
		for _, n := range lps {
			cases = append(cases, bench.Case{LPs: n, Engine: engine})
		}
	}
	return cases
}
