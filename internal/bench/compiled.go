package bench

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gaml"
	"github.com/gamapar/gamapar/internal/job"
)

const foragersReach = `species = [{name = "bee", speed = 1.0, aoi = 3.0}]
globals = [{name = "visits", combine = "sum"}]`

// foragers returns a run of the example with so many agents, at the density that it has.
func foragers(dir string, agents, cycles int) (trial, error) {
	const density = 0.25
	w := workload{
		name:     fmt.Sprint("foragers-", agents),
		globals:  fmt.Sprintf("int nb_bees <- %d; int nb_flowers <- %d; geometry shape <- square(%.0f);", agents/5, agents-agents/5, math.Sqrt(float64(agents)/density)),
		scenario: foragersReach,
	}
	model := filepath.Join(dir, "foragers.gaml")
	if err := os.WriteFile(model, gaml.Foragers, 0o600); err != nil {
		return trial{}, err
	}
	path, err := w.enlarge(model)
	return trial{scenario: path, cycles: cycles, compiled: true, Run: job.Run{LPs: 1}}, err
}

// threads times a second thread, on cycles from far too light to share to heavy.
func (l *Lab) threads(ctx context.Context) []*figure {
	sizes := []int{100, 1000, 10_000, 100_000, 400_000}
	times := &figure{name: "threads", title: "The foragers example", xLabel: "agents", yLabel: "ms a cycle"}
	gains := &figure{name: "threads-gain", title: "The foragers example, 2 threads against 1", xLabel: "agents", yLabel: "speed-up"}
	for _, agents := range sizes {
		times.cases, gains.cases = append(times.cases, fmt.Sprint(agents)), append(gains.cases, fmt.Sprint(agents))
	}
	l.inScratch(func(dir string) error {
		for row, agents := range sizes {
			t, err := foragers(dir, agents, min(20_000, 20_000_000/agents))
			if err != nil {
				return err
			}
			for range l.Rounds {
				t.threads = 1
				one := l.speed(ctx, t)
				t.threads = 2
				two := l.speed(ctx, t)
				times.add("1 thread", row, 1000/one)
				times.add("2 threads", row, 1000/two)
				gains.add("speed-up", row, two/one)
			}
		}
		return nil
	})
	return []*figure{times, gains}
}

// growth compares an agent's time and memory among 100,000 and among a million.
func (l *Lab) growth(ctx context.Context) []*figure {
	sizes := []int{100_000, 1_000_000}
	f := &figure{name: "growth", title: "The foragers example, on 1 thread", cases: []string{"100000", "1000000", "ratio"}, xLabel: "agents", yLabel: "cost"}
	l.inScratch(func(dir string) error {
		for range l.Rounds {
			var steps, bytes [2]float64
			for row, agents := range sizes {
				t, err := foragers(dir, agents, 50)
				if err != nil {
					return err
				}
				before, began, held := liveBytes(), time.Now(), 0.0
				t.Progress = func(p coordinator.Progress) {
					if p.First {
						f.add("s to start", row, time.Since(began).Seconds())
					} else if len(p.Series) == t.cycles {
						held, steps[row] = liveBytes()-before, float64(p.Stats.Stepping)/float64(t.cycles*agents)
					}
				}
				l.run(ctx, t)
				bytes[row] = held / float64(agents)
				f.add("ns an agent step", row, steps[row])
				f.add("bytes an agent", row, bytes[row])
			}
			f.add("ns an agent step", 2, steps[1]/steps[0])
			f.add("bytes an agent", 2, bytes[1]/bytes[0])
		}
		return nil
	})
	return []*figure{f}
}

func liveBytes() float64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return float64(m.HeapAlloc)
}
