package optimistic

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/gamapar/gamapar/lp"
)

// A node runs one LP's steps as early as it dares, and takes them back when it must.
type node struct {
	router
	agenda
	lp        lp.Reversible
	breathing bool

	taken   []step  // the first of the tasks, not yet certain
	pending []event // by instant
	// doubtful has the events of undone steps. They are cancelled lazily: only if the
	// step, when taken again, does not repeat them.
	doubtful []event
	certain  instant
	// window is how many cycles it may go beyond the GVT. It shrinks with each rollback,
	// so that a node whose guesses fail does not waste its time on them.
	window int
	// failed says that the next step failed, perhaps only for want of an event.
	failed   bool
	answer   *lp.Answer
	finished bool

	exhaled bool
	horizon instant

	out     Up
	dirty   bool // out has news
	stepped int  // agents, since the last packet
}

type step struct {
	inputs, outputs []event
	report          lp.Report
}

func newNode(c Config, holding *lp.Holding, l lp.Reversible, self, lps int) *node {
	n := &node{
		router: router{species: c.Species, holding: holding, self: self, lps: lps}, agenda: agenda{ranks: c.Ranks},
		lp: l, breathing: c.Breathing, window: 1, horizon: never,
	}
	for _, tile := range c.Partition.TilesOf(self) {
		colour := c.Partition.Colour(tile)
		n.byColour[colour] = append(n.byColour[colour], tile)
	}
	return n
}

func (n *node) Receive(d Down) {
	if d.breath {
		n.undoAfter(d.certain - 1)
		n.exhaled, n.horizon, n.doubtful = false, never, nil
	} else if d.horizon > 0 {
		n.horizon = min(n.horizon, d.horizon)
	}
	for _, e := range d.events {
		n.undoAfter(e.at)
		n.failed, n.dirty = false, !n.breathing
		if n.out.received++; e.anti {
			n.pending = slices.DeleteFunc(n.pending, func(other event) bool { return other.id == e.id })
		} else {
			n.enqueue(e)
		}
	}
	n.answer = cmp.Or(d.answer, n.answer)
	n.window = min(planAhead, n.window+d.certain.cycle()-n.certain.cycle())
	n.certain = d.certain
	// Fossil collection: what is certain needs no saved state.
	for len(n.taken) > 0 && n.tasks[0].at < n.certain {
		n.lp.Commit()
		n.out.committed = append(n.out.committed, n.taken[0].report)
		n.taken, n.tasks = n.taken[1:], n.tasks[1:]
	}
}

func (n *node) enqueue(e event) {
	i, _ := slices.BinarySearchFunc(n.pending, e.at, func(other event, at instant) int { return cmp.Compare(other.at, at) })
	n.pending = slices.Insert(n.pending, i, e)
}

// undoAfter rolls back the steps that come after an instant.
func (n *node) undoAfter(at instant) {
	before := len(n.taken)
	for last := before - 1; last >= 0 && n.tasks[last].at > at; last-- {
		n.lp.Undo()
		for _, e := range n.taken[last].inputs {
			n.enqueue(e)
		}
		n.doubtful, n.taken = append(n.doubtful, n.taken[last].outputs...), n.taken[:last]
	}
	if len(n.taken) < before {
		n.out.undone += before - len(n.taken)
		n.window, n.failed = max(1, n.window/2), false
	}
}

// now is the local virtual time: that of the next task, or a bound on it.
func (n *node) now() instant {
	switch {
	case n.finished:
		return never
	case len(n.taken) < len(n.tasks):
		return n.tasks[len(n.taken)].at
	}
	return n.last + 2
}

// batchSteps is the number of agents' steps that a node takes before it sends a packet with no news but
// its time, and reads those that have come. A packet for each empty colour would cost more than the work.
const batchSteps = 32

