package bench

import (
	"context"
	"sync"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

// costs are what the parts of a grant take, in seconds. handling is the coordinator's share
// of a grant and of a report.
type costs struct{ step, grant, change, handling float64 }

// predict measures the costs of blueberry on 2 GAMA LPs. It then runs the native twin on more
// LPs in virtual time, with each grant taking what it would on GAMA.
func (l *Lab) predict(ctx context.Context) []*figure {
	gama, found := l.installation("predict")
	if !found {
		return nil
	}
	var seen samples
	r := l.run(ctx, trial{scenario: "blueberry", gama: gama.Dir, Run: job.Run{LPs: 2, Fixed: true, Wrap: func(_ int, inner lp.LP) lp.LP {
		return observe(inner, seen.add)
	}}})
	if l.err != nil {
		return nil
	}
	c := seen.fit(r.Stats)
	measured := &figure{
		name: "predict-costs", title: "Measured costs of blueberry on 2 GAMA LPs", xLabel: "part", yLabel: "µs",
		cases: []string{"an agent's step", "a grant", "a change sent or received", "the coordinator, a packet"},
	}
	for row, cost := range []float64{c.step, c.grant, c.change, c.handling} {
		measured.add("measured", row, 1e6*cost)
	}
	f := &figure{
		name: "predict", title: "PREDICTION: blueberry on GAMA LPs with a core each, 0.1 ms from the coordinator",
		xs: []float64{1, 2, 4, 8, 16, 32, 64, 128, 256}, xLabel: "LPs", yLabel: "speed-up over 1 LP",
	}
	for _, field := range []struct{ name, settings string }{
		{"the default field", ""}, {"a hectare", "field_width=100 field_height=100"},
	} {
		var alone float64
		for row, n := range f.xs {
			took := l.seconds(ctx, trial{scenario: "blueberry", settings: field.settings, cycles: 300, Run: c.run(int(n))})
			if row == 0 {
				alone = took
			}
			f.add(field.name, row, alone/took)
		}
	}
	return []*figure{measured, f}
}

func seconds(x float64) time.Duration { return time.Duration(x * float64(time.Second)) }

// run has so many LPs take these costs.
func (c costs) run(lps int) job.Run {
	return job.Run{
		LPs: lps, Fixed: true, Simulate: &coordinator.Links{Delay: 100 * time.Microsecond, Handling: seconds(c.handling)},
		Wrap: func(_ int, inner lp.LP) lp.LP {
			return observe(inner, func(changes int, r *lp.Report) {
				r.Stepping = seconds(c.step * float64(r.Stepped))
				r.Busy = r.Stepping + seconds(c.grant+c.change*float64(changes))
			})
		},
	}
}

// samples follows the time that grants take besides stepping.
type samples struct {
	mutex            sync.Mutex
	grants, changes  int
	exchange         float64
	withoutAnyChange []float64
}

func (s *samples) add(changes int, r *lp.Report) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	took := (r.Busy - r.Stepping).Seconds()
	s.grants, s.changes, s.exchange = s.grants+1, s.changes+changes, s.exchange+took
	if changes == 0 {
		s.withoutAnyChange = append(s.withoutAnyChange, took)
	}
}

// fit takes the usual grant with no changes as the cost of a grant, and charges the rest of
// the exchange to the changes. A regression would follow the few grants that Java held up.
func (s *samples) fit(stats coordinator.Stats) (c costs) {
	var stepped int
	for _, l := range stats.LPs {
		c.step, stepped = c.step+l.Stepping.Seconds(), stepped+l.Stepped
	}
	c.step, c.handling = c.step/float64(max(1, stepped)), stats.Coordinating.Seconds()/float64(2*s.grants)
	c.grant = max(0, median(s.withoutAnyChange))
	c.change = max(0, s.exchange-c.grant*float64(s.grants)) / float64(max(1, s.changes))
	return c
}

// An observed LP shows each report, with the changes that went in and out, to a function that may alter it.
type observed struct {
	lp.LP
	incoming chan int
	see      func(changes int, r *lp.Report)
}

func observe(inner lp.LP, see func(changes int, r *lp.Report)) lp.LP {
	return observed{inner, make(chan int, lp.MaxGrants), see}
}

func (o observed) Grant(ctx context.Context, g lp.Grant) error {
	o.incoming <- len(g.Changes)
	return o.LP.Grant(ctx, g)
}

func (o observed) Report(ctx context.Context) (lp.Report, error) {
	r, err := o.LP.Report(ctx)
	if err == nil {
		o.see(<-o.incoming+len(r.Changes), &r)
	}
	return r, err
}
