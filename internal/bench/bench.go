// Package bench times gamapar against plain GAMA, and repeats the experiments of the
// papers that it rests on.
package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
	"time"

	"go.uber.org/zap"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/internal/job"
)

// A Case is one way to run the job.
type Case struct {
	Name     string
	LPs      int // 0 for plain GAMA
	Engine   string
	Parallel bool // plain GAMA with `parallel: true`
}

// A Timing is one run of a case, from a cold start.
type Timing struct {
	Stepping, Whole time.Duration
	Cycles          int
	Digest          string
}

// Compare runs the cases in turn, so that a machine's drift touches all alike, and
// returns each one's timings. All of gamapar's runs must give one digest.
func Compare(ctx context.Context, j *job.Job, gama bridge.Installation, cases []Case, rounds int, log *zap.Logger) ([][]Timing, error) {
	timings, digest := make([][]Timing, len(cases)), ""
	for round := range rounds {
		for i, c := range cases {
			start := time.Now()
			t, err := c.run(ctx, j, gama)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c.Name, err)
			}
			if digest == "" {
				digest = t.Digest
			} else if t.Digest != "" && t.Digest != digest {
				return nil, fmt.Errorf("%s gave the digest %s, and an earlier run %s", c.Name, t.Digest, digest)
			}
			t.Whole = time.Since(start)
			timings[i] = append(timings[i], t)
			log.Info(c.Name, zap.Int("round", round+1), zap.Duration("stepping", t.Stepping.Round(time.Millisecond)))
		}
	}
	return timings, nil
}

func (c Case) run(ctx context.Context, j *job.Job, gama bridge.Installation) (Timing, error) {
	if c.LPs == 0 {
		// Plain GAMA keeps the Java options that it ships with, and gets the whole machine.
		server, err := gama.Start(ctx, bridge.StartOptions{Memory: job.Heap(1), JavaArgs: []string{"-Xms2g"}})
		if err != nil {
			return Timing{}, err
		}
		run, err := job.RunPlain(ctx, server, j, c.Parallel)
		return Timing{Stepping: run.Stepping, Cycles: run.Cycles}, errors.Join(err, server.Close())
	}
	settings := job.Settings{Engine: c.Engine, Silence: bridge.DefaultSilence, Log: zap.NewNop()}
	if c.Engine == job.GAMA {
		settings.GAMA = []string{gama.Dir}
	}
	fleet, err := job.NewFleet(j, settings)
	if err != nil {
		return Timing{}, err
	}
	defer fleet.Close()
	result, err := fleet.Run(ctx, j, job.Run{LPs: c.LPs})
	if err != nil {
		return Timing{}, err
	}
	return Timing{Stepping: result.Stats.Stepping, Cycles: len(result.Series), Digest: result.Digest()}, nil
}

// WriteTable gives medians and ranges. A speed-up is over the first case, and is the
// median of the ratios within each round. It is taken per cycle, because plain GAMA
// draws other numbers, and so a model that stops itself may run a little longer.
func WriteTable(w io.Writer, cases []Case, timings [][]Timing) error {
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, "case\tcycles\tstepping, s\tspeed-up\twhole, s\tspeed-up")
	for i, c := range cases {
		fmt.Fprintf(table, "%s\t%d", c.Name, timings[i][0].Cycles)
		for _, of := range []func(Timing) time.Duration{
			func(t Timing) time.Duration { return t.Stepping }, func(t Timing) time.Duration { return t.Whole },
		} {
			var seconds, ratios []float64
			for round, t := range timings[i] {
				seconds = append(seconds, of(t).Seconds())
				base := timings[0][round]
				ratios = append(ratios, of(base).Seconds()/float64(max(1, base.Cycles))/(of(t).Seconds()/float64(max(1, t.Cycles))))
			}
			fmt.Fprintf(table, "\t%s\t%s", spread(seconds), spread(ratios))
		}
		fmt.Fprintln(table)
	}
	return table.Flush()
}

func spread(xs []float64) string {
	return fmt.Sprintf("%.2f (%.2f to %.2f)", median(xs), slices.Min(xs), slices.Max(xs))
}

func median(xs []float64) float64 {
	xs = slices.Sorted(slices.Values(xs))
	return (xs[len(xs)/2] + xs[(len(xs)-1)/2]) / 2
}
