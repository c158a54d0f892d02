package coordinator

import (
	"slices"
	"time"

	"github.com/gamapar/gamapar/coordinator/internal/network"
	"github.com/gamapar/gamapar/lp"
)

// The core decides what each LP may do. Call grants and then packets, send them, and pass each
// report to report and each packet to receive, until over.
//
// The main core keeps the plan, and may delegate the LPs of each PC to a local core. Every core knows
// all tiles and LPs by their numbers in the run, but grants only to its own.
type core struct {
	seed     int64
	species  []lp.Species
	holding  *lp.Holding
	schedule *schedule
	planner  planner
	links    []link
	own      []int // the LPs that it grants to
	flying   int   // grants, on all links
	errands  int   // those of them with no steps
	full     int   // the links that have room for no more
	reports  int
	parcel   parcel // the change that is being routed
	stats    Stats
	mailroom
	lookout lookout
	viewing bool // a Watcher is owed a view

	wires []*wire
	pcs   []*pc     // by wire, in the main core
	above *superior // nil in the main core
	scale scale

	balancer *balancer   // nil if tiles stay where they are
	placer   *placer     // nil if placeless agents do
	former   *lp.Holding // before the latest handover
	moving   bool        // tiles or agents are changing hands, and nothing else may be granted
	sharing  bool        // tiles are

	halting, halted bool // a checkpoint is due; it can be taken now
}

// A link is the core's view of one LP.
type link struct {
	via *wire // nil for its own LPs, to which the rest applies
	// source numbers all that the core hears from: its own LPs, and then its wires.
	source int
	output lp.OutputTimes

	tiles   int
	granted int           // the steps of one tile that it has been granted
	inbox   []lp.Change   // to go with its next grant
	mail    []lp.Message  // likewise
	flight  []lp.Grant    // sent and not reported
	perTile time.Duration // a running mean of the time that one tile takes
	price   price
}

type addressed = network.Packet[lp.Grant]

const (
	// everyone stands for all LPs in an order.
	everyone = -1
	// pipeline is the number of interior grants in flight. The second keeps an
	// LP busy while the first one's report travels.
	pipeline = 2
	// sliceTime is how long a grant should take at most. Progress should be visible,
	// and a checkpoint or a handover waits for every grant.
	sliceTime = 100 * time.Millisecond
	// wholeTurnTime is how long a turn may take for a lone LP to get it in one grant. It may know a
	// quicker order for the whole than the colours'.
	wholeTurnTime = time.Second
)

func newCore(m lp.Model, start beginning, lps int, o Options) *core {
	p := start.partition
	holding := p.Holding()
	c := &core{
		seed: o.Seed, species: m.Species, holding: holding,
		schedule: newSchedule(m.Species, p, holding, lps, o.Sync == Lockstep),
		planner:  planner{sources: lps, gathered: true, heard: make([]int, lps)},
		links:    make([]link, lps),
		stats:    Stats{LPs: make([]LPStats, lps)},
		mailroom: mailroom{owners: start.owners},
	}
	if lps > 1 && !o.Fixed && !placeless(m) {
		c.balancer = newBalancer(p.Tiles(), o.seating(lps))
	}
	if lps > 1 && !o.Fixed && m.Placement != nil && m.Placement.MaxSwaps > 0 && lps <= p.Tiles() {
		c.placer = &placer{Placement: *m.Placement, species: m.Species, lps: lps, talkers: map[lp.Address]*talker{}}
		c.schedule.fence = 1
	}
	for _, owner := range p.Owner {
		c.links[owner].tiles++
	}
	for i := range c.links {
		c.own, c.links[i].source, c.links[i].output = append(c.own, i), i, c.schedule.bound().times()
	}
	return c
}

// grants returns the grants to send now, in order.
func (c *core) grants() []addressed {
	out, busy := c.orders()
	if busy {
		return out
	}
	for i := 0; i < len(c.own) && c.schedule.lockstep; i++ {
		c.schedule.stirred.add(c.own[i]) // any report may have ended a colour
	}
	for to := c.schedule.stirred.pop(); to >= 0; to = c.schedule.stirred.pop() {
		for steps := c.pick(to); steps != nil; steps = c.pick(to) {
			out = append(out, c.issue(to, lp.Grant{Steps: steps, Weigh: c.balancer != nil}))
		}
	}
	return out
}

