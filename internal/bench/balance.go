package bench

import (
	"context"

	"github.com/gamapar/gamapar/internal/job"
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
	return []*figure{times, gains}
}
