package bench

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
)

// threads returns the links of LPs that share memory, which cost only a thread's wake-up.
func threads() *coordinator.Links { return &coordinator.Links{Delay: 5 * time.Microsecond} }

// pabs repeats the experiments of Yu, Wang, Hou and Li (2012), for 10 of their 100 steps.
func (l *Lab) pabs(ctx context.Context) []*figure {
	size := &figure{
		name: "pabs-n", title: "PABS against N, with G = 50 on 1 LP",
		xs: []float64{1000, 2000, 4000, 8000, 16000}, xLabel: "N", yLabel: "ms a step",
	}
	cores := &figure{
		name: "pabs-cores", title: "PABS against cores, with N = 5000 and G = 100",
		xs: []float64{2, 4, 6, 8}, xLabel: "cores", yLabel: "speed-up",
	}
	grain := &figure{
		name: "pabs-g", title: "PABS against G, with N = 5000 on 8 cores (simulated)",
		xs: []float64{1, 10, 50, 100}, xLabel: "G", yLabel: "speed-up",
	}
	speed := func(n, g float64, r job.Run) float64 {
		return l.speed(ctx, trial{scenario: "pabs", settings: fmt.Sprintf("N=%v G=%v", n, g), cycles: 10, Run: r})
	}
	for range l.Rounds {
		for row, n := range size.xs {
			size.add("measured", row, 1000/speed(n, 50, job.Run{LPs: 1}))
		}
		alone := speed(5000, 100, job.Run{LPs: 1})
		for row, n := range cores.xs {
			cores.add("simulated", row, speed(5000, 100, job.Run{LPs: int(n), Simulate: threads()})/alone)
			if int(n) <= runtime.NumCPU() {
				cores.add("measured", row, speed(5000, 100, job.Run{LPs: int(n)})/alone)
			}
		}
		for row, g := range grain.xs {
			grain.add("simulated", row, speed(5000, g, job.Run{LPs: 8, Simulate: threads()})/speed(5000, g, job.Run{LPs: 1}))
		}
	}
	return []*figure{size, cores, grain}
}
