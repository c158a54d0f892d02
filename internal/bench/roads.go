package bench

import (
	"context"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gaml"
	"github.com/gamapar/gamapar/internal/job"
)

const commutersReach = `species = [{name = "person", speed = 60.0}]`

// commuters has 2,000 people on 2,000 roads. In its 200 cycles each makes about three trips.
var commuters = workload{name: "roads", source: string(gaml.Commuters), scenario: "cycles = 200\n" + commutersReach}

// write puts a workload that has its own source in a folder, and returns its scenario's path.
func (w workload) write(dir string) (string, error) {
	model := filepath.Join(dir, w.name+".gaml")
	if err := os.WriteFile(model, []byte(w.source), 0o600); err != nil {
		return "", err
	}
	return w.enlarge(model)
}

// crowds gives the time and the memory of 100,000 commuters. The memory is all that the process has taken, so run it alone.
func (l *Lab) crowds(ctx context.Context) []*figure {
	const people, cycles = 100_000, 30
	f := &figure{name: "crowds", title: "The commuters example, on 2 threads", cases: []string{"100000"}, xLabel: "agents", yLabel: "cost"}
	l.inScratch(func(dir string) error {
		w := commuters
		w.globals = "int nb_people <- 100000;"
		path, err := w.write(dir)
		t := trial{scenario: path, cycles: cycles, compiled: true, threads: 2, Run: job.Run{LPs: 1}}
		t.Progress = func(p coordinator.Progress) {
			if len(p.Series) == cycles {
				var m runtime.MemStats
				runtime.ReadMemStats(&m)
				f.add("MiB", 0, float64(m.Sys)/(1<<20))
				f.add("ns an agent step", 0, float64(p.Stats.Stepping)/(cycles*people))
			}
		}
		for i := 0; i < l.Rounds && err == nil; i++ {
			l.run(ctx, t)
		}
		return err
	})
	return []*figure{f}
}
