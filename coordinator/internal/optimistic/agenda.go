package optimistic

import (
	"context"

	"github.com/gamapar/gamapar/lp"
)

// planAhead is the number of cycles that a node plans at a time.
const planAhead = 64

// A task is a step, or with no tiles, the end of the plan: a meeting or the end of the run.
type task struct {
	at instant
	lp.Step
}

// An agenda follows the world's step, and lists what one LP has to do.
type agenda struct {
	ranks    func(cycle int) [4]int
	byColour [4][]lp.Tile

	tasks []task // from the first that is not committed
	last  instant
	turns int
	next  lp.Next
}

// extend adds a piece of the plan. Every node gives its steps the same instants.
func (a *agenda) extend(plan *lp.Plan, gathered bool) {
	for _, turn := range plan.Turns {
		var byRank [4][]lp.Tile
		for colour, rank := range a.ranks(turn.Cycle) {
			if turn.Reach == 0 {
				rank = 0 // the agents touch nobody
			}
			byRank[rank] = append(byRank[rank], a.byColour[colour]...)
		}
		for _, tiles := range byRank {
			if a.last = max(a.last, startOf(turn.Cycle)) + 2; len(tiles) > 0 {
				a.tasks = append(a.tasks, task{a.last, lp.Step{Turn: a.turns, Tiles: tiles}})
			}
		}
		a.turns++
	}
	if a.next = plan.Next; a.next != lp.More && !gathered {
		a.last += 2
		a.tasks = append(a.tasks, task{at: a.last, Step: lp.Step{Turn: a.turns}})
	}
}

// ask carries out a grant that cannot be undone.
func (n *node) ask(ctx context.Context, g lp.Grant) error {
	g.Finished = n.turns
	if len(n.tasks) > 0 {
		g.Finished = n.tasks[0].Turn
	}
	if err := n.lp.Grant(ctx, g); err != nil {
		return err
	}
	report, err := n.lp.Report(ctx)
	if err != nil {
		return err
	}
	if n.out.partial = report.Partial; report.Plan != nil {
		n.out.rows = report.Plan.Rows
		n.extend(report.Plan, report.Partial != nil)
	}
	return nil
}
