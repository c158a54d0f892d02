package coordinator

import (
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// A pc is the main core's view of a local one.
type pc struct {
	wire
	lps []int

	command         command // to be sent
	regime          regime  // as it was last sent
	asked, answered int
	// sent says that changes or mail have gone to it since its last order for everyone, and undelivered
	// that some were left at its last answer.
	sent, undelivered bool

	survey    survey // the latest
	surveying bool
}

// A scale follows the balancer's requests for the times of the tiles.
type scale struct {
	from, to int           // the cycles of the latest
	awaited  int           // PCs
	work     time.Duration // that LPs have done since
}

// delegate gives each group of LPs to a local core, and returns what is to make those. No LP has a grant.
func (c *core) delegate(groups [][]int) (charters []charter) {
	if len(groups) == 0 {
		return nil
	}
	s := c.schedule
	common := charter{
		Seed: c.seed, Species: c.species, Partition: s.partition, LPs: len(c.links),
		Lockstep: s.lockstep, Weigh: c.balancer != nil, Place: c.placer != nil,
		Finished: s.finished, Cycles: len(c.planner.rows), Done: slices.Clone(s.done), Copies: c.copies.All(),
	}
	for _, turn := range s.open {
		common.Turns = append(common.Turns, turn.Turn)
	}
	common.Advice = appendAdvice(nil, common.Turns)
	for agent, owner := range c.owners {
		common.Residents = append(common.Residents, resident{agent, owner})
	}
	var wires []*wire
	via := make([]*wire, len(c.links))
	for _, lps := range groups {
		p, own := &pc{lps: lps}, common
		for _, i := range lps {
			l := &c.links[i]
			own.Wards, via[i] = append(own.Wards, ward{i, l.output, l.inbox, l.mail}), &p.wire
			l.inbox, l.mail = nil, nil
		}
		c.pcs, wires, charters = append(c.pcs, p), append(wires, &p.wire), append(charters, own)
		p.sent = true
	}
	c.scale.to = c.cycles()
	c.connect(wires, func(i int) *wire { return via[i] })
	return charters
}

// pausing reports whether the local cores are to grant no steps.
func (c *core) pausing() bool {
	return c.halting || c.sharing || c.balancer != nil && c.balancer.pending != nil ||
		len(c.schedule.open) > 0 && c.cycles() >= c.schedule.held
}

// quiet reports whether every local core has done what it was asked, and has come to rest if it is to pause.
func (c *core) quiet() bool {
	return !slices.ContainsFunc(c.pcs, func(p *pc) bool { return p.answered < p.asked || !p.regime.Paused && c.pausing() })
}

// instruct adds the command to a PC's packet, if that is due for this reason or another.
func (c *core) instruct(p *pc, due bool) bool {
	now := regime{Fence: min(c.schedule.fence, c.schedule.held), Paused: c.pausing(), Sharing: c.sharing}
	if c.moving {
		now.Fence = p.regime.Fence // the next cycle waits for the agents on their way
	}
	if now.Paused && !p.regime.Paused {
		p.asked++
	}
	command := p.command
	if !due && now == p.regime && command.Orders == nil && !command.Weigh && !command.Survey {
		return false
	}
	if command.Regime, command.Asked, command.Cycles = now, p.asked, c.cycles(); c.balancer != nil {
		command.Fresh = c.balancer.fresh
	}
	p.sent = (p.sent || len(p.out.Changes)+len(p.out.Mail) > 0) &&
		!slices.ContainsFunc(command.Orders, func(o addressed) bool { return o.To == everyone })
	p.out.Command, p.regime = &command, now
	p.command.Orders, p.command.Weigh, p.command.Survey = nil, false, false
	return true
}

func (p *pc) order(to int, g lp.Grant) {
	p.command.Orders = append(p.command.Orders, addressed{To: to, Body: g})
	p.asked++
}

// hearAccount takes in a local core's account.
func (c *core) hearAccount(p *pc, a account) {
	if a.Partial != nil {
		c.planner.partials = append(c.planner.partials, *a.Partial)
	}
	for _, t := range a.Traffic {
		c.hearTraffic(t.LP, t.Traffic)
	}
	for _, s := range a.Samples {
		c.hearSample(s.LP, s.Sample)
	}
	if a.Tally != nil {
		c.addTally(*a.Tally)
	}
	if a.Weights != nil {
		c.addWeights(*a.Weights)
	}
	if a.Survey != nil {
		p.survey, p.surveying = *a.Survey, p.surveying && !a.Surveyed
		for _, m := range a.Survey.Marks {
			c.schedule.learn(m)
		}
	}
	if a.Answer != nil {
		p.answered, p.undelivered = a.Answer.Asked, a.Answer.Undelivered
	}
}

func (c *core) addTally(t tally) {
	s := &c.stats
	s.Grants, s.Changes, s.Transfers, s.Messages = s.Grants+t.Grants, s.Changes+t.Changes, s.Transfers+t.Transfers, s.Messages+t.Messages
	s.Born, s.Died, s.Lead, c.reports = s.Born+t.Born, s.Died+t.Died, max(s.Lead, t.Lead), c.reports+t.Reports
	s.BandSteps, s.Skipped = s.BandSteps+t.BandSteps, s.Skipped+t.Skipped
	for i, more := range t.LPs {
		l := &s.LPs[i]
		l.Busy, l.Stepping, l.Stepped = l.Busy+more.Busy, l.Stepping+more.Stepping, l.Stepped+more.Stepped
		l.Arrivals, l.Departures = l.Arrivals+more.Arrivals, l.Departures+more.Departures
		c.scale.work += more.Busy
	}
	for i, bytes := range t.CrossBytes {
		s.CrossBytes = padded(s.CrossBytes, t.CrossFrom+i+1)
		s.CrossBytes[t.CrossFrom+i] += bytes
	}
	if c.balancer != nil {
		c.balancer.paid(t.Handover)
	}
}

// weigh asks the local cores for their tiles' times, about twice in each of the balancer's windows.
func (c *core) weigh() {
	b, s := c.balancer, &c.scale
	if b == nil || len(c.pcs) == 0 || s.awaited > 0 || c.cycles() <= s.to || s.work/time.Duration(len(c.links)) < b.least/2 {
		return
	}
	*s = scale{from: s.to, to: c.cycles(), awaited: len(c.pcs)}
	for _, p := range c.pcs {
		p.command.Weigh = true
	}
}

func (c *core) addWeights(w weights) {
	b, s := c.balancer, &c.scale
	b.busy, b.exchange = b.busy+w.Busy, b.exchange+w.Exchange
	for i, tile := range w.Tiles {
		b.window[tile] += w.Times[i]
	}
	if s.awaited--; s.awaited > 0 {
		return
	}
	for cycle := s.from; cycle < s.to; cycle++ {
		if b.open[cycle] == nil {
			b.open[cycle] = []time.Duration{} // it counts, though only the local cores timed it
		}
	}
	b.review(s.to, c.schedule.partition, len(c.links))
}

// ask asks each local core for a survey, unless one is on its way.
func (c *core) ask() {
	for _, p := range c.pcs {
		p.command.Survey, p.surveying = p.command.Survey || !p.surveying, true
	}
}

func (c *core) surveyed() bool {
	return !slices.ContainsFunc(c.pcs, func(p *pc) bool { return p.surveying })
}
