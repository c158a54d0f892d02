package coordinator

import (
	"context"
	"crypto/sha256"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/post"
)

// A Checkpoint is a run at a moment when no LP had a grant. Each tile may stand at a turn
// of its own. The run can go on from it with any number of LPs.
//
// Stored checkpoints have the names of these fields, and of the fields within them.
type Checkpoint struct {
	Model   lp.Model
	Engines []string
	Tiling  lp.Tiling
	Cycles  int   // that are complete
	Done    []int // by tile: the turns that it has run

	// The world's step had planned so many turns, with these answers. Outputs is a hash
	// of the complete cycles' outputs, which shows whether it does the same again.
	Planned int
	Answers []lp.Answer
	Outputs []byte
	// Series has those outputs themselves, if the model is serial.
	Series [][]lp.Value

	Snapshot lp.Snapshot
	// These go on counting in the Stats of the resumed run.
	Born, Died, Transfers, Messages int
	CrossBytes                      []int
}

// A Saver takes the checkpoints of a run. The rules that roll back have none.
type Saver interface {
	// Due is asked after every report, with the number of complete cycles.
	Due(cycles int) bool
	// Save is called at the next moment that allows it. The checkpoint is good only
	// during the call. An error ends the run.
	Save(*Checkpoint) error
}

// halt brings the run to a moment at which the LPs' own tiles make one whole. It returns
// the grants that deliver what is still on its way.
func (c *core) halt() (out []addressed) {
	if !c.idle() {
		return nil
	}
	for _, to := range c.own {
		if c.awaits(to) {
			out = append(out, c.issue(to, lp.Grant{}))
		}
	}
	for _, p := range c.pcs {
		if p.sent || p.undelivered || len(p.out.Changes)+len(p.out.Mail) > 0 {
			p.order(everyone, lp.Grant{})
		}
	}
	c.halted = c.idle()
	return out
}

// checkpoint gathers the state of a halted run, which may go on afterwards.
func (c *core) checkpoint(ctx context.Context, lps []lp.LP, r *Result) (*Checkpoint, error) {
	snapshots, err := onAll(ctx, lps, func(ctx context.Context, i int) (lp.Snapshot, error) { return lps[i].Save(ctx) })
	if err != nil {
		return nil, err
	}
	c.halting, c.halted = false, false
	s, stats := c.schedule, c.stats
	return &Checkpoint{
		Model: r.Model, Engines: r.Engines, Tiling: r.Tiling, Cycles: c.cycles(), Done: slices.Clone(s.done),
		Planned: s.planned(), Answers: slices.Clip(c.planner.answers), Outputs: hashRows(c.planner.rows[:c.cycles()]),
		Snapshot: join(snapshots, c.cycles()),
		Born:     stats.Born, Died: stats.Died, Transfers: stats.Transfers, Messages: stats.Messages, CrossBytes: slices.Clone(stats.CrossBytes),
	}, nil
}

func join(parts []lp.Snapshot, cycles int) (whole lp.Snapshot) {
	var box post.Box
	whole.Totals = make([]lp.Partial, len(parts[0].Totals))
	for _, part := range parts {
		whole.Agents, whole.Graves = append(whole.Agents, part.Agents...), append(whole.Graves, part.Graves...)
		for i, total := range part.Totals {
			whole.Totals[i] = lp.Merge(whole.Totals[i], total)
		}
		for _, m := range part.Mail {
			box.Add(m)
		}
	}
	box.Expire(cycles)
	whole.Mail = box.All()
	return whole
}

func hashRows(rows [][]lp.Value) []byte {
	hash := sha256.New()
	var b []byte
	for _, row := range rows {
		b = appendValue(b[:0], lp.List(row...))
		hash.Write(b)
	}
	return hash.Sum(nil)
}
