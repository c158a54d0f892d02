package coordinator

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// A conservative hub is the core as package network sees it.
type conservative struct {
	*core
	progress func() // is called before each dispatch
}

func (h conservative) Receive(from int, r lp.Report) error { return blame(from, h.report(from, r)) }

// Dispatch is for a core with no wires.
func (h conservative) Dispatch() (grants []addressed, over bool, err error) {
	grants, _, over, err = h.dispatch()
	return grants, over, err
}

// hear takes in the packets of a frame.
func (h conservative) hear(from int, packets []packet) (err error) {
	defer distrust(&err)
	for i := 0; i < len(packets) && err == nil; i++ {
		err = h.receive(from, packets[i])
	}
	return err
}

// dispatch returns what to send, and reports whether the main core has come to the end, a halt or a hold.
func (h conservative) dispatch() (grants []addressed, packets []dispatch, over bool, err error) {
	h.progress()
	grants, packets = h.grants(), h.packets()
	if h.above != nil {
		return grants, packets, false, nil
	}
	if over = h.over() || h.halted || h.held(); !over && h.idle() && len(h.wires) == 0 {
		err = fmt.Errorf("no LP can go on in cycle %d; this is a fault in gamapar", h.cycles())
	}
	return grants, packets, over, err
}

// A driver connects a core to its LPs and its lines.
type driver struct {
	hub      conservative
	lps      []lp.LP    // by their numbers in the run
	couriers []*courier // by wire

	mutex   sync.Mutex   // guards the hub, and heard
	heard   time.Time    // when it last had news of a report
	queuing atomic.Int32 // the goroutines that wait for the mutex
}

var errOver = errors.New("over")

// surveyTime is how long a stalled run waits for the local coordinators to say what they are doing.
const surveyTime = time.Second

// drive passes grants, reports and packets to and from the core until the end, a halt or a hold.
// The goroutine of each LP and line runs the core itself, which saves two hand-offs a grant.
func (d *driver) drive(ctx context.Context, o Options) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	d.run(ctx, stop, o)
	if err := context.Cause(ctx); !errors.Is(err, errOver) {
		return err
	}
	return nil
}

// run ends ctx with errOver or another error, and returns once every reader has seen that.
func (d *driver) run(ctx context.Context, stop context.CancelCauseFunc, o Options) {
	d.heard = time.Now()
	if err := d.serve(ctx, func() error { return nil }); err != nil {
		stop(err)
		return
	}
	var readers sync.WaitGroup
	read := func(next func(context.Context, int) error, i int) {
		readers.Go(func() {
			for ctx.Err() == nil {
				if err := next(ctx, i); err != nil {
					stop(err)
				}
			}
		})
	}
	for _, i := range d.hub.own {
		read(d.nextReport, i)
	}
	for i := range d.couriers {
		read(d.nextFrame, i)
	}
	if o.Stalled != nil {
		every(ctx, o.StallTime, func() {
			if err := d.checkStall(ctx, o); err != nil {
				stop(err)
			}
		})
	}
	readers.Wait()
}

func (d *driver) nextReport(ctx context.Context, i int) error {
	report, err := d.lps[i].Report(ctx)
	if err != nil {
		return blame(i, err)
	}
	return d.serve(ctx, func() error { return d.hub.Receive(i, report) })
}

// nextFrame blames no LP, since a local coordinator's errors name their own.
func (d *driver) nextFrame(ctx context.Context, i int) error {
	frame, err := d.couriers[i].Receive(ctx)
	if err != nil {
		return err
	}
	packets, err := readPackets(frame)
	if err != nil {
		return err
	}
	return d.serve(ctx, func() error { return d.hub.hear(i, packets) })
}

// serve has the core take something in, and sends what follows from that.
func (d *driver) serve(ctx context.Context, receive func() error) (err error) {
	d.queuing.Add(1)
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.queuing.Add(-1); d.hub.above != nil {
		defer distrust(&err)
	}
	start, reports := time.Now(), d.hub.reports
	defer func() { d.hub.stats.Coordinating += time.Since(start) }()
	if err := receive(); err != nil {
		return err
	} else if d.hub.reports != reports {
		d.heard = start
	}
	if d.queuing.Load() > 0 && len(d.couriers) > 0 {
		return nil // the last in the queue sends for all, in fewer packets and grants
	}
	grants, packets, over, err := d.hub.dispatch()
	for _, p := range packets {
		d.couriers[p.To].post(p.Body)
	}
	for _, g := range grants {
		if err := d.lps[g.To].Grant(ctx, g.Body); err != nil {
			return blame(g.To, err)
		}
	}
	if over {
		return errOver
	}
	return err
}

// checkStall says who waits for whom, if no LP has reported for long. It first asks the
// local coordinators, which keep most reports to themselves.
func (d *driver) checkStall(ctx context.Context, o Options) error {
	holds := func(condition func() bool) bool {
		d.mutex.Lock()
		defer d.mutex.Unlock()
		return condition()
	}
	if len(d.couriers) > 0 && holds(func() bool { return time.Since(d.heard) >= o.StallTime }) {
		if err := d.serve(ctx, func() error { d.hub.ask(); return nil }); err != nil {
			return err
		}
		for start := time.Now(); !holds(d.hub.surveyed) && time.Since(start) < surveyTime && ctx.Err() == nil; {
			time.Sleep(time.Millisecond)
		}
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if quiet := time.Since(d.heard); quiet >= o.StallTime && ctx.Err() == nil {
		o.Stalled(quiet, d.hub.waits())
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

// stepSafely runs the steps under a rule that never has to take one back.
func (r *Result) stepSafely(ctx context.Context, lps []lp.LP, start beginning, o Options) (err error) {
	c := newCore(r.Model, start, len(lps), o)
	if o.Resume != nil {
		if err := c.restore(ctx, lps, o.Resume); err != nil {
			return err
		}
	}
	shown, began := -1, time.Now()
	view := func(census func() Census) Progress {
		c.stats.Stepping = time.Since(began)
		return Progress{r.Model, len(lps), c.schedule.partition, c.planner.rows[:c.cycles()], shown < 0, c.held(), c.stats, census, c.clocks}
	}
	hub := conservative{c, func() {
		if cycles := c.cycles(); cycles > shown && o.Progress != nil {
			o.Progress(view(func() Census {
				c.ask() // for the next time
				return c.census()
			}))
			shown = cycles
		}
		if o.Watcher != nil {
			c.steer(o.Watcher, func() Progress { return view(c.census) })
		}
		c.halting = c.halting || o.Saver != nil && o.Saver.Due(c.cycles())
	}}
	if o.Simulate != nil {
		c.stats.Stepping, c.stats.Coordinating, err = simulate(ctx, hub, lps, o)
	} else {
		err = r.driveAndSave(ctx, hub, lps, o, &began)
	}
	r.Series, r.Stats = c.planner.rows, c.stats
	r.Stats.Meetings, r.Stats.CrossBytes = len(c.planner.answers), padded(r.Stats.CrossBytes, len(r.Series))
	return err
}

// driveAndSave moves the start of stepping on by the time for which the run is held.
func (r *Result) driveAndSave(ctx context.Context, hub conservative, lps []lp.LP, o Options, began *time.Time) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	couriers, err := hub.dial(ctx, o, fail)
	for _, c := range couriers {
		defer c.Close()
	}
	if err != nil {
		return err
	}
	for d := (&driver{hub: hub, lps: lps, couriers: couriers}); ; {
		err := d.drive(ctx, o)
		if hub.stats.Stepping = time.Since(*began); err != nil || hub.over() && !hub.halted {
			return err
		} else if !hub.halted {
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
