package coordinator

import (
	"errors"
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// The core decides what each LP may do. Call grants, send them, and pass each
// report to report, until over.
type core struct {
	seed     int64
	species  []lp.Species
	holding  *lp.Holding
	schedule *schedule
	planner  planner
	links    []link
	stats    Stats
}

// A link is the core's view of one LP.
type link struct {
	tiles   int
	inbox   []lp.Change   // to go with its next grant
	flight  []lp.Grant    // sent and not reported
	perTile time.Duration // a running mean of the time that one tile takes
}

type addressed struct {
	to    int
	grant lp.Grant
}

const (
	// pipeline is the number of interior grants in flight. The second keeps an
	// LP busy while the first one's report travels.
	pipeline = 2
	// sliceTime is how long a grant should take at most. GAMA drops a connection
	// whose command runs for minutes, and progress should be visible.
	sliceTime = 100 * time.Millisecond
)

func newCore(m lp.Model, p lp.Partition, lps int, o Options) *core {
	holding := p.Holding()
	c := &core{
		seed: o.Seed, species: m.Species, holding: holding,
		schedule: newSchedule(p, holding, lps, o.Sync == Lockstep),
		planner:  planner{lps: lps, gathered: true, heard: make([]int, lps)},
		links:    make([]link, lps),
		stats:    Stats{LPs: make([]LPStats, lps)},
	}
	for _, owner := range p.Owner {
		c.links[owner].tiles++
	}
	return c
}

// grants returns the grants to send now, in order.
func (c *core) grants() []addressed {
	var out []addressed
	if c.roomForAll() {
		if g, ok := c.planner.request(c.schedule); ok {
			for to := range c.links {
				out = append(out, c.issue(to, g))
			}
		}
	}
	for to := range c.links {
		for steps := c.pick(to); steps != nil; steps = c.pick(to) {
			out = append(out, c.issue(to, lp.Grant{Steps: steps}))
		}
	}
	return out
}

func (c *core) roomForAll() bool {
	return !slices.ContainsFunc(c.links, func(l link) bool { return len(l.flight) >= lp.MaxGrants })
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
	if steps := c.schedule.take(to, band, limit); steps != nil {
		return steps
	}
	if len(l.flight) >= pipeline {
		return nil
	}
	if len(c.links) > 1 {
		// A band that becomes safe has to wait for this slice.
		limit = min(limit, l.tiles)
	}
	return c.schedule.take(to, interior, limit)
}

func (c *core) issue(to int, g lp.Grant) addressed {
	l := &c.links[to]
	g.Changes, l.inbox = l.inbox, nil
	g.Finished = c.schedule.finished
	l.flight = append(l.flight, g)
	c.stats.Grants++
	return addressed{to, g}
}

// report takes in the report of an LP's oldest grant.
func (c *core) report(from int, r lp.Report) error {
	l := &c.links[from]
	if len(l.flight) == 0 || (l.flight[0].Plan > 0) != (r.Plan != nil) {
		return errors.New("a report does not match its grant")
	}
	steps := l.flight[0].Steps
	l.flight = slices.Delete(l.flight, 0, 1)

	for _, change := range r.Changes {
		c.route(from, change)
	}
	c.schedule.complete(steps)
	c.account(from, steps, r)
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
	return nil
}

// route posts a change to the other LPs that held the agent or now gain it.
func (c *core) route(from int, change lp.Change) {
	species, p := c.species[change.Species], c.schedule.partition
	before, after := c.holding.Holders(species, change.From), c.holding.Holders(species, change.At)
	for i, to := range slices.Concat(before, after) {
		if to != from && (i < len(before) || !slices.Contains(before, to)) {
			c.links[to].inbox = append(c.links[to].inbox, change)
		}
	}
	if left, entered := p.OwnerAt(change.From), p.OwnerAt(change.At); left != entered && change.Fate == lp.Updated {
		c.stats.Transfers++
		c.stats.LPs[left].Departures++
		c.stats.LPs[entered].Arrivals++
	}
	c.stats.Changes++
}

func (c *core) account(from int, steps []lp.Step, r lp.Report) {
	c.stats.Born += r.Born
	c.stats.Died += r.Died
	c.stats.LPs[from].Stepped += r.Stepped
	c.stats.LPs[from].Busy += r.Busy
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

// cycles returns the number of cycles that are complete on every LP.
func (c *core) cycles() int {
	if len(c.schedule.open) > 0 {
		return c.schedule.open[0].Cycle
	}
	return len(c.planner.rows)
}

// over reports whether every LP holds its part of the final state.
func (c *core) over() bool {
	return c.planner.next == lp.End && c.planner.gathered && c.idle()
}

func (c *core) idle() bool {
	return !slices.ContainsFunc(c.links, func(l link) bool { return len(l.flight) > 0 })
}
