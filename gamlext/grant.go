package gamlext

import (
	"math"
	"slices"
	"time"

	"github.com/gamapar/gamapar/gamlext/internal/stage"
	"github.com/gamapar/gamapar/gamlext/internal/wire"
	"github.com/gamapar/gamapar/lp"
)

// grantArgs are written by hand, since reflection over their rows would cost more than the rest of a grant.
type grantArgs struct {
	changes []batch
	steps   []any    // [turn, band, tiles]
	letters [][3]any // [stamp, recipient, contents]
	answer  []any
	grant   *lp.Grant
}

// A batch has consecutive changes of one channel.
type batch struct {
	channel int
	rows    []any
}

func (a *grantArgs) add(channel int, row []any) {
	if last := len(a.changes) - 1; last >= 0 && a.changes[last].channel == channel {
		a.changes[last].rows = append(a.changes[last].rows, row)
	} else {
		a.changes = append(a.changes, batch{channel, []any{row}})
	}
}

// batches returns the changes as [channel, rows].
func (a grantArgs) batches() []any {
	batches := make([]any, len(a.changes))
	for i, b := range a.changes {
		batches[i] = []any{b.channel, b.rows}
	}
	return batches
}

func (a grantArgs) MarshalJSON() ([]byte, error) { return a.CompactJSON() }

// CompactJSON is MarshalJSON for a caller that trusts it.
func (a grantArgs) CompactJSON() (out []byte, err error) {
	g := a.grant
	out = append(make([]byte, 0, 256+128*len(g.Changes)), '{')
	for _, arg := range []struct {
		name  string
		value any
	}{
		{"gp_changes", a.batches()}, {"gp_steps", a.steps}, {"gp_letters", a.letters}, {"gp_weigh", g.Weigh}, {"gp_gather", g.Gather},
		{"gp_answer", a.answer}, {"gp_most", g.Plan}, {"gp_finished", g.Finished}, {"gp_expired", g.Expired},
	} {
		if out, err = wire.AppendJSON(append(append(append(out, '"'), arg.name...), `":`...), arg.value); err != nil {
			return nil, err
		}
		out = append(out, ',')
	}
	out[len(out)-1] = '}'
	return out, nil
}

// Grant carries out a grant. It may be called while ReadReport runs.
func (p *Protocol) Grant(g lp.Grant) Call {
	args := grantArgs{letters: p.deliver(g), steps: []any{}, answer: []any{}, grant: &g}
	for _, change := range g.Changes {
		if p.channel(change) >= 0 {
			args.add(p.writeRow(change))
			continue
		}
		// A native LP may send any set of attributes. Each has a channel of its own.
		for i := range change.Fields {
			single := change
			single.Fields, single.Attrs = change.Fields[i:i+1], change.Attrs[i:i+1]
			args.add(p.writeRow(single))
		}
	}
	if g.Handover != nil {
		return p.handOver(args.batches(), g.Handover.Partition)
	}
	for _, step := range g.Steps {
		inBand := slices.ContainsFunc(step.Tiles, func(tile lp.Tile) bool { return p.holding.BandTile[tile] })
		args.steps = append(args.steps, []any{step.Turn, inBand, step.Tiles})
	}
	if g.Answer != nil {
		args.answer = []any{wire.Number(g.Answer.Value), g.Answer.Count}
	}
	return Call{"gp_grant", args}
}

func (p *Protocol) channel(c lp.Change) int {
	return slices.IndexFunc(p.program.Channels, func(ch stage.Channel) bool {
		return ch.Species == c.Species && slices.Equal(ch.Fields, c.Fields)
	})
}

func (p *Protocol) writeRow(c lp.Change) (channel int, row []any) {
	id := wire.Number(float64(c.ID))
	place := func() []any { return []any{wire.Number(c.At.X), wire.Number(c.At.Y), wire.Number(c.Z)} }
	if c.Fate == lp.Deleted || !p.holding.Holds(p.self, p.program.Species[c.Species], c.At) {
		return -1 - c.Species, []any{id, c.Fate == lp.Deleted, place()}
	}
	channel, row = p.channel(c), append(make([]any, 0, 3+len(c.Attrs)), id, 0, 0)
	if p.program.Channels[channel].Placed {
		row[1], row[2] = place(), c.Next
	}
	for i, codec := range p.program.Channels[channel].Codecs {
		row = append(row, codec.Encode(c.Attrs[i]))
	}
	return channel, row
}

