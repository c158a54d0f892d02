package bench

import (
	"context"
	"fmt"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
)

// The experiments of Qu, Yao and Yin (2020), whose agents meet only in space.

// link returns a simulated link. It is assumed that a packet costs 30 µs at each end, and
// that a lost one is sent again after 200 ms, the shortest that Linux's TCP waits.
func link(delay, jitter time.Duration, loss float64, round int) *coordinator.Links {
	return &coordinator.Links{
		Delay: delay, Jitter: jitter, Loss: loss, Timeout: 200 * time.Millisecond, Handling: 30 * time.Microsecond, Seed: uint64(round),
	}
}

func spatial(agents int, rule coordinator.Sync, links *coordinator.Links) trial {
	return trial{
		scenario: "pabs", settings: fmt.Sprintf("interaction_probability=0 N=%d", agents),
		Run: job.Run{LPs: 2, Sync: rule, Simulate: links},
	}
}

func (l *Lab) sync(ctx context.Context) (figures []*figure) {
	for _, delay := range []time.Duration{100 * time.Microsecond, 5 * time.Millisecond} {
		f := &figure{
			name:  fmt.Sprintf("sync-%dus", delay.Microseconds()),
			title: fmt.Sprintf("Time-advance speed on 2 LPs, with %v of delay and of jitter (simulated)", delay),
			cases: []string{"4", "10", "16", "25", "40", "800"}, xLabel: "agents", yLabel: "cycles a second",
		}
		for round := range l.Rounds {
			for row, agents := range []int{4, 10, 16, 25, 40, 800} {
				for _, rule := range coordinator.Syncs() {
					t := spatial(agents, rule, link(delay, delay, 0, round))
					t.seed = int64(round + 1) // with so few agents, much depends on where they are
					f.add(string(rule), row, l.speed(ctx, t))
				}
			}
		}
		figures = append(figures, f)
	}

	loss := &figure{
		name: "sync-loss", title: "Speed under packet loss, 800 agents on 2 LPs, 1ms of delay and of jitter (simulated)",
		xs: []float64{0, 5, 10, 15, 20, 25, 30, 35, 40, 45}, xLabel: "loss, %", yLabel: "% of the speed with no loss", logY: true,
	}
	for round := range l.Rounds {
		for _, rule := range coordinator.Syncs() {
			var lossless float64
			for row, percent := range loss.xs {
				t := spatial(800, rule, link(time.Millisecond, time.Millisecond, percent/100, round))
				t.cycles = 40
				speed := l.speed(ctx, t)
				if row == 0 {
					lossless = speed
				}
				loss.add(string(rule), row, 100*speed/lossless)
			}
		}
	}
	return append(figures, loss)
}

func (l *Lab) lps(ctx context.Context) []*figure {
	f := &figure{
		name: "lps", title: "Run time against LPs, with 100µs of delay and of jitter (simulated)",
		xs: []float64{1, 2, 3, 4, 5, 6, 8, 12, 16}, xLabel: "LPs", yLabel: "seconds of stepping",
	}
	for round := range l.Rounds {
		for row, n := range f.xs {
			r := job.Run{LPs: int(n), Simulate: link(100*time.Microsecond, 100*time.Microsecond, 0, round)}
			f.add("pabs, 1000 agents", row, l.seconds(ctx, trial{scenario: "pabs", settings: "N=1000", Run: r}))
			f.add("blueberry", row, l.seconds(ctx, trial{scenario: "blueberry", Run: r}))
		}
	}
	return []*figure{f}
}
