package coordinator

import (
	"context"
	"slices"
	"time"

	"github.com/gamapar/gamapar/coordinator/internal/network"
	"github.com/gamapar/gamapar/coordinator/internal/optimistic"
	"github.com/gamapar/gamapar/lp"
)

// stepOptimistically runs the steps under one of the rules that roll back.
func (r *Result) stepOptimistically(ctx context.Context, lps []lp.Reversible, p lp.Partition, o Options) (err error) {
	run, began := r.newOptimistic(lps, p, o), time.Now()
	if o.Simulate != nil {
		var outcome network.Outcome
		outcome, err = network.Simulate(ctx, run.Hub, run.Nodes, network.Links(*o.Simulate))
		r.Stats.Stepping, r.Stats.Coordinating, r.Stats.RoundTrips = outcome.Whole, outcome.Hub, outcome.Trips
	} else {
		err = network.Run(ctx, run.Hub, run.Nodes)
		r.Stats.Stepping = time.Since(began)
	}
	r.endOptimistic(run)
	return err
}

func (r *Result) newOptimistic(lps []lp.Reversible, p lp.Partition, o Options) *optimistic.Run {
	progress := func(rows [][]lp.Value) {
		if o.Progress != nil {
			o.Progress(Progress{
				Model: r.Model, LPs: len(lps), Partition: p, Series: rows, First: len(rows) == 0,
				Census: func() Census { return Census{} }, Clocks: func() []int { return slices.Repeat([]int{len(rows)}, len(lps)) },
			})
		}
	}
	progress(nil)
	r.Stats.LPs = make([]LPStats, len(lps))
	return optimistic.New(optimistic.Config{
		Species: r.Model.Species, Partition: p, Breathing: o.Sync == BTB, Progress: progress,
		Ranks: func(cycle int) [4]int { return colourRanks(o.Seed, cycle) },
	}, lps, func(s optimistic.Step) { r.Stats.add(s.LP, s.Report, p) })
}

func (r *Result) endOptimistic(run *optimistic.Run) {
	rows, counts := run.Result()
	r.Series, r.Stats.Meetings, r.Stats.Rollbacks, r.Stats.AntiMessages = rows, counts.Meetings, counts.Rollbacks, counts.AntiMessages
}