func tag(v lp.Value) (species int, id lp.ID) { return int(v.Items[1].Float), lp.ID(v.Items[0].Float) }

func place(v lp.Value) lp.Point { return lp.Point{X: v.Items[0].Float, Y: v.Items[1].Float} }

func (p *Protocol) readRow(channel stage.Channel, row []lp.Value) (c lp.Change) {
	c.Species, c.ID = tag(row[0])
	c.At, c.From, c.Fields = place(row[1]), place(row[1]), channel.Fields
	c.Z = row[1].Items[2].Float
	if row = row[2:]; channel.Placed {
		if row[0].Kind == lp.KindPoint {
			c.From = place(row[0])
		}
		if c.Next = int(row[1].Int); row[2].Int != 0 {
			c.Fate = lp.Created
		}
		row = row[3:]
	}
	c.Attrs = make([]lp.Value, len(channel.Codecs))
	for i, codec := range channel.Codecs {
		c.Attrs[i] = codec.Decode(row[i])
	}
	return c
}

// ReadReport reads the result of a Grant. It leaves Busy for the caller.
func (p *Protocol) ReadReport(g lp.Grant, text string) (r lp.Report, err error) {
	err = read(text, func(items []lp.Value) error {
		if g.Handover != nil {
			r = p.readHandover(items)
			return nil
		}
		exports, deaths, counts, totals := items[0].Items, items[1].Items, items[2].Items, items[3].Items
		for _, export := range exports {
			r.Changes = slices.Grow(r.Changes, len(export.Items[1].Items))
			for _, row := range export.Items[1].Items {
				r.Changes = append(r.Changes, p.readRow(p.program.Channels[export.Items[0].Int], row.Items))
			}
		}
		for _, row := range deaths {
			change := lp.Change{Fate: lp.Deleted, From: place(row.Items[2])}
			change.Species, change.ID = tag(row.Items[0])
			change.At = place(row.Items[1])
			if p.holding.Concerns(p.self, p.program.Species[change.Species], change.From, change.At) {
				r.Changes = append(r.Changes, change)
			}
		}
		r.Stepped, r.Born, r.Died = int(counts[0].Int), int(counts[1].Int), int(counts[2].Int)
		r.Stepping = time.Duration(counts[3].Int) * time.Millisecond
		for i, terms := range totals {
			// The first term is the sum of the whole numbers, and means nothing to a min or a max.
			if p.totals[i].Op != lp.Sum {
				terms.Items = terms.Items[1:]
			}
			addAll(&p.totals[i], terms)
		}
		if g.Plan > 0 {
			r.Plan = p.readPlan(items[4].Items, items[5].Items, lp.Next(items[6].Int))
		}
		r.Partial, r.Mail = p.readShare(items[7].Items), p.readMail(items[8].Items)
		for _, agents := range items[9].Items {
			r.Loads = append(r.Loads, int32(min(agents.Int*agentLoad, math.MaxInt32)))
		}
		return nil
	})
	if err != nil {
		return r, err
	}
	if p.clock.Update(g, &r); r.Output != nil {
		// Even a tile's messages to itself go through the coordinator, so no tile is
		// exempt from its own output time.
		r.Output.Second, r.Output.Holder = r.Output.First, -1
	}
	return r, nil
}

// agentLoad is a rough cost of an agent's step beside that of an empty tile.
const agentLoad = 20

func addAll(partial *lp.Partial, terms lp.Value) {
	for _, term := range terms.Items {
		partial.Add(wire.Float.Decode(term).Float)
	}
}

func (p *Protocol) readPlan(turns, rows []lp.Value, next lp.Next) *lp.Plan {
	plan := &lp.Plan{Next: next}
	for _, turn := range turns {
		plan.Turns = append(plan.Turns, p.program.Phases[turn.Items[1].Int].In(int(turn.Items[0].Int)))
	}
	for _, row := range rows {
		var values []lp.Value
		for i, output := range p.program.Outputs {
			values = append(values, output.Codec.Decode(row.Items[i]))
		}
		plan.Rows = append(plan.Rows, values)
	}
	return plan
}

func (p *Protocol) readShare(share []lp.Value) *lp.Partial {
	if len(share) == 0 {
		return nil
	}
	if op := share[0].Int; op < 0 {
		partial := p.totals[-1-op]
		p.totals[-1-op] = lp.Partial{Op: partial.Op}
		return &partial
	}
	partial := &lp.Partial{Op: lp.Op(share[0].Int)}
	addAll(partial, share[1])
	return partial
}
