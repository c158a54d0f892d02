package coordinator

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// State is what an agent is doing, in the terms of Qu, Yao and Yin (2020).
type State uint8

// The six states.
const (
	// Created is a newborn whose owner has not yet registered it.
	Created State = iota
	// Active agents are safe: their tile's next turn is granted, or can be.
	Active
	// Suspended agents have run every planned turn and need the world to go on.
	Suspended
	// Waiting agents have an earlier step pending within their reach, or may still get a message.
	Waiting
	// Deleted is an agent that died on one LP and is still held by its owner.
	Deleted
	// InTransfer is an agent that has left one LP and not reached the next.
	InTransfer
)

func (s State) String() string {
	return [...]string{"created", "active", "suspended", "waiting", "deleted", "in transfer"}[s]
}

// A Census says what state things are in at one moment. The coordinator does
// not see agents inside an LP, so they take the state of their tile.
type Census struct {
	// Tiles has Active, Suspended or Waiting for each tile.
	Tiles []State
	// Agents has those that are Created, Deleted or InTransfer.
	Agents map[lp.Address]State
}

// Count returns how many tiles or agents are in a state.
func (c Census) Count(state State) (n int) {
	for _, s := range c.Tiles {
		if s == state {
			n++
		}
	}
	for _, s := range c.Agents {
		if s == state {
			n++
		}
	}
	return n
}

// census has the tiles of each PC as they were at its latest survey.
func (c *core) census() Census {
	s := c.schedule
	census := Census{Tiles: slices.Repeat([]State{Waiting}, len(s.done)), Agents: map[lp.Address]State{}}
	agents := c.undelivered()
	for _, p := range c.pcs {
		for i, m := range p.survey.Marks[:min(len(p.survey.Marks), len(p.survey.States))] {
			census.Tiles[m.Tile] = min(p.survey.States[i], Waiting)
		}
		agents = append(agents, p.survey.Agents...)
	}
	for _, tile := range s.own {
		census.Tiles[tile] = s.state(tile)
	}
	for _, a := range agents {
		census.Agents[a.Agent] = a.State
	}
	return census
}

// undelivered returns the agents of which the core's own LPs are yet to hear, as their owners.
func (c *core) undelivered() (agents []undelivered) {
	p := c.schedule.partition
	for to, l := range c.links {
		var changes []lp.Change
		for _, g := range l.flight {
			changes = append(changes, g.Changes...)
		}
		for _, change := range slices.Concat(changes, l.inbox) {
			switch key := (lp.Address{Species: change.Species, ID: change.ID}); {
			case p.OwnerAt(change.At) != to:
			case change.Fate == lp.Created:
				agents = append(agents, undelivered{key, Created})
			case change.Fate == lp.Deleted:
				agents = append(agents, undelivered{key, Deleted})
			case p.OwnerAt(change.From) != to:
				agents = append(agents, undelivered{key, InTransfer})
			}
		}
	}
	return agents
}

func (s *schedule) state(tile lp.Tile) State {
	switch {
	case s.granted[tile] > s.done[tile]:
		return Active
	case s.granted[tile] == s.planned():
		return Suspended
	case s.queued[tile] && (!s.lockstep || s.next[tile] == s.earliest()):
		return Active
	default:
		return Waiting
	}
}
