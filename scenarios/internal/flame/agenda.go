package flame

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// An agenda is the world's step. It lists the passes as turns, and calls a meeting only where a
// pass would read what another LP may have changed since the last. It goes by the model alone, so
// every LP has the same.
type agenda struct {
	*model
	last        int // the cycles of the run
	cycle, next int // the first pass that is not planned

	// What the replicas may lack.
	staleMemory, staleStates bool
	staleBoards              []*board

	meeting *meeting // that the plan ends at, if any
	row     []lp.Value
	todo    []turn
}

// A turn is some passes of one cycle.
type turn struct {
	cycle  int
	passes []*function
}

// A meeting counts the states, or else exchanges messages, and agents if it has to.
type meeting struct{ counts, agents bool }

// extend plans up to so many more cycles.
func (a *agenda) extend(cycles int) *lp.Plan {
	plan := &lp.Plan{Next: lp.Meeting}
	for ; a.cycle < a.last; a.cycle, a.next, a.row = a.cycle+1, 0, nil {
		if len(plan.Rows) == cycles {
			plan.Next = lp.More
			return plan
		}
		if a.row == nil {
			if a.planPasses(plan); a.meeting == nil && ((a.cycle+1)%a.countEvery == 0 || a.cycle+1 == a.last) {
				a.meeting = &meeting{counts: true}
			}
			if a.meeting != nil {
				return plan
			}
			a.row = make([]lp.Value, len(a.columns))
		}
		plan.Rows = append(plan.Rows, a.row)
	}
	plan.Next = lp.End
	return plan
}

// planPasses goes to the end of the cycle, or to a pass that needs a meeting.
func (a *agenda) planPasses(plan *lp.Plan) {
	first := a.next
	for ; a.next < len(a.passes); a.next++ {
		f := a.passes[a.next]
		agents := f.looksFar && (a.staleMemory || a.staleStates && (f.readsStates || f.serial))
		if agents || slices.ContainsFunc(f.inputs, func(in input) bool {
			return (in.from == fromAll || f.serial) && slices.Contains(a.staleBoards, in.board)
		}) {
			a.meeting = &meeting{agents: agents}
			break
		}
		a.noteEffects(f)
	}
	if a.next > first || a.meeting == nil {
		a.todo, plan.Turns = append(a.todo, turn{a.cycle, a.passes[first:a.next]}), append(plan.Turns, lp.Turn{Cycle: a.cycle})
	}
}

func (a *agenda) noteEffects(f *function) {
	if f.serial {
		return // every LP has done all of it
	}
	a.staleMemory, a.staleStates = a.staleMemory || !f.readonly, a.staleStates || f.to != none
	for _, out := range f.outputs {
		if !slices.Contains(a.staleBoards, out.board) {
			a.staleBoards = append(a.staleBoards, out.board)
		}
	}
}

// adjourn ends the meeting.
func (a *agenda) adjourn(answer lp.Answer) {
	if a.meeting.counts {
		a.row = make([]lp.Value, len(a.columns))
		for i, count := range answer.Tally {
			a.row[i] = lp.Int(count)
		}
	} else if a.staleBoards = nil; a.meeting.agents {
		a.staleMemory, a.staleStates = false, false
	}
	a.meeting = nil
}
