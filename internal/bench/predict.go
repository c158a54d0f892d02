package bench

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

const (
	predictedCycles = 300
	// betweenPCs is the delay each way, about that of a switched gigabit network with its interrupts.
	betweenPCs = 200 * time.Microsecond
)

var fields = []struct{ name, settings string }{{"the default field", ""}, {"a hectare", "field_width=100 field_height=100"}}

// predict measures the costs of blueberry on 2 GAMA LPs. It then runs the same GAML compiled on more LPs
// in virtual time, under both levels of coordinator, with each grant taking what it would on GAMA.
func (l *Lab) predict(ctx context.Context) []*figure {
	gama, found := l.installation("predict")
	if !found {
		return nil
	}
	c := l.measureCosts(ctx, gama.Dir)
	if l.err != nil {
		return nil
	}
	measured := &figure{
		name: "predict-costs", title: "Measured costs of blueberry on 2 GAMA LPs", xLabel: "part", yLabel: "µs",
		cases: []string{"an agent's step", "a grant", "a change sent or received", "a coordinator, a grant or a report", "a coordinator, a change in one", "a coordinator, a frame"},
	}
	for row, cost := range []float64{c.step, c.grant, c.change, c.handling, c.carrying, c.frame} {
		measured.add("measured", row, 1e6*cost)
	}
	return []*figure{measured, l.speedUps(ctx, c)}
}

func (l *Lab) speedUps(ctx context.Context, c costs) *figure {
	f := &figure{
		name:  "predict",
		title: fmt.Sprintf("PREDICTION: blueberry on GAMA LPs, with a core for each LP and coordinator, and %v between PCs", betweenPCs),
		xs:    []float64{1, 2, 4, 8, 16, 32, 64}, xLabel: "LPs", yLabel: "speed-up over 1 LP",
	}
	for _, field := range fields {
		predicted := func(lps, each int) float64 {
			return l.seconds(ctx, trial{scenario: "blueberry", settings: field.settings, cycles: predictedCycles, compiled: true, Run: c.run(lps, each, betweenPCs)})
		}
		alone := predicted(1, 1)
		for row, n := range f.xs {
			took := alone
			for _, each := range []int{4, 8} {
				if n > 4 || n > 1 && each == 4 { // up to 4 are on one PC either way
					took = predicted(int(n), each)
				}
				f.add(fmt.Sprintf("%s, %d LPs to a PC", field.name, each), row, alone/took)
			}
		}
	}
	return f
}

// run has so many LPs take these costs in virtual time, with so many on each PC. A lone LP has no network.
func (c costs) run(lps, each int, delay time.Duration) job.Run {
	r := job.Run{
		LPs: lps, Seats: seats(lps, each),
		Simulate:      &coordinator.Links{Delay: delay, Handling: seconds(c.frame)},
		SimulateLocal: c.handle,
		Wrap:          func(_ int, inner lp.LP) lp.LP { return observe(inner, c.charge) },
	}
	if lps == 1 {
		r.Simulate = &coordinator.Links{}
	}
	return r
}

func seats(lps, each int) (all []coordinator.Seat) {
	for i := range lps {
		all = append(all, coordinator.Seat{PC: i / each})
	}
	return all
}

// measureCosts leaves the tiles where they are, so that no handover counts as exchange.
func (l *Lab) measureCosts(ctx context.Context, gama string) costs {
	var seen samples
	r := l.run(ctx, trial{scenario: "blueberry", gama: gama, Run: job.Run{
		LPs: 2, Fixed: true, Wrap: func(_ int, inner lp.LP) lp.LP { return observe(inner, seen.add) },
		Progress: func(coordinator.Progress) { seen.read(processorTime()) },
	}})
	c := seen.fit(r.Stats)
	frame, err := frameCost(ctx)
	c.frame, l.err = frame.Seconds(), cmp.Or(l.err, err)
	return c
}
