package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

const testHosts = 4

// sleeperCosts are by field, and above those of a GAMA LP. The twin must still work out where the
// agents go, and at lower costs that work would keep two cores busy.
var sleeperCosts = []costs{
	{step: 9e-6, grant: 800e-6, change: 20e-6, handling: 100e-6, carrying: 3e-6},
	{step: 44e-6, grant: 1000e-6, change: 67e-6, handling: 100e-6, carrying: 3e-6},
}

// sleepers checks the predictor against real runs on workers, whose LPs sleep for what each grant would
// cost. The predictor is given those costs, and that of a frame as it measures that for any prediction.
func (l *Lab) sleepers(ctx context.Context) []*figure {
	times := &figure{name: "sleepers", title: fmt.Sprintf("Blueberry on LPs that sleep, on %d workers over loopback", testHosts), xLabel: "case", yLabel: "seconds"}
	var trials []trial
	counts := []int{8, 16}
	for _, field := range fields {
		for _, lps := range counts {
			times.cases = append(times.cases, fmt.Sprintf("%s, %d LPs", field.name, lps))
			trials = append(trials, trial{scenario: "blueberry", settings: field.settings, cycles: predictedCycles, Run: job.Run{LPs: lps}})
		}
	}
	misses := &figure{name: "sleepers-error", title: "The predicted time, beside the real one", cases: times.cases, xLabel: "case", yLabel: "% more"}
	for range l.Rounds {
		for row, t := range trials {
			frame, err := frameCost(ctx)
			c := sleeperCosts[row/len(counts)]
			c.frame, l.err = frame.Seconds(), cmp.Or(l.err, err)
			t.Run = c.run(t.LPs, t.LPs/testHosts, 0)
			predicted := l.run(ctx, t)
			if l.err != nil {
				return nil
			}
			actual, err := c.sleep(ctx, t, len(predicted.Series))
			if err == nil && actual.Digest() != predicted.Digest() {
				err = errors.New("the LPs that sleep gave another digest")
			}
			if l.err = err; err != nil {
				return nil
			}
			times.add("predicted", row, predicted.Stats.Stepping.Seconds())
			times.add("real", row, actual.Stats.Stepping.Seconds())
			misses.add("error", row, 100*(predicted.Stats.Stepping.Seconds()/actual.Stats.Stepping.Seconds()-1))
		}
	}
	return []*figure{times, misses}
}

// sleep starts workers, and runs a trial on them for so many cycles.
func (c costs) sleep(ctx context.Context, t trial, cycles int) (*coordinator.Result, error) {
	j, err := job.With(t.scenario, t.settings)
	if err != nil {
		return nil, err
	}
	j.Cycles, j.Seed = cycles, 1
	dir, err := os.MkdirTemp("", "gamapar-bench-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var lps []lp.LP
	for pc := range testHosts {
		core, err := newPacer()
		if err != nil {
			return nil, err
		}
		w := &host.Worker{Dir: filepath.Join(dir, strconv.Itoa(pc)), Log: zap.NewNop(), Open: func(string, string, string) (host.Station, host.Info) {
			return &dormitory{j, c, core}, host.Info{}
		}}
		listener, err := w.Listen("127.0.0.1:0", "")
		if err != nil {
			return nil, errors.Join(err, core.close())
		}
		workers.Go(func() { _ = errors.Join(w.Serve(ctx, listener), core.close()) }) // the run sees a worker's failure
		session, err := host.Dial(ctx, listener.Host, bridge.DefaultSilence)
		if err != nil {
			return nil, err
		}
		defer session.Close()
		for range t.LPs / testHosts {
			lps = append(lps, session.LP([]byte("sleep"), nil))
			defer lps[len(lps)-1].Close()
		}
	}
	return coordinator.Run(ctx, lps, coordinator.Options{Seed: j.Seed, Cycles: cycles, Seats: t.Seats, Local: host.Locals(lps)})
}

// A dormitory is the station of a PC whose LPs sleep. core stands for its local coordinator's.
type dormitory struct {
	job   *job.Job
	costs costs
	core  *pacer
}

func (d *dormitory) LP(ctx context.Context, _ []byte, _ func(string)) (lp.LP, error) {
	twin, err := d.job.NewLP()
	if err != nil {
		return nil, err
	}
	core, err := newPacer()
	if err != nil {
		return nil, errors.Join(err, twin.Close())
	}
	ctx, stop := context.WithCancel(ctx)
	s := &sleeper{
		LP: observe(twin, d.costs.charge), pc: d, core: core, stop: stop,
		granted: make(chan struct{}, lp.MaxGrants), outcomes: make(chan outcome, lp.MaxGrants),
	}
	s.working.Go(func() { s.work(ctx) })
	return s, nil
}

func (*dormitory) Run(context.Context, []byte) ([]byte, error) { return nil, errors.ErrUnsupported }

func (*dormitory) Close() {}

// A sleeper works on a goroutine of its own, as a GAMA does in its process. Each grant and report also
// takes its time on the local coordinator's core.
type sleeper struct {
	lp.LP
	pc       *dormitory
	core     *pacer
	granted  chan struct{}
	outcomes chan outcome
	stop     func()
	working  sync.WaitGroup
}

type outcome struct {
	report lp.Report
	err    error
}

func (s *sleeper) work(ctx context.Context) {
	for {
		select {
		case <-s.granted:
		case <-ctx.Done():
			return
		}
		start := time.Now()
		report, err := s.LP.Report(ctx)
		if err == nil {
			err = s.core.spend(report.Busy - time.Since(start))
		}
		s.outcomes <- outcome{report, err}
	}
}

func (s *sleeper) Grant(ctx context.Context, g lp.Grant) error {
	err := cmp.Or(s.pc.core.spend(s.pc.costs.handle(len(g.Changes))), s.LP.Grant(ctx, g))
	if err == nil {
		s.granted <- struct{}{}
	}
	return err
}

func (s *sleeper) Report(ctx context.Context) (lp.Report, error) {
	select {
	case o := <-s.outcomes:
		return o.report, cmp.Or(o.err, s.pc.core.spend(s.pc.costs.handle(len(o.report.Changes))))
	case <-ctx.Done():
		return lp.Report{}, context.Cause(ctx)
	}
}

func (s *sleeper) Close() error {
	s.stop()
	s.working.Wait()
	return errors.Join(s.core.close(), s.LP.Close())
}

// A pacer stands for a processor: one caller at a time spends time on it, asleep. Every sleep ends a
// little late, so that is taken off the next.
type pacer struct {
	*alarm
	mutex sync.Mutex
	late  time.Duration
}

// mostLate keeps a pause of the whole machine from being made good.
const mostLate = time.Millisecond

func newPacer() (*pacer, error) {
	a, err := newAlarm()
	return &pacer{alarm: a}, err
}

func (p *pacer) spend(d time.Duration) (err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	start := time.Now()
	if d -= p.late; d > 0 {
		err = p.sleep(d)
	}
	p.late = min(mostLate, time.Since(start)-d)
	return err
}
