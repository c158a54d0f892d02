// Package bench times gamapar against plain GAMA, and runs the experiments of the manual:
// those on speed, and those of the papers that gamapar rests on.
package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/output"
)

// A Case is one way to run the job.
type Case struct {
	LPs      int // 0 for plain GAMA
	Engine   string
	Parallel bool // plain GAMA with `parallel: true`
	Tuned    bool // plain GAMA with gamapar's Java options
	NoJava   bool // GAMA LPs without gamapar's Java
	Threads  int  // of each native LP; 0 shares out the cores
	Twin     bool // a built-in model's twin in Go, and not its GAML
}

func (c Case) String() string {
	switch {
	case c.Twin:
		return fmt.Sprintf("Go twin, --lps %d", c.LPs)
	case c.Threads > 0:
		return fmt.Sprintf("%s, --threads %d", c.Engine, c.Threads)
	case c.NoJava:
		return fmt.Sprintf("%s, --lps %d, without our Java", c.Engine, c.LPs)
	case c.LPs > 0:
		return fmt.Sprintf("%s, --lps %d", c.Engine, c.LPs)
	}
	name := "plain GAMA"
	if c.Tuned {
		name += ", our Java options"
	}
	if c.Parallel {
		name += ", parallel: true"
	}
	return name
}

// Baselines returns the ways to run plain GAMA, of which the fastest counts.
func Baselines(parallel bool) []Case {
	cases := []Case{{}, {Tuned: true}}
	if parallel {
		cases = append(cases, Case{Parallel: true}, Case{Tuned: true, Parallel: true})
	}
	return cases
}

// A Timing is one run of a case, from a cold start.
type Timing struct {
	Stepping, Whole time.Duration
	Cycles          int
	Digest          string
}

// Compare runs the cases in turn, so that a machine's drift touches all alike, and
// returns each one's timings. All of gamapar's runs must give one digest, or one for each engine if the model has equivalents.
func Compare(ctx context.Context, j *job.Job, gama bridge.Installation, cases []Case, rounds int, log *zap.Logger) ([][]Timing, error) {
	timings, digests := make([][]Timing, len(cases)), map[bool]string{}
	for round := range rounds {
		for i, c := range cases {
			start := time.Now()
			t, err := c.run(ctx, j, gama)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c, err)
			}
			apart := c.Engine == job.Native && len(j.Equivalents()) > 0
			if digest := digests[apart]; digest == "" {
				digests[apart] = t.Digest
			} else if t.Digest != "" && t.Digest != digest {
				return nil, fmt.Errorf("%s gave the digest %s, and an earlier run %s", c, t.Digest, digest)
			}
			t.Whole = time.Since(start)
			timings[i] = append(timings[i], t)
			log.Info(c.String(), zap.Int("round", round+1), zap.Duration("stepping", t.Stepping.Round(time.Millisecond)))
		}
	}
	return timings, nil
}

func (c Case) run(ctx context.Context, j *job.Job, gama bridge.Installation) (Timing, error) {
	if c.LPs == 0 {
		server, err := gama.Start(ctx, job.PlainOptions(c.Tuned))
		if err != nil {
			return Timing{}, err
		}
		run, err := job.RunPlain(ctx, server, j, c.Parallel)
		return Timing{Stepping: run.Stepping, Cycles: run.Cycles}, errors.Join(err, server.Close())
	}
	settings := job.Settings{Engine: c.Engine, Interpreted: c.NoJava, Tuning: job.Tuning{Silence: bridge.DefaultSilence, Threads: c.Threads}, Log: zap.NewNop()}
	if c.Engine == job.GAMA {
		settings.GAMA = []string{gama.Dir}
	} else if c.Twin {
		j = j.WithCycles(j.Cycles)
		j.Form = job.Twin
	}
	runtime.GC() // so that no run pays for the one before
	fleet, err := job.NewFleet(j, settings)
	if err != nil {
		return Timing{}, err
	}
	defer fleet.Close()
	result, err := fleet.Run(ctx, j, job.Run{LPs: c.LPs})
	if err != nil {
		return Timing{}, err
	}
	// The whole time includes the output, as that of the command does.
	summary, err := writeAway(result)
	return Timing{Stepping: result.Stats.Stepping, Cycles: len(result.Series), Digest: summary.Digest}, err
}

// writeAway writes a result to a folder that it then removes.
func writeAway(r *coordinator.Result) (summary output.Summary, err error) {
	dir, err := os.MkdirTemp("", "gamapar-bench-")
	if err != nil {
		return summary, err
	}
	summary.Summarise(r, nil, 0)
	return summary, errors.Join(output.Write(dir, output.Options{}, summary, r), os.RemoveAll(dir))
}

// WriteTables gives the medians and ranges of a comparison.
func WriteTables(w io.Writer, name string, cases []Case, timings [][]Timing) (err error) {
	for _, f := range timingFigures(name, cases, timings) {
		err = cmp.Or(err, f.print(w))
	}
	return err
}

// timingFigures takes each speed-up within a round, and over the plain case whose median is
// the fastest. It does so per cycle, because plain GAMA draws other numbers, and so a model
// that stops itself may run a little longer.
func timingFigures(name string, cases []Case, timings [][]Timing) []*figure {
	var names []string
	best, fastest := 0, math.Inf(1)
	for i, c := range cases {
		var speeds []float64
		for _, t := range timings[i] {
			speeds = append(speeds, t.perCycle(t.Stepping))
		}
		if names = append(names, c.String()); c.LPs == 0 && median(speeds) < fastest {
			best, fastest = i, median(speeds)
		}
	}
	times := &figure{name: name, title: fmt.Sprintf("%s, from a cold start", name), cases: names, xLabel: "case", yLabel: "seconds"}
	lengths := &figure{name: name + "-cycles", title: "The length of " + name, cases: names, xLabel: "case", yLabel: "cycles"}
	gains := &figure{name: name + "-gain", title: fmt.Sprintf("%s against %s, per cycle", name, cases[best]), cases: names, xLabel: "case", yLabel: "speed-up"}
	for row := range cases {
		for round, t := range timings[row] {
			base := timings[best][round]
			lengths.add("cycles", row, float64(t.Cycles))
			times.add("stepping", row, t.Stepping.Seconds())
			times.add("whole", row, t.Whole.Seconds())
			gains.add("stepping", row, base.perCycle(base.Stepping)/t.perCycle(t.Stepping))
			gains.add("whole", row, base.perCycle(base.Whole)/t.perCycle(t.Whole))
		}
	}
	return []*figure{lengths, times, gains}
}

func (t Timing) perCycle(d time.Duration) float64 { return d.Seconds() / float64(max(1, t.Cycles)) }

func median(xs []float64) float64 {
	xs = slices.Sorted(slices.Values(xs))
	return (xs[len(xs)/2] + xs[(len(xs)-1)/2]) / 2
}
