package coordinator

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// A superior is a local core's view of the main one.
type superior struct {
	wire
	wards           []int // the LPs, in the charter's order
	paused, placing bool
	asked, answered int
	due             []addressed // the grants that it has ordered
	account         account     // to be sent

	// These are for the tally: the cycles that were over for the PC at the last, and for the run, and the longest handover since.
	tallied, crossFrom int
	handover           time.Duration
}

// check keeps a few bytes from asking for tables of any size.
func (ch *charter) check(lps int) error {
	const most = 1 << 16
	p, isLP := ch.Partition, func(i int) bool { return i >= 0 && i < ch.LPs }
	switch {
	case len(ch.Wards) != lps || slices.ContainsFunc(ch.Wards, func(w ward) bool { return !isLP(w.LP) }):
		return errors.New("the main coordinator names other LPs than this PC has")
	case min(p.Cols, p.Rows) < 1 || max(p.Cols, p.Rows, ch.LPs) > most || p.Tiles() != len(p.Owner) || p.Tiles() != len(ch.Done) ||
		slices.ContainsFunc(p.Owner, func(i int) bool { return !isLP(i) }):
		return errors.New("the partition does not give each tile an owner")
	}
	return nil
}

// newLocal returns the core of one PC. It grants no steps before its first command.
func newLocal(ch charter) *core {
	o := Options{Seed: ch.Seed, Fixed: true}
	if ch.Lockstep {
		o.Sync = Lockstep
	}
	start := beginning{partition: ch.Partition, owners: make(map[lp.Address]int, len(ch.Residents))}
	for _, r := range ch.Residents {
		start.owners[r.Agent] = r.LP
	}
	c := newCore(lp.Model{Species: ch.Species}, start, ch.LPs, o)
	if c.above, c.planner.earlier = (&superior{placing: ch.Place}), ch.Cycles; ch.Weigh {
		c.balancer = newBalancer(ch.Partition.Tiles(), o.seating(ch.LPs))
		c.balancer.least = math.MaxInt64 // it only measures
	}
	for _, m := range ch.Copies {
		c.copies.Add(m)
	}
	s := c.schedule
	s.fence, s.finished = 0, ch.Finished
	for tile := range s.done {
		s.granted[tile], s.done[tile] = ch.Finished, ch.Finished
	}
	advise(ch.Turns, ch.Advice)
	s.extend(ch.Turns, ch.Seed)
	s.catchUp(ch.Done)
	via := slices.Repeat([]*wire{&c.above.wire}, ch.LPs)
	for _, w := range ch.Wards {
		l := &c.links[w.LP]
		l.output, l.inbox, l.mail, via[w.LP] = w.Output, w.Inbox, w.Mail, nil
		c.above.wards = append(c.above.wards, w.LP)
	}
	c.connect([]*wire{&c.above.wire}, func(i int) *wire { return via[i] })
	return c
}

// obey carries out a command.
func (c *core) obey(cmd command) {
	a, s, was := c.above, c.schedule, c.sharing
	further := cmd.Regime.Fence > s.fence
	a.paused, a.asked, c.sharing, s.fence = cmd.Regime.Paused, cmd.Asked, cmd.Regime.Sharing, cmd.Regime.Fence
	if c.advance(); !c.sharing && (was || further) {
		s.resume()
	}
	if c.balancer != nil {
		c.measure(cmd)
	}
	for _, o := range cmd.Orders {
		if h := o.Body.Handover; h != nil {
			a.due = c.adopt(a.due, h)
		} else {
			a.due = c.order(a.due, o.To, o.Body)
		}
	}
	a.account.Surveyed = a.account.Surveyed || cmd.Survey
}

// measure adds up the times of the cycles that the main core knows to be complete, and gives them up when it asks.
func (c *core) measure(cmd command) {
	b := c.balancer
	if cmd.Fresh != b.fresh {
		b.fresh = cmd.Fresh
		clear(b.window)
	}
	if b.review(cmd.Cycles, c.schedule.partition, len(c.links)); !cmd.Weigh {
		return
	}
	w := &weights{Busy: b.busy, Exchange: b.exchange}
	for tile, took := range b.window {
		if took > 0 {
			w.Tiles, w.Times = append(w.Tiles, lp.Tile(tile)), append(w.Times, took)
		}
	}
	clear(b.window)
	b.busy, b.exchange, c.above.account.Weights = 0, 0, w
}

// render adds the account to a packet, if that is due for this reason or another.
func (c *core) render(p *packet, due bool) bool {
	above, s := c.above, c.schedule
	a := &above.account
	if len(c.planner.partials) == len(c.own) {
		whole := lp.Merge(c.planner.partials...)
		a.Partial, c.planner.partials = &whole, nil
	}
	if above.answered < above.asked && c.errands == 0 && (!above.paused || c.flying == 0) {
		above.answered, a.Answer = above.asked, &answer{above.asked, slices.ContainsFunc(c.own, c.awaits)}
	}
	urgent := a.Partial != nil || a.Answer != nil || a.Weights != nil || a.Surveyed
	if !due && !urgent {
		return false
	}
	if a.Surveyed || a.Answer != nil && above.paused {
		a.Survey = c.survey()
	}
	cycles := c.planner.cycles()
	if turn := p.Front.Slot.turn(); turn < s.planned() {
		cycles = s.turn(turn).Cycle
	}
	if urgent || cycles != above.tallied {
		a.Tally, above.tallied = c.tally(), cycles
	}
	if p.Front.Begun = s.begun; a.Tally != nil || a.Traffic != nil {
		sent := *a
		p.Account, *a = &sent, account{}
	}
	return true
}

// tally returns the counts, and starts them anew.
func (c *core) tally() *tally {
	s, a := c.stats, c.above
	t := &tally{
		Grants: s.Grants, Reports: c.reports, Changes: s.Changes, Transfers: s.Transfers, Born: s.Born, Died: s.Died, Lead: s.Lead,
		Messages: s.Messages, BandSteps: s.BandSteps, Skipped: s.Skipped, LPs: map[int]LPStats{}, CrossFrom: a.crossFrom, Handover: a.handover,
	}
	for i, l := range s.LPs {
		if l != (LPStats{}) {
			t.LPs[i] = l
		}
	}
	recent := s.CrossBytes[min(a.crossFrom, len(s.CrossBytes)):]
	t.CrossBytes = slices.Clone(recent)
	clear(recent)
	clear(s.LPs)
	c.stats, c.reports, a.crossFrom, a.handover = Stats{LPs: s.LPs, CrossBytes: s.CrossBytes}, 0, c.cycles(), 0
	return t
}

func (c *core) survey() *survey {
	s, out := c.schedule, &survey{Agents: c.undelivered()}
	for _, tile := range s.own {
		out.Marks, out.States = append(out.Marks, s.markOf(tile)), append(out.States, s.state(tile))
	}
	waits := c.ownWaits()
	for _, i := range c.own {
		out.Waits = append(out.Waits, waits[i])
	}
	return out
}
