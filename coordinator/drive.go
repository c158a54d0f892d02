package coordinator

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/gamapar/gamapar/coordinator/internal/network"
	"github.com/gamapar/gamapar/lp"
)

// A conservative hub is the core as package network sees it.
type conservative struct {
	*core
	progress func() // is called before each dispatch
}

func (h conservative) Receive(from int, r lp.Report) error { return blame(from, h.report(from, r)) }

func (h conservative) Dispatch() (grants []addressed, over bool, err error) {
	h.progress()
	if grants = h.grants(); !h.over() && !h.halted && !h.held() && h.idle() {
		err = fmt.Errorf("no LP can go on in cycle %d; this is a fault in gamapar", h.cycles())
	}
	return grants, h.over() || h.halted || h.held(), err
}

// drive passes grants and reports between the core and the LPs until the end, a halt or a hold.
// Each LP's goroutine runs the core itself, which saves two hand-offs a grant.
func drive(ctx context.Context, hub conservative, lps []lp.LP, o Options) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	errOver := errors.New("over")
	dispatch := func() error {
		grants, over, err := hub.Dispatch()
		for _, g := range grants {
			if err := lps[g.To].Grant(ctx, g.Body); err != nil {
				return blame(g.To, err)
			}
		}
		if over {
			return errOver
		}
		return err
	}
	if err := dispatch(); errors.Is(err, errOver) {
		return nil
	} else if err != nil {
		return err
	}

	var mutex sync.Mutex
	heard := time.Now()
	receive := func(i int) error {
		report, err := lps[i].Report(ctx)
		if err != nil {
			return blame(i, err)
		}
		mutex.Lock()
		defer mutex.Unlock()
		heard = time.Now()
		defer func() { hub.stats.Coordinating += time.Since(heard) }()
		if err := hub.Receive(i, report); err != nil {
			return err
		}
		return dispatch()
	}
	var readers sync.WaitGroup
	for i := range lps {
		readers.Go(func() {
			for ctx.Err() == nil {
				if err := receive(i); err != nil {
					stop(err)
				}
			}
		})
	}
	if o.Stalled != nil {
		every(ctx, o.StallTime, func() {
			mutex.Lock()
			defer mutex.Unlock()
			if quiet := time.Since(heard); quiet >= o.StallTime {
				o.Stalled(quiet, hub.waits())
			}
		})
	}
	readers.Wait()
	if err := context.Cause(ctx); !errors.Is(err, errOver) {
		return err
	}
	return nil
}

// every calls f at intervals until ctx ends.
func every(ctx context.Context, interval time.Duration, f func()) {
	for ticks := time.Tick(interval); ; {
		select {
		case <-ticks:
			f()
		case <-ctx.Done():
			return
		}
	}
}

// A grantee is an LP as a node of a simulated network.
type grantee struct {
	lp.LP
	number int
	queue  []lp.Grant
	took   time.Duration
}

func (n *grantee) Receive(g lp.Grant) { n.queue = append(n.queue, g) }

func (n *grantee) Work(ctx context.Context) (*lp.Report, error) {
	if len(n.queue) == 0 {
		return nil, nil //nolint:nilnil // there is nothing to do
	}
	g := n.queue[0]
	n.queue = n.queue[1:]
	if err := n.Grant(ctx, g); err != nil {
		return nil, blame(n.number, err)
	}
	report, err := n.Report(ctx)
	n.took = report.Busy
	return &report, blame(n.number, err)
}

func (n *grantee) Took() time.Duration { return n.took }

// stepSafely runs the steps under a rule that never has to take one back.
func (r *Result) stepSafely(ctx context.Context, lps []lp.LP, start beginning, o Options) (err error) {
	c := newCore(r.Model, start, len(lps), o)
	if o.Resume != nil {
		if err := c.restore(ctx, lps, o.Resume); err != nil {
			return err
		}
	}
	shown, began := -1, time.Now()
	view := func() Progress {
		c.stats.Stepping = time.Since(began)
		return Progress{r.Model, len(lps), c.schedule.partition, c.planner.rows[:c.cycles()], shown < 0, c.held(), c.stats, c.census, c.clocks}
	}
	hub := conservative{c, func() {
		if cycles := c.cycles(); cycles > shown && o.Progress != nil {
			o.Progress(view())
			shown = cycles
		}
		if o.Watcher != nil {
			c.steer(o.Watcher, view)
		}
		c.halting = c.halting || o.Saver != nil && o.Saver.Due(c.cycles())
	}}
	if o.Simulate != nil {
		nodes := make([]network.Node[lp.Grant, lp.Report], len(lps))
		for i, l := range lps {
			nodes[i] = &grantee{LP: l, number: i}
		}
		c.stats.Stepping, c.stats.Coordinating, err = network.Simulate(ctx, hub, nodes, network.Links(*o.Simulate))
	} else {
		err = r.driveAndSave(ctx, hub, lps, o, &began)
	}
	r.Series, r.Stats = c.planner.rows, c.stats
	r.Stats.Meetings, r.Stats.CrossBytes = len(c.planner.answers), padded(r.Stats.CrossBytes, len(r.Series))
	return err
}

// driveAndSave moves the start of stepping on by the time for which the run is held.
func (r *Result) driveAndSave(ctx context.Context, hub conservative, lps []lp.LP, o Options, began *time.Time) error {
	for {
		err := drive(ctx, hub, lps, o)
		if hub.stats.Stepping = time.Since(*began); err != nil || !hub.halted && !hub.held() {
			return err
		} else if hub.held() {
			time.Sleep(heldPause)
			if *began = time.Now().Add(-hub.stats.Stepping); ctx.Err() != nil {
				return context.Cause(ctx)
			}
			continue
		}
		checkpoint, err := hub.checkpoint(ctx, lps, r)
		if err == nil {
			err = o.Saver.Save(checkpoint)
		}
		if err != nil {
			return err
		}
	}
}
