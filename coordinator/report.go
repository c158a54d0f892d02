package coordinator

import (
	"errors"
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// report takes in the report of an LP's oldest grant.
func (c *core) report(from int, r lp.Report) error {
	l := &c.links[from]
	if len(l.flight) == 0 || (l.flight[0].Plan > 0) != (r.Plan != nil) || (l.flight[0].Peek != nil) != (r.Sample != nil) {
		return errors.New("a report does not match its grant")
	}
	g := l.flight[0]
	ran, err := c.schedule.settle(from, g, r.Unrun, &c.stats)
	if g.Steps = ran; err != nil {
		return err
	}
	if len(l.flight) == lp.MaxGrants {
		c.full--
	}
	if l.flight = slices.Delete(l.flight, 0, 1); len(g.Steps) == 0 {
		c.errands--
	}
	c.flying--
	c.reports++
	c.schedule.stirred.add(from)

	for _, change := range r.Changes {
		c.parcel = parcel{Change: change, carried: c.parcel.carried[:0]}
		c.route(from, nil, &c.parcel)
	}
	for _, m := range r.Mail {
		c.post(from, nil, m)
	}
	c.hearTraffic(from, r.Traffic)
	if g.Weigh {
		c.balancer.measure(c.schedule, g.Steps, r)
	}
	c.schedule.complete(g.Steps)
	c.schedule.observe(from, g, r)
	c.announce(g.Steps)
	c.account(from, g, r)
	if r.Plan != nil {
		if err := c.hearPlan(l.source, r.Plan); err != nil {
			return err
		}
	}
	if r.Partial != nil {
		c.planner.partials = append(c.planner.partials, *r.Partial)
	}
	if r.Sample != nil {
		c.hearSample(from, *r.Sample)
	}
	if r.Output != nil {
		l.output = *r.Output
		c.schedule.hear(l.source, l.output)
	}
	if c.copies.Expire(c.cycles()); g.Weigh && len(c.wires) == 0 {
		c.balancer.review(c.cycles(), c.schedule.partition, len(c.links))
	}
	return nil
}

// route passes on a change, which came from one of the core's own LPs or else along a wire.
func (c *core) route(from int, via *wire, p *parcel) {
	if c.follow(p.Change); c.sharing {
		c.share(via, p)
	} else {
		for to := range c.holding.Others(from, c.species[p.Species], p.From, p.At) {
			c.send(to, via, p)
		}
	}
	if c.above != nil && c.above.placing && c.species[p.Species].Placeless {
		c.above.carry(via, p) // the placer must know each one's LP
	}
}

// send puts a change on its way to an LP.
func (c *core) send(to int, via *wire, p *parcel) {
	if l := &c.links[to]; l.via != nil {
		l.via.carry(via, p)
	} else if p.open(); p.err == nil {
		l.inbox = append(l.inbox, p.Change)
	}
}

func (c *core) hearPlan(source int, piece *lp.Plan) error {
	fresh, err := c.planner.hear(source, piece)
	if fresh && len(piece.Turns) > 0 {
		c.schedule.extend(piece.Turns, c.seed)
	}
	if fresh && c.above != nil {
		c.above.out.Pieces = append(c.above.out.Pieces, piece)
		c.above.out.Advice = appendAdvice(c.above.out.Advice, piece.Turns)
	}
	return err
}

func (c *core) hearTraffic(from int, all []lp.Traffic) {
	if a := c.above; a != nil && a.placing && len(all) > 0 {
		a.account.Traffic = append(a.account.Traffic, traffic{from, all})
	}
	for i := 0; i < len(all) && c.placer != nil; i++ {
		c.placer.count(all[i].Agent, from, all[i].Bytes)
	}
}

func (c *core) account(from int, g lp.Grant, r lp.Report) {
	if g.Handover != nil {
		if r.Changes = nil; c.above != nil { // they crossed no boundary
			c.above.handover = max(c.above.handover, r.Busy)
		} else {
			c.balancer.paid(r.Busy)
		}
	}
	c.stats.add(from, r, c.schedule.partition)
	c.scale.work += r.Busy
	steps := g.Steps
	if len(steps) == 0 {
		return
	}
	tiles := 0
	for _, step := range steps {
		tiles += len(step.Tiles)
	}
	l := &c.links[from]
	l.price.add(r, tiles)
	// The mean rises at once and falls slowly, since a slice that is too long is
	// the worse mistake.
	took := max(1, r.Busy/time.Duration(tiles))
	l.perTile = max(took, (3*l.perTile+took)/4)

	if last := steps[len(steps)-1].Turn; r.Stepped > 0 && last >= c.schedule.finished {
		c.stats.Lead = max(c.stats.Lead, c.schedule.turn(last).Cycle-c.schedule.open[0].Cycle)
	}
}
