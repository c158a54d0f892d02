package coordinator

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// ErrMismatch means that a checkpoint is not of the model that the LPs have loaded.
var ErrMismatch = errors.New("the checkpoint is of another model")

// perRestoringGrant is the most agents that an LP is given at a time.
const perRestoringGrant = 1024

// fits makes the checks that need no init.
func (cp *Checkpoint) fits(r *Result) error {
	if one, other, differ := mixedVersions(slices.Concat(cp.Engines, r.Engines)); differ {
		return fmt.Errorf("%w: it was made on %s, which gives other results than %s", ErrMismatch, one, other)
	}
	if name, differ := firstDifference(cp.Model.Parameters, r.Model.Parameters); differ {
		return fmt.Errorf("%w: the parameter %s differs", ErrMismatch, name)
	}
	sameSpecies := func(a, b lp.Species) bool {
		same := slices.Equal(a.Attributes, b.Attributes)
		a.Attributes, b.Attributes = nil, nil
		return same && reflect.DeepEqual(a, b)
	}
	if !slices.EqualFunc(cp.Model.Species, r.Model.Species, sameSpecies) || cp.Model.Serial != r.Model.Serial ||
		cp.Tiling != r.Tiling && !placeless(r.Model) {
		return fmt.Errorf("%w: its species or its world differ", ErrMismatch)
	}
	return nil
}

// restore brings LPs that have just run init to a checkpoint.
func (c *core) restore(ctx context.Context, lps []lp.LP, cp *Checkpoint) error {
	s, done := c.schedule, cp.Done
	if cp.Tiling != s.partition.Tiling {
		done = slices.Repeat([]int{slices.Min(done)}, s.partition.Tiles()) // see rehome
	}
	s.paused = true
	if err := c.replay(ctx, lps, cp, done); err != nil {
		return err
	}
	_, err := onAll(ctx, lps, func(ctx context.Context, i int) (none struct{}, err error) {
		r := lp.Restoration{Done: done}
		if i == 0 {
			r.Totals = cp.Snapshot.Totals
		}
		return none, lps[i].Restore(ctx, r)
	})
	if err != nil {
		return err
	}
	if err := c.populate(ctx, lps, cp); err != nil {
		return err
	}
	if c.placer != nil {
		// Agents may move only when every tile has finished the same cycle.
		s.fence = s.turn(min(slices.Max(cp.Done), s.planned()-1)).Cycle + 1
	}
	c.stats = Stats{
		Born: cp.Born, Died: cp.Died, Transfers: cp.Transfers, Messages: cp.Messages, CrossBytes: slices.Clone(cp.CrossBytes),
		ResumedAt: cp.Cycles, LPs: make([]LPStats, len(lps)),
	}
	s.resume()
	return nil
}

// replay runs the world's step again as far as it had come, while no agent steps.
func (c *core) replay(ctx context.Context, lps []lp.LP, cp *Checkpoint, done []int) error {
	p, differs := &c.planner, fmt.Errorf("%w: the world's step does not do again what it did", ErrMismatch)
	for len(p.answers) < len(cp.Answers) || c.schedule.planned() < cp.Planned {
		g := lp.Grant{Plan: horizon}
		switch {
		case p.next == lp.Meeting && len(p.answers) < len(cp.Answers):
			g.Answer = &cp.Answers[len(p.answers)]
			p.answers = append(p.answers, *g.Answer)
		case p.next != lp.More:
			return differs
		}
		p.partials = nil
		if err := c.exchange(ctx, lps, g); err != nil {
			return err
		}
		c.schedule.catchUp(done)
	}
	if c.cycles() != cp.Cycles || len(c.schedule.open) == 0 || !bytes.Equal(hashRows(p.rows[:cp.Cycles]), cp.Outputs) {
		return differs
	}
	return nil
}

// populate sends each LP the agents and the graves that it holds, and then the mail.
func (c *core) populate(ctx context.Context, lps []lp.LP, cp *Checkpoint) error {
	clear(c.owners)
	for fate, agents := range [][]lp.Agent{lp.Updated: cp.Snapshot.Agents, lp.Deleted: cp.Snapshot.Graves} {
		for _, a := range agents {
			if cp.Tiling != c.schedule.partition.Tiling {
				a = rehome(a, cp, c.schedule.partition.Tiling)
			}
			a.Attrs, a.Load = a.Values(nil), nil
			change, full := lp.Change{Agent: a, Fate: lp.Fate(fate), From: a.At}, false
			c.follow(change)
			for _, to := range c.holding.Holders(c.species[a.Species], a.At) {
				c.links[to].inbox = append(c.links[to].inbox, change)
				full = full || len(c.links[to].inbox) >= perRestoringGrant
			}
			if !full {
				continue
			}
			if err := c.exchange(ctx, lps, lp.Grant{}); err != nil {
				return err
			}
		}
	}
	for _, m := range cp.Snapshot.Mail {
		m.Forwarded = true // it has been counted
		c.post(-1, nil, m)
	}
	return c.exchange(ctx, lps, lp.Grant{})
}

// rehome moves a placeless agent to a tiling with one tile for each of another number of LPs.
// All those tiles start at the earliest turn, and the agent sits out the ones that it has had.
func rehome(a lp.Agent, cp *Checkpoint, t lp.Tiling) lp.Agent {
	a.Next = max(a.Next, cp.Done[cp.Tiling.TileAt(a.At)])
	a.At = t.Centre(lp.Tile(a.ID % lp.ID(t.Tiles())))
	return a
}

// exchange gives every LP a grant, and takes in the reports.
func (c *core) exchange(ctx context.Context, lps []lp.LP, g lp.Grant) error {
	grants := make([]lp.Grant, len(lps))
	for to := range lps {
		grants[to] = c.issue(to, g).Body
	}
	reports, err := onAll(ctx, lps, func(ctx context.Context, i int) (lp.Report, error) {
		if err := lps[i].Grant(ctx, grants[i]); err != nil {
			return lp.Report{}, err
		}
		return lps[i].Report(ctx)
	})
	for from := 0; from < len(lps) && err == nil; from++ {
		err = blame(from, c.report(from, reports[from]))
	}
	return err
}

// catchUp marks each tile's turns as run, up to a number or to the end of the plan.
func (s *schedule) catchUp(done []int) {
	for tile := range lp.Tile(len(done)) {
		for ; s.done[tile] < min(done[tile], s.planned()); s.done[tile]++ {
			turn := s.turn(s.done[tile])
			turn.pending[turn.ranks[s.colour[tile]]]--
		}
		at := s.slot(tile, s.done[tile])
		if n := s.done[tile] - 1; n >= s.finished {
			s.begun = max(s.begun, s.turn(n).Cycle+1)
		}
		s.granted[tile], s.next[tile], s.pending[tile] = s.done[tile], at, at
	}
	s.complete(nil)
}
