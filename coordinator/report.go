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
	if len(l.flight) == lp.MaxGrants {
		c.full--
	}
	l.flight = slices.Delete(l.flight, 0, 1)
	c.flying--
	c.schedule.stirred.add(from)

	c.route(from, g, r)
	if g.Weigh {
		c.balancer.measure(c.schedule, g.Steps, r)
	}
	c.schedule.complete(g.Steps)
	c.account(from, g, r)
	if r.Plan != nil {
		turns, err := c.planner.hear(from, r.Plan)
		if err != nil {
			return err
		}
		if len(turns) > 0 {
			c.schedule.extend(turns, c.seed)
		}
	}
	if r.Partial != nil {
		c.planner.partials = append(c.planner.partials, *r.Partial)
	}
	if r.Sample != nil {
		c.lookout.samples[from] = *r.Sample
		c.lookout.awaited--
	}
	if r.Output != nil {
		c.schedule.hear(from, *r.Output)
	}
	if c.copies.Expire(c.cycles()); g.Weigh {
		c.balancer.review(c.cycles(), c.schedule.partition, len(c.links))
	}
	return nil
}

// route passes on what an LP has for the others.
func (c *core) route(from int, g lp.Grant, r lp.Report) {
	for _, change := range r.Changes {
		if c.follow(change); g.Handover != nil {
			c.share(change)
			continue
		}
		for to := range c.holding.Others(from, c.species[change.Species], change.From, change.At) {
			c.links[to].inbox = append(c.links[to].inbox, change)
		}
	}
	for _, m := range r.Mail {
		c.post(from, m)
	}
	for i := 0; i < len(r.Traffic) && c.placer != nil; i++ {
		c.placer.count(r.Traffic[i].Agent, from, r.Traffic[i].Bytes)
	}
}

func (c *core) account(from int, g lp.Grant, r lp.Report) {
	if g.Handover != nil {
		c.balancer.paid(r.Busy)
		r.Changes = nil // they crossed no boundary
	}
	c.stats.add(from, r, c.schedule.partition)
	steps := g.Steps
	if len(steps) == 0 {
		return
	}
	tiles := 0
	for _, step := range steps {
		tiles += len(step.Tiles)
	}
	l := &c.links[from]
	// The mean rises at once and falls slowly, since a slice that is too long is
	// the worse mistake.
	took := max(1, r.Busy/time.Duration(tiles))
	l.perTile = max(took, (3*l.perTile+took)/4)

	if last := steps[len(steps)-1].Turn; r.Stepped > 0 && last >= c.schedule.finished {
		c.stats.Lead = max(c.stats.Lead, c.schedule.turn(last).Cycle-c.schedule.open[0].Cycle)
	}
}