func (n *node) Work(ctx context.Context) (*Up, error) {
	n.stepped = 0
	worked, err := n.proceed(ctx)
	for more := worked; more && err == nil && n.stepped < batchSteps && n.out.events == nil && n.out.partial == nil && n.out.rows == nil; {
		more, err = n.proceed(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("LP %d: %w", n.self, err)
	}
	n.out.next = n.now()
	if waitsForAnswer := n.next == lp.Meeting && len(n.tasks) == 0; n.breathing && !worked && !n.exhaled && !waitsForAnswer {
		n.exhale()
	} else if !worked && !n.dirty {
		return nil, nil //nolint:nilnil // there is nothing to say
	}
	up := n.out
	n.out, n.dirty = Up{received: up.received}, false
	return &up, nil
}

// exhale ends the node's round of Breathing Time Buckets. Its event horizon is the
// first step, on any LP, that one of its events could change.
func (n *node) exhale() {
	n.exhaled, n.out.exhaled = true, true
	for _, s := range n.taken {
		n.out.events = append(n.out.events, s.outputs...)
	}
	n.out.next = min(n.out.next, n.horizon)
}

// proceed does the next thing, if it can.
func (n *node) proceed(ctx context.Context) (worked bool, err error) {
	now := n.now()
	sure := now <= n.certain
	switch {
	case n.finished || n.exhaled:
		return false, nil
	case n.answer != nil:
		answer := n.answer
		n.answer = nil
		return true, n.ask(ctx, lp.Grant{Answer: answer, Plan: planAhead})
	case !sure && (n.failed || now >= n.horizon || now.cycle() > n.certain.cycle()+n.window):
		return false, nil
	case len(n.taken) == len(n.tasks):
		if n.next != lp.More {
			return false, nil
		}
		return true, n.ask(ctx, lp.Grant{Plan: planAhead})
	case n.tasks[len(n.taken)].Tiles != nil:
		return true, n.take(n.tasks[len(n.taken)], sure)
	case !sure:
		return false, nil
	}
	g, _ := n.due(now)
	g.Gather, n.finished, n.tasks = true, n.next == lp.End, n.tasks[1:]
	return true, n.ask(ctx, g)
}

// due takes the events that a task must see.
func (n *node) due(now instant) (g lp.Grant, inputs []event) {
	for len(n.pending) > 0 && n.pending[0].at < now {
		e := n.pending[0]
		g.Changes, g.Mail = append(g.Changes, e.changes...), append(g.Mail, e.mail...)
		inputs, n.pending = append(inputs, e), n.pending[1:]
	}
	g.Expired = n.certain.cycle()
	return g, inputs
}

// take runs a step. An error counts only if the step is sure, since one that ran too
// early may have seen a world that never was.
func (n *node) take(t task, sure bool) error {
	g, inputs := n.due(t.at)
	g.Steps = []lp.Step{t.Step}
	start := time.Now()
	report, err := n.lp.Try(g)
	report.Busy = time.Since(start)
	if err != nil {
		if sure {
			return err
		}
		n.taken = append(n.taken, step{inputs: inputs})
		n.undoAfter(t.at - 1)
		n.failed = true
		return nil
	}
	outputs := n.events(t.at, report)
	report.Mail, n.failed, n.stepped = nil, false, n.stepped+report.Stepped
	if n.breathing {
		for _, e := range outputs {
			n.horizon = min(n.horizon, e.at+1)
		}
	} else {
		n.release(t.at, outputs)
	}
	n.taken = append(n.taken, step{inputs, outputs, report})
	return nil
}

// release sends a step's events, except those that it sent before a rollback, and
// anti-messages for those that it sent then and has not repeated.
func (n *node) release(sent instant, outputs []event) {
	var fresh []event
	for i, e := range outputs {
		if j := slices.IndexFunc(n.doubtful, e.repeats); j >= 0 {
			outputs[i].id = n.doubtful[j].id
			n.doubtful = slices.Delete(n.doubtful, j, j+1)
		} else {
			fresh = append(fresh, e)
		}
	}
	n.doubtful = slices.DeleteFunc(n.doubtful, func(e event) bool {
		if e.sent == sent {
			n.out.events = append(n.out.events, event{id: e.id, to: e.to, at: e.at, anti: true})
		}
		return e.sent == sent
	})
	n.out.events = append(n.out.events, fresh...)
}
