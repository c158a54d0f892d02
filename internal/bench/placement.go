package bench

import (
	"context"
	"slices"

	"github.com/gamapar/gamapar/internal/job"
)

// placement repeats the five cases of Takahashi and Mizuta (2007). The counts are exact, so
// the ranges are over 15 seeds and not over rounds.
func (l *Lab) placement(ctx context.Context) []*figure {
	const seeds, cycles = 15, 300
	two := job.Run{LPs: 2}
	trials := []trial{
		{scenario: "placement", tuning: "n_max=1", Run: two},
		{scenario: "placement", tuning: "n_max=5", Run: two},
		{scenario: "placement", tuning: "n_max=5 estimator=mean", Run: two},
		{scenario: "placement", tuning: "n_max=1", Run: job.Run{LPs: 4}},
		{scenario: "placement", settings: "wander=0.01", Run: two},
		{scenario: "placement", settings: "wander=0.1", Run: two},
		{scenario: "auction", Run: two},
		{scenario: "auction", Run: job.Run{LPs: 2, Fixed: true}},
	}
	names := []string{"n_max 1", "n_max 5", "mean", "4 LPs", "moving 0.01", "moving 0.1", "auction", "auction, fixed"}
	totals := &figure{name: "placement", title: "Placement, over 15 seeds", cases: names, xLabel: "case", yLabel: "bytes between LPs a step"}
	effort := &figure{name: "placement-effort", title: "What placement takes, over 15 seeds", cases: names, xLabel: "case", yLabel: "count"}
	course := &figure{name: "placement-course", title: "Placement, step by step, with seed 1", xLabel: "step", yLabel: "bytes between LPs a step"}
	for cycle := range cycles {
		course.xs = append(course.xs, float64(cycle))
	}
	for row, t := range trials {
		for t.seed, t.cycles = 1, cycles; t.seed <= seeds; t.seed++ {
			stats := l.run(ctx, t).Stats
			bytes := stats.CrossBytes
			if len(bytes) == 0 {
				return nil
			}
			first, last := bytes[0], bytes[len(bytes)-1]
			totals.add("first step", row, float64(first))
			totals.add("last step", row, float64(last))
			effort.add("steps to 95% of the fall", row, float64(slices.IndexFunc(bytes, func(b int) bool { return b <= last+max(0, first-last)/20 })))
			effort.add("agents moved a step", row, float64(stats.Placed)/float64(len(bytes)))
			for cycle := 0; cycle < len(bytes) && t.seed == 1; cycle++ {
				course.add(names[row], cycle, float64(bytes[cycle]))
			}
		}
	}
	return []*figure{totals, effort, course, l.placementCost(ctx, cycles)}
}

// placementCost adds the bytes of the agents that are moved to those of the messages.
func (l *Lab) placementCost(ctx context.Context, cycles int) *figure {
	f := &figure{
		name: "placement-cost", title: "All bytes sent in 300 steps, with agents that move 0.01 a step",
		cases: []string{"32", "128", "512", "2048", "8192"}, xLabel: "bytes an agent", yLabel: "% of those with no placement",
	}
	total := func(tuning string, size int) float64 {
		stats := l.run(ctx, trial{scenario: "placement", settings: "wander=0.01", tuning: tuning, cycles: cycles, seed: 1, Run: job.Run{LPs: 2}}).Stats
		sum := stats.Placed * size
		for _, bytes := range stats.CrossBytes {
			sum += bytes
		}
		return float64(sum)
	}
	none := total("n_max=0", 0)
	for row, size := range []int{32, 128, 512, 2048, 8192} {
		f.add("cost ignored", row, 100*total("agent_bytes=0", size)/none)
		f.add("cost weighed", row, 100*total("agent_bytes="+f.cases[row], size)/none)
	}
	return f
}
