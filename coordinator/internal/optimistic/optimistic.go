// Package optimistic has the two classic optimistic protocols, Time Warp and Breathing
// Time Buckets, as baselines for the coordinator's own. Both follow the reference
// schedule, and so give its result.
//
// An LP runs one colour of one turn at a time, without waiting for the others. What
// that changes in the band, and the messages that leave the LP, are its events. An
// event that arrives for a step already taken undoes that step and the later ones.
// Meetings cannot be undone, so they wait until all earlier steps are certain.
package optimistic

import (
	"math"

	"github.com/gamapar/gamapar/coordinator/internal/network"
	"github.com/gamapar/gamapar/lp"
)

// Config describes a run whose LPs have been assigned.
type Config struct {
	Species   []lp.Species
	Partition lp.Partition
	// Ranks gives the place of each colour in a cycle's order.
	Ranks func(cycle int) [4]int
	// Breathing picks Breathing Time Buckets over Time Warp.
	Breathing bool
	// Progress is given the outputs of the cycles that are certain.
	Progress func(rows [][]lp.Value)
}

// A Step is one that has been committed.
type Step struct {
	LP     int
	Report lp.Report
}

// Counts says what optimism cost.
type Counts struct {
	Rollbacks    int // steps that were undone
	AntiMessages int
	Meetings     int
}

// A Run is a hub with its nodes, for package network to connect.
type Run struct {
	Hub   network.Hub[Down, Up]
	Nodes []network.Node[Down, Up]
	hub   *hub
}

// New sets up a run. It calls commit for each step that is certain, from the hub.
func New(c Config, lps []lp.Reversible, commit func(Step)) *Run {
	h := newHub(c, len(lps), commit)
	r := &Run{Hub: h, hub: h}
	holding := c.Partition.Holding()
	for i, l := range lps {
		r.Nodes = append(r.Nodes, newNode(c, holding, l, i, len(lps)))
	}
	return r
}

// Result returns each cycle's outputs, and the counts.
func (r *Run) Result() ([][]lp.Value, Counts) { return r.hub.rows, r.hub.counts }

// An instant is a virtual time. Steps have even ones, and an event has the odd one
// after which it must be seen. The cycle is in the high bits.
type instant int64

const never instant = math.MaxInt64 - 1

func startOf(cycle int) instant { return instant(cycle) << 24 }

func (t instant) cycle() int { return int(t >> 24) }

// An event is what one step of an LP has for another LP, at one instant.
type event struct {
	id       eventID
	to       int
	sent, at instant
	anti     bool // it cancels the event with this id

	changes []lp.Change
	mail    []lp.Message
}

type eventID struct{ from, serial int }

// Down is a packet from the hub.
type Down struct {
	events []event
	// certain is the global virtual time: no event can arrive for an earlier step.
	certain instant
	answer  *lp.Answer
	// With Breathing, breath starts a round, and horizon says where it ends at the latest.
	breath  bool
	horizon instant
}

// Up is a packet from a node.
type Up struct {
	events []event
	// next is the node's local virtual time, and received counts the events that it has had.
	next     instant
	received int
	// With Breathing, exhaled ends the node's round, and next is then its event horizon.
	exhaled bool

	partial   *lp.Partial
	rows      [][]lp.Value
	committed []lp.Report
	undone    int
}
