package bench

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/output"
	"github.com/gamapar/gamapar/lp"
)

// hectare runs a whole native season, with 200 million flowers on 900,000 stems,
// and writes its result. It is run once, since that takes minutes.
func (l *Lab) hectare(ctx context.Context) []*figure {
	const flowers = 223
	debug.FreeOSMemory()
	peak, start := watchMemory(), time.Now()
	var spreading time.Duration
	r := l.run(ctx, trial{
		scenario: "blueberry", settings: fmt.Sprint("field_width=100 field_height=100 quadrat=0.1 real_stems=1 flowers_per_stem=", flowers),
		Run: job.Run{LPs: 2, Progress: func(p coordinator.Progress) {
			if len(p.Series) == 0 {
				start = time.Now()
			} else if day(p.Model, p.Series) == 0 {
				spreading = time.Since(start)
			}
		}},
	})
	var summary output.Summary
	if l.err == nil {
		summary, l.err = writeAway(r)
	}
	gibibytes := peak() / (1 << 30)
	if l.err != nil {
		return nil
	}
	f := &figure{name: "hectare", title: "A native hectare on 2 LPs", xLabel: "measure", yLabel: "value", cases: []string{
		"flowers, millions", "most memory, GiB", "spreading, s", "a day of the season, s", "with the output, s",
	}}
	for row, value := range []float64{
		float64(summary.Agents["stem"]*flowers) / 1e6, gibibytes, spreading.Seconds(),
		(r.Stats.Stepping - spreading).Seconds() / max(1, day(r.Model, r.Series)), time.Since(start).Seconds(),
	} {
		f.add("measured", row, value)
	}
	return []*figure{f}
}

func day(m lp.Model, series [][]lp.Value) float64 {
	return series[len(series)-1][slices.Index(m.Outputs, "day")].Number()
}

// watchMemory follows what this process has from the system. The function that it returns
// ends the watch, and gives the most bytes seen.
func watchMemory() func() float64 {
	stop, most := make(chan struct{}), make(chan uint64)
	go func() {
		samples, peak := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}, uint64(0)
		for ticks := time.Tick(20 * time.Millisecond); ; {
			metrics.Read(samples)
			peak = max(peak, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case <-ticks:
			case <-stop:
				most <- peak
				return
			}
		}
	}()
	return func() float64 {
		close(stop)
		return float64(<-most)
	}
}