// orders returns the grants that have no steps, and reports whether all others must wait.
func (c *core) orders() (out []addressed, busy bool) {
	if a := c.above; a != nil {
		out, a.due = a.due, nil
		return out, a.paused
	}
	if out, busy = c.rearrange(); busy {
		return out, true
	}
	if out = c.peek(); c.room() {
		if g, ok := c.planner.request(c.schedule); ok {
			out = c.order(out, everyone, g)
		}
	}
	c.weigh()
	return out, false
}

// order appends the grants for its own LPs, and passes the order on to the local cores of the others.
func (c *core) order(out []addressed, to int, g lp.Grant) []addressed {
	for _, i := range c.own {
		if to == everyone || to == i {
			out = append(out, c.issue(i, g))
		}
	}
	for _, p := range c.pcs {
		if to == everyone || c.links[to].via == &p.wire {
			p.order(to, g)
		}
	}
	return out
}

// room reports whether every LP can take another order. Steps fill at most half of an LP's grants.
func (c *core) room() bool {
	return c.full == 0 && !slices.ContainsFunc(c.pcs, func(p *pc) bool { return p.asked-p.answered >= lp.MaxGrants/2 })
}

// awaits reports whether an LP has changes or mail to come.
func (c *core) awaits(i int) bool { return len(c.links[i].inbox)+len(c.links[i].mail) > 0 }

// rearrange halts, or moves tiles or placeless agents, if that is due. Each takes a moment at
// which no LP has a grant. It reports whether all other grants must wait.
func (c *core) rearrange() (out []addressed, busy bool) {
	s := c.schedule
	if c.moving && c.idle() {
		c.moving, c.sharing = false, false
		c.advance()
		s.resume()
	}
	switch b := c.balancer; {
	case c.moving || len(s.open) == 0:
		return nil, c.moving
	case c.halting:
		return c.halt(), true
	case b != nil && b.pending != nil:
		if c.idle() {
			out, b.pending, c.moving = c.handOver(*b.pending), nil, true
		}
		return out, true
	case s.open[0].Cycle >= s.fence && c.idle():
		s.fence, c.moving = s.open[0].Cycle+1, true
		if out = c.place(); c.idle() {
			return c.rearrange()
		}
		return out, true
	}
	return nil, false
}

// pick chooses an LP's next steps. The band comes first and travels alone,
// because another LP is waiting for it.
func (c *core) pick(to int) []lp.Step {
	l := &c.links[to]
	if len(l.flight) >= lp.MaxGrants/2 {
		return nil
	}
	limit := max(1, l.tiles/4)
	if l.perTile > 0 {
		limit = max(1, int(sliceTime/l.perTile))
	}
	if steps, free := c.schedule.leap(to, limit); free {
		return steps
	}
	if steps, ok := c.thrifty(to, limit); ok {
		return steps
	}
	if steps := c.schedule.take(to, band, limit); steps != nil {
		return steps
	}
	if len(l.flight) >= pipeline {
		return nil
	}
	if len(c.links) > 1 {
		// A band that becomes safe has to wait for this slice.
		limit = min(limit, l.tiles)
	} else if l.perTile > 0 && l.perTile*time.Duration(l.tiles) < wholeTurnTime {
		limit += (l.tiles - (l.granted+limit)%l.tiles) % l.tiles
	}
	return c.schedule.take(to, interior, limit)
}

func (c *core) issue(to int, g lp.Grant) addressed {
	l := &c.links[to]
	g.Changes, l.inbox = l.inbox, nil
	g.Mail, l.mail = l.mail, nil
	g.Finished, g.Expired = c.schedule.finished, c.cycles()
	g.Survey, g.UntilDeparture = c.schedule.asks(to, g), len(g.Steps) > 0 && c.schedule.outlook.scouts[to].venturing
	c.schedule.countBand(g, &c.stats)
	for _, step := range g.Steps {
		l.granted += len(step.Tiles)
	}
	if l.flight = append(l.flight, g); len(l.flight) == lp.MaxGrants {
		c.full++
	}
	if c.flying++; len(g.Steps) == 0 {
		c.errands++
	}
	c.stats.Grants++
	return addressed{To: to, Body: g}
}

// cycles returns the number of cycles that are complete on every LP.
func (c *core) cycles() int {
	if len(c.schedule.open) > 0 {
		return c.schedule.open[0].Cycle
	}
	return c.planner.cycles()
}

// over reports whether every LP holds its part of the final state.
func (c *core) over() bool {
	return c.planner.next == lp.End && c.planner.gathered && c.idle()
}

// idle reports whether no LP has a grant, but for the steps that local cores grant while they need not pause.
func (c *core) idle() bool { return c.flying == 0 && c.quiet() }
