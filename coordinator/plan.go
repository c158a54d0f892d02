package coordinator

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// horizon is the number of cycles planned at a time. It bounds how far agents
// run ahead, and the copies of the globals that an LP keeps.
const horizon = 64

// errDiverged means that the LPs' copies of the world's step disagree.
var errDiverged = errors.New("the world's step gave different results on two LPs, so it depends on something other than the model and the seed")

// A planner follows the world's step, which every LP runs for itself. It takes
// each piece of the plan from the first LP to report it, and checks the others.
type planner struct {
	sources  int // LPs and local cores
	next     lp.Next
	waiting  bool // for the first report of the latest piece
	gathered bool // the LPs have been told to gather, or will do so unasked
	partials []lp.Partial
	rows     [][]lp.Value
	earlier  int         // the rows that were planned before a local core began
	answers  []lp.Answer // of every meeting so far

	checked int        // the pieces that every LP has reported
	pieces  []*lp.Plan // the later ones
	heard   []int      // by source: the pieces reported
}

// request returns what every LP is to do next about the plan, if anything.
func (p *planner) request(s *schedule) (g lp.Grant, ok bool) {
	switch {
	case p.waiting:
		return g, false
	case p.next == lp.More && (len(s.open) == 0 || len(p.rows)-s.open[0].Cycle < s.leastPlanned()):
		p.waiting = true
		return lp.Grant{Plan: horizon}, true
	case p.next == lp.Meeting && len(p.partials) == p.sources:
		answer := lp.Combine(p.partials...)
		p.partials, p.waiting, p.answers = nil, true, append(p.answers, answer)
		return lp.Grant{Answer: &answer, Plan: horizon}, true
	case p.next != lp.More && !p.gathered && len(s.open) == 0:
		// At the end, this grant delivers the last changes.
		p.gathered = true
		return lp.Grant{Gather: true}, true
	}
	return g, false
}

// cycles returns the number that are planned in full.
func (p *planner) cycles() int { return p.earlier + len(p.rows) }

// hear takes in one source's piece of the plan, and reports whether it is new.
func (p *planner) hear(from int, piece *lp.Plan) (fresh bool, err error) {
	i := p.heard[from] - p.checked
	p.heard[from]++
	if fresh = i == len(p.pieces); fresh {
		p.pieces = append(p.pieces, piece)
		p.next, p.waiting = piece.Next, false
		p.gathered = p.gathered && len(piece.Turns) == 0
		p.rows = append(p.rows, piece.Rows...)
	} else if !samePlan(p.pieces[i], piece) {
		return false, fmt.Errorf("by cycle %d, %w", p.cycles(), errDiverged)
	}
	if slices.Min(p.heard) > p.checked {
		p.pieces = p.pieces[1:]
		p.checked++
	}
	return fresh, nil
}

func samePlan(a, b *lp.Plan) bool {
	sameRow := func(a, b []lp.Value) bool { return slices.EqualFunc(a, b, lp.Value.Equal) }
	// The rest of a turn is advice, which not every LP gives.
	sameTurn := func(a, b lp.Turn) bool { return a.Cycle == b.Cycle && a.Reach == b.Reach && a.Lookahead == b.Lookahead }
	return a.Next == b.Next && slices.EqualFunc(a.Turns, b.Turns, sameTurn) && slices.EqualFunc(a.Rows, b.Rows, sameRow)
}
