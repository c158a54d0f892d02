package bench

import (
	"context"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

// balance times PABS with 80% of its agents in one corner, on a fixed split and balanced.
func (l *Lab) balance(ctx context.Context) []*figure {
	trials, names := []trial{{scenario: "pabs", settings: "corner_share=0.8 G=1 N=5000"}}, []string{"native, 5000"}
	if gama, found := l.installation("balance"); found {
		for _, n := range []string{"1000", "500"} {
			trials = append(trials, trial{scenario: "pabs", settings: "corner_share=0.8 G=1 N=" + n, gama: gama.Dir})
			names = append(names, "GAMA, "+n)
		}
	}
	times := &figure{name: "balance", title: "80% of the agents in one corner, on 2 LPs", cases: names, xLabel: "engine", yLabel: "seconds of stepping"}
	gains := &figure{name: "balance-gain", title: "Balanced against a fixed split", cases: names, xLabel: "engine", yLabel: "speed-up"}
	for range l.Rounds {
		for row, t := range trials {
			t.Run = job.Run{LPs: 2, Fixed: true}
			fixed := l.seconds(ctx, t)
			t.Fixed = false
			balanced := l.seconds(ctx, t)
			times.add("fixed", row, fixed)
			times.add("balanced", row, balanced)
			gains.add("speed-up", row, fixed/balanced)
		}
	}
	return append([]*figure{times, gains}, l.unequal(ctx)...)
}

// unequal simulates two PCs of which one is four times as fast, and tells the coordinator more and more about them.
func (l *Lab) unequal(ctx context.Context) []*figure {
	const ratio = 4
	cases, settings := []string{"spread evenly", "80% in one corner"}, []string{"G=1 N=2000", "corner_share=0.8 G=1 N=2000"}
	gains := &figure{name: "balance-pcs", title: "Two PCs, one 4 times as fast, against equal shares (simulated)", cases: cases, xLabel: "agents", yLabel: "speed-up"}
	moves := &figure{name: "balance-pcs-handovers", title: "The handovers that this took", cases: cases, xLabel: "agents", yLabel: "handovers"}
	for round := range l.Rounds {
		for row := range cases {
			t := trial{scenario: "pabs", settings: settings[row], Run: job.Run{
				LPs: 2, Fixed: true, Simulate: link(100*time.Microsecond, 0, 0, round),
				Wrap: func(i int, inner lp.LP) lp.LP { return slower{inner, []time.Duration{ratio, 1}[i]} },
			}}
			equal := l.seconds(ctx, t)
			for i, name := range []string{"as one PC", "speeds measured", "speeds from threads"} {
				t.Fixed, t.Seats = false, [][]coordinator.Seat{nil, {{PC: 0}, {PC: 1}}, {{PC: 0, Speed: 1}, {PC: 1, Speed: ratio}}}[i]
				stats := l.run(ctx, t).Stats
				gains.add(name, row, equal/stats.Stepping.Seconds())
				moves.add(name, row, float64(stats.Handovers))
			}
		}
	}
	return []*figure{gains, moves}
}

// A slower LP takes so many times as long, in simulated time.
type slower struct {
	lp.LP
	times time.Duration
}

func (s slower) Report(ctx context.Context) (lp.Report, error) {
	r, err := s.LP.Report(ctx)
	r.Busy, r.Stepping = s.times*r.Busy, s.times*r.Stepping
	return r, err
}
