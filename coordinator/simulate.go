package coordinator

import (
	"context"
	"time"

	"github.com/gamapar/gamapar/coordinator/internal/network"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/pack"
)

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

// simulate runs the steps in virtual time, and returns that time and the main coordinator's own share.
func simulate(ctx context.Context, hub conservative, lps []lp.LP, o Options) (whole, own time.Duration, err error) {
	if o.SimulateLocal != nil {
		return simulateRoom(ctx, hub, lps, o)
	}
	nodes := make([]network.Node[lp.Grant, lp.Report], len(lps))
	for i, l := range lps {
		nodes[i] = &grantee{LP: l, number: i}
	}
	outcome, err := network.Simulate(ctx, hub, nodes, network.Links(*o.Simulate))
	hub.stats.RoundTrips = outcome.Trips
	return outcome.Whole, outcome.Hub, err
}

// A room is a run on several PCs in virtual time. Its cores and LPs really do their work, one piece
// after another, and its frames are really encoded.
type room struct {
	*network.Clock
	between  network.Links
	handling func(changes int) time.Duration
	desks    []desk // by LP
	over     bool
}

// A processor runs one core.
type processor struct {
	hub        conservative
	free, busy time.Duration
	ends       []cable // by wire
	queue      []arrival
}

// An arrival is a report or a frame, with what it costs a processor besides the core's own work.
type arrival struct {
	handling time.Duration
	receive  func() error
}

// A cable leads to a wire of another core.
type cable struct {
	to   *processor
	wire int
	last time.Duration // when its latest frame arrives
}

// A desk has an LP, and the time at which that is free.
type desk struct {
	grantee
	free time.Duration
}

func simulateRoom(ctx context.Context, hub conservative, lps []lp.LP, o Options) (whole, own time.Duration, err error) {
	r := &room{Clock: network.NewClock(o.Simulate.Seed), between: network.Links(*o.Simulate), handling: o.SimulateLocal}
	for i, l := range lps {
		r.desks = append(r.desks, desk{grantee: grantee{LP: l, number: i}})
	}
	main := &processor{hub: hub}
	for i, ch := range hub.delegate(o.seating(len(lps)).pcs()) {
		local := &processor{hub: conservative{newLocal(ch), func() {}}, ends: []cable{{to: main, wire: i}}}
		main.ends = append(main.ends, cable{to: local})
	}
	if err = r.serve(ctx, main); err == nil {
		err = r.Run(ctx, func() bool { return r.over })
	}
	return main.free, main.busy, err
}

// arrive has a core take something in, once its processor is free.
func (r *room) arrive(ctx context.Context, p *processor, handling time.Duration, receive func() error) error {
	if p.queue = append(p.queue, arrival{handling, receive}); len(p.queue) == 1 {
		r.At(max(p.free, r.Now), func() error { return r.serve(ctx, p) })
	}
	return nil
}

// serve has a core take in all that waits for it, as a driver does, and sends what follows from that.
func (r *room) serve(ctx context.Context, p *processor) error {
	start := time.Now()
	p.free = r.Now
	for _, a := range p.queue {
		if err := a.receive(); err != nil {
			return err
		}
		p.free += a.handling
	}
	p.queue = p.queue[:0]
	grants, packets, over, err := p.hub.dispatch()
	frames := make([][]byte, len(packets))
	for i := 0; i < len(packets) && err == nil; i++ {
		frames[i], err = pack.Compact([]packet{packets[i].Body})
	}
	took := time.Since(start)
	p.free, p.busy, r.over = p.free+took, p.busy+took, r.over || over
	for i, frame := range frames {
		end := &p.ends[packets[i].To]
		p.free += r.between.Handling
		r.Send(r.between, p.free, &end.last, func() error {
			return r.arrive(ctx, end.to, r.between.Handling, func() error {
				packets, err := readPackets(frame)
				if err != nil {
					return err
				}
				return end.to.hub.hear(end.wire, packets)
			})
		})
	}
	for _, g := range grants {
		p.free += r.handling(len(g.Body.Changes))
		r.At(p.free, func() error { return r.work(ctx, p, g) })
	}
	return err
}

// work carries out a grant that has arrived, as if that began once the LP was free.
func (r *room) work(ctx context.Context, p *processor, g addressed) error {
	d := &r.desks[g.To]
	d.Receive(g.Body)
	report, err := d.Work(ctx)
	if err != nil {
		return err
	}
	d.free = max(d.free, r.Now) + d.Took()
	r.At(d.free, func() error {
		return r.arrive(ctx, p, r.handling(len(report.Changes)), func() error { return p.hub.Receive(g.To, *report) })
	})
	return nil
}
