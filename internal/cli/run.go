package cli

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/output"
	"github.com/gamapar/gamapar/lp"
)

func (a *app) runCommand() *cobra.Command {
	var flags runFlags
	var dir string
	var overwrite bool
	c := &cobra.Command{
		Use:   "run [SCENARIO]",
		Short: "Run a built-in scenario (blueberry by default) or a scenario file",
		Example: `  gamapar run
  gamapar run blueberry --lps 4 --seed 7 --set rainy_days=16 --out wet
  gamapar run foragers.parallel.toml`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error { return a.run(c.Context(), &flags, args, dir, overwrite) },
	}
	flags.register(c)
	c.Flags().StringVar(&dir, "out", "", "the output `folder` (default: a new one under results)")
	c.Flags().BoolVar(&overwrite, "overwrite", false, "replace a result that is already in the output folder")
	return c
}

func (a *app) run(ctx context.Context, flags *runFlags, args []string, dir string, overwrite bool) error {
	start := time.Now()
	j, fleet, r, err := flags.prepare(a, args)
	if err != nil {
		return err
	}
	defer fleet.Close()
	if err := output.Check(dirOrNew(dir, j.Name), overwrite); err != nil {
		return job.BadInput(err)
	}
	meter := a.newMeter(j)
	r.Progress = meter.update
	result, err := fleet.Run(ctx, j, r)
	meter.stop()
	if err != nil {
		return err
	}
	a.log.Debug("stepping is over", zap.Int("grants", result.Stats.Grants), zap.Int("meetings", result.Stats.Meetings), zap.Int("changes", result.Stats.Changes))
	summary := output.Summary{Scenario: j.Name, Engine: fleet.Engine, Sync: flags.sync, Seed: j.Seed, Versions: output.Versions{Gamapar: version()}}
	summary.Summarise(result, j.Parameters, time.Since(start))
	dir = dirOrNew(dir, j.Name)
	if err := output.Write(dir, overwrite, summary, result); err != nil {
		return err
	}
	a.printSummary(summary, result, newBudget(result, fleet.Cores()), dir)
	return nil
}

// dirOrNew returns dir, or else the first of results/NAME-1, results/NAME-2, ... that is free.
func dirOrNew(dir, name string) string {
	for n := 1; dir == ""; n++ {
		candidate := filepath.Join("results", fmt.Sprintf("%s-%d", name, n))
		if _, err := os.Lstat(candidate); err != nil {
			dir = candidate
		}
	}
	return dir
}

func (a *app) printSummary(s output.Summary, r *coordinator.Result, b budget, dir string) {
	fmt.Fprintf(a.out, "%s: %d cycles on %s in %.1f s (%.1f s stepping)\n", s.Scenario, s.Cycles, describeLPs(r), s.WallSeconds, s.StepSeconds)
	var agents []string
	for _, name := range slices.Sorted(maps.Keys(s.Agents)) {
		agents = append(agents, fmt.Sprintf("%d %s", s.Agents[name], name))
	}
	fmt.Fprintf(a.out, "  agents   %s; %d transfers\n", strings.Join(agents, ", "), s.Transfers)
	if s.Handovers > 0 {
		fmt.Fprintf(a.out, "  balance  %d tiles changed LP, in %d handovers\n", s.TilesMoved, s.Handovers)
	}
	// The rules that roll back do not time their steps.
	if s.Cycles > 0 && !coordinator.Sync(s.Sync).Optimistic() {
		fmt.Fprintf(a.out, "  time     %v\n           %s\n", b, b.advice())
	}
	if headline := headline(s, r); headline != "" {
		fmt.Fprintf(a.out, "  results  %s\n", headline)
	}
	fmt.Fprintf(a.out, "  digest   %s\n  output   %s\n", s.Digest, dir)
}

func describeLPs(r *coordinator.Result) string {
	engines := strings.Join(slices.Compact(slices.Sorted(slices.Values(r.Engines))), " and ")
	if len(r.Engines) == 1 {
		return "1 LP (" + engines + ")"
	}
	return fmt.Sprintf("%d LPs (%s)", len(r.Engines), engines)
}

// headline gives the first few outputs.
func headline(s output.Summary, r *coordinator.Result) string {
	var parts []string
	for _, name := range slices.Concat([]string{"cross_bytes_first", "cross_bytes_last"}, r.Model.Outputs) {
		switch v := lp.Value(s.Results[name]); v.Kind {
		case lp.KindFloat:
			parts = append(parts, fmt.Sprintf("%s %.4g", name, v.Float))
		case lp.KindInt, lp.KindBool:
			parts = append(parts, name+" "+v.String())
		default:
		}
	}
	return strings.Join(parts[:min(4, len(parts))], ", ")
}

func (a *app) verifyCommand() *cobra.Command {
	flags := runFlags{settings: job.Settings{Reuse: true}}
	c := &cobra.Command{
		Use:     "verify [SCENARIO]",
		Short:   "Run a scenario on 1 LP and on several, and name the first difference",
		Example: "  gamapar verify foragers.parallel.toml --lps 4 --cycles 50",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			j, fleet, r, err := flags.prepare(a, args)
			if err != nil {
				return err
			}
			defer fleet.Close()
			if r.LPs < 2 {
				return badInput("verify compares 1 LP with several, so --lps must be at least 2")
			}
			meter := a.newMeter(j)
			r.Progress = meter.update
			result, err := fleet.Verify(c.Context(), j, r)
			meter.stop()
			if err == nil {
				fmt.Fprintf(a.out, "%s: 1 LP and %s give the same result after %d cycles\n  digest   %s\n",
					j.Name, describeLPs(result), len(result.Series), result.Digest())
			}
			return err
		},
	}
	flags.register(c)
	return c
}
