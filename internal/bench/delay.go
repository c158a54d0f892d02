package bench

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

// delay times the two safe rules in real time, with every grant and report held up.
func (l *Lab) delay(ctx context.Context) []*figure {
	const lag = 5 * time.Millisecond
	f := &figure{
		name: "delay", title: "2 LPs in real time, with 5ms of delay and up to 5ms of jitter each way",
		cases: []string{"pabs", "blueberry"}, xLabel: "scenario", yLabel: "cycles a second",
	}
	for round := range l.Rounds {
		for row, scenario := range f.cases {
			for _, rule := range []coordinator.Sync{coordinator.AOI, coordinator.Lockstep} {
				f.add(string(rule), row, l.speed(ctx, trial{scenario: scenario, cycles: []int{30, 100}[row], Run: job.Run{
					LPs: 2, Sync: rule, Wrap: func(i int, inner lp.LP) lp.LP { return newLagging(inner, lag, uint64(2*round+i)) },
				}}))
			}
		}
	}
	return []*figure{f}
}

// A lagging LP is behind a link with delay and as much jitter. Packets keep their order,
// and several can be on their way at once.
type lagging struct {
	lp.LP
	lag      time.Duration
	down, up *rand.Rand

	start   sync.Once
	grants  chan held[lp.Grant]
	reports chan held[lp.Report]
	workers sync.WaitGroup
}

type held[T any] struct {
	packet T
	err    error
	due    time.Time
}

func newLagging(inner lp.LP, lag time.Duration, seed uint64) *lagging {
	return &lagging{
		LP: inner, lag: lag, down: rand.New(rand.NewPCG(seed, 0)), up: rand.New(rand.NewPCG(seed, 1)),
		grants: make(chan held[lp.Grant], lp.MaxGrants), reports: make(chan held[lp.Report], lp.MaxGrants),
	}
}

func (l *lagging) due(random *rand.Rand) time.Time {
	return time.Now().Add(l.lag + time.Duration(random.Int64N(int64(l.lag))))
}

func await[T any](ctx context.Context, link <-chan held[T]) (packet T, err error) {
	select {
	case h := <-link:
		time.Sleep(time.Until(h.due))
		return h.packet, h.err
	case <-ctx.Done():
		return packet, context.Cause(ctx)
	}
}

func (l *lagging) Grant(ctx context.Context, g lp.Grant) error {
	l.start.Do(func() { l.workers.Go(func() { l.work(ctx) }) })
	l.grants <- held[lp.Grant]{packet: g, due: l.due(l.down)}
	return nil
}

// work is the far end of the link. It ends with the stepping.
func (l *lagging) work(ctx context.Context) {
	for {
		g, err := await(ctx, l.grants)
		if err != nil {
			return
		}
		var report lp.Report
		if err = l.LP.Grant(ctx, g); err == nil {
			report, err = l.LP.Report(ctx)
		}
		l.reports <- held[lp.Report]{report, err, l.due(l.up)}
	}
}

func (l *lagging) Report(ctx context.Context) (lp.Report, error) { return await(ctx, l.reports) }

func (l *lagging) Close() error {
	l.workers.Wait()
	return l.LP.Close()
}
