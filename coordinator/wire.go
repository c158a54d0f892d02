package coordinator

import (
	"math"
	"slices"

	"github.com/gamapar/gamapar/coordinator/internal/network"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/post"
)

// A wire joins a core to another, beyond which are LPs that it does not grant to. The cores make a
// tree and each wire keeps its order, so news never overtakes its cause.
type wire struct {
	source int    // as in link
	far    front  // of the other side
	told   front  // what the other side knows of this one
	out    packet // to be sent
}

// A dispatch is a packet with the number of its wire.
type dispatch = network.Packet[packet]

// bound returns a front that holds for all tiles.
func (s *schedule) bound() front {
	return front{Slot: slot(4 * s.finished), Output: s.time.Limit(lp.Tile(len(s.done)))} // no such tile holds the first time
}

// never is later than every slot.
const never = slot(math.MaxInt32)

// carry takes a change once, however many LPs beyond it need that, unless the change came by this wire.
func (w *wire) carry(via *wire, p *parcel) {
	if w == via || slices.Contains(p.carried, w) {
		return
	}
	if p.carried = append(p.carried, w); p.raw != nil {
		w.out.Changes = append(w.out.Changes, p.raw...)
	} else {
		w.out.Changes = appendParcel(w.out.Changes, &p.Change)
	}
}

// connect puts each LP beyond the wire that via gives, or keeps it if that is nil. No LP has a grant.
func (c *core) connect(wires []*wire, via func(i int) *wire) {
	c.wires, c.own = wires, nil
	for i := range c.links {
		if l := &c.links[i]; via(i) == nil {
			l.source, c.own = len(c.own), append(c.own, i)
		}
	}
	s, sources := c.schedule, len(c.own)+len(wires)
	for i, w := range wires {
		w.source, w.far = len(c.own)+i, s.bound()
	}
	c.planner.sources, c.planner.heard = sources, slices.Repeat([]int{c.planner.checked}, sources)
	s.time = post.NewGlobal(c.species, sources)
	for _, w := range wires {
		s.heard = s.time.Hear(w.source, w.far.times())
	}
	for i := range c.links {
		if l := &c.links[i]; via(i) == nil {
			s.heard = s.time.Hear(l.source, l.output)
		} else {
			l.via = via(i)
		}
	}
	s.outlook.shared = true
	s.repartition(s.partition, c.holding)
	c.confine()
	s.resume()
}

// times has no holder, since no tile on this side is exempt from them.
func (f front) times() lp.OutputTimes {
	return lp.OutputTimes{First: f.Output, Second: f.Output, Holder: -1}
}

// confine keeps the schedule to the tiles of the core's own LPs.
func (c *core) confine() {
	if len(c.wires) > 0 {
		c.schedule.confine(func(owner int) bool { return c.links[owner].via == nil })
	}
}

// receive takes in a packet from a wire.
func (c *core) receive(from int, p packet) error {
	w, s := c.wires[from], c.schedule
	for _, piece := range p.Pieces {
		p.Advice = advise(piece.Turns, p.Advice)
		if err := c.hearPlan(w.source, piece); err != nil {
			return err
		}
	}
	for change, rest := &c.parcel, p.Changes; len(rest) > 0; {
		if rest = change.next(rest); change.err == nil {
			c.route(-1, w, change)
		}
		if change.err != nil {
			return change.err
		}
	}
	for _, l := range p.Mail {
		c.post(l.From, w, l.Message)
	}
	for _, m := range p.Marks {
		s.learn(m)
		c.relay(m, w)
	}
	c.hearCharts(p.Charts, w)
	if p.Front.Output != w.far.Output {
		s.hear(w.source, p.Front.times())
	}
	w.far, s.begun = p.Front, max(s.begun, p.Front.Begun)
	if c.above != nil {
		c.obey(*p.Command)
	} else if c.advance(); p.Account != nil {
		c.hearAccount(c.pcs[from], *p.Account)
	}
	c.copies.Expire(c.cycles())
	return nil
}

// advance lets the schedule finish the turns that are done beyond the wires. In a handover, one side may
// have given up an early tile before the other has told of gaining it.
func (c *core) advance() {
	if c.sharing || len(c.wires) == 0 {
		return
	}
	s := c.schedule
	s.elsewhere = never
	for _, w := range c.wires {
		s.elsewhere = min(s.elsewhere, w.far.Slot)
	}
	s.complete(nil)
}

// relay sends a tile's mark along each wire that leads to one of its neighbours, but for the one that it came by.
func (c *core) relay(m mark, from *wire) {
	s := c.schedule
	for _, other := range s.neighbours[m.Tile] {
		w := c.links[s.partition.Owner[other]].via
		if w == nil || w == from {
			continue
		}
		if last := len(w.out.Marks) - 1; last >= 0 && w.out.Marks[last].Tile == m.Tile {
			w.out.Marks[last] = m
		} else {
			w.out.Marks = append(w.out.Marks, m)
		}
	}
}

// announce tells the other cores how far the tiles of some steps have got.
func (c *core) announce(steps []lp.Step) {
	for i := 0; i < len(steps) && len(c.wires) > 0; i++ {
		for _, tile := range steps[i].Tiles {
			if c.schedule.band[tile] {
				c.relay(c.schedule.markOf(tile), nil)
			}
		}
	}
}

// packets returns those to send now. It follows grants.
func (c *core) packets() (out []dispatch) {
	if len(c.wires) == 0 {
		return nil
	}
	c.spreadCharts()
	// Each wire gets the least of all the other fronts: the least of those before it, and of those after.
	before := front{Slot: c.schedule.floor(), Output: lp.Never}
	for _, i := range c.own {
		before.Output = min(before.Output, c.links[i].output.First)
	}
	for _, w := range c.wires {
		w.out.Front, before = before, before.least(w.far)
	}
	after := front{Slot: never, Output: lp.Never}
	for _, w := range slices.Backward(c.wires) {
		w.out.Front, after = w.out.Front.least(after), after.least(w.far)
	}
	for i, w := range c.wires {
		p := &w.out
		// A front that is still in the same turn can wait for other news, except in lockstep.
		due := len(p.Pieces)+len(p.Changes)+len(p.Mail)+len(p.Marks)+len(p.Charts) > 0 || p.Front.Output != w.told.Output ||
			p.Front.Slot.turn() != w.told.Slot.turn() || c.schedule.lockstep && p.Front.Slot != w.told.Slot
		if c.above != nil {
			due = c.render(p, due)
		} else {
			due = c.instruct(c.pcs[i], due)
		}
		if due {
			out = append(out, dispatch{To: i, Body: *p})
			w.told, w.out = p.Front, packet{}
		}
	}
	return out
}

func (f front) least(other front) front {
	return front{Slot: min(f.Slot, other.Slot), Output: min(f.Output, other.Output)}
}
