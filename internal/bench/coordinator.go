package bench

import (
	"cmp"
	"context"
	"math"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

const manyLPs = 64

// coordination times the coordinator of 64 LPs and the most tiles that a world can have, as
// the interior fills and the band stays the same. The LPs run one at a time, so that none
// takes the processor from it.
func (l *Lab) coordination(ctx context.Context) []*figure {
	f := &figure{
		name: "coordinator", title: "The coordinator's own time, with 64 LPs and 4096 tiles",
		cases: []string{"0", "10000", "100000", "1000000"}, xLabel: "agents in the interior", yLabel: "ms a cycle",
	}
	work := &figure{name: "coordinator-work", title: "What it handled", cases: f.cases, xLabel: f.xLabel, yLabel: "a cycle"}
	crowded := &figure{
		name: "coordinator-scenarios", title: "The same for whole scenarios, whose band fills with the rest",
		cases: []string{"blueberry", "100,000 birds"}, xLabel: "scenario", yLabel: "ms a cycle",
	}
	perCycle := func(r *coordinator.Result) float64 {
		return 1000 * r.Stats.Coordinating.Seconds() / float64(len(r.Series))
	}
	for range l.Rounds {
		for row, interior := range []int{0, 10_000, 100_000, 1_000_000} {
			r, err := runMeadow(ctx, interior, cmp.Or(l.cycles, 100))
			if l.err = cmp.Or(l.err, err); l.err != nil {
				return nil
			}
			f.add("measured", row, perCycle(r))
			work.add("grants", row, float64(r.Stats.Grants)/float64(len(r.Series)))
			work.add("changes", row, float64(r.Stats.Changes)/float64(len(r.Series)))
		}
		for row, t := range []trial{{scenario: "blueberry"}, sparse(100_000).on(manyLPs)} {
			t.LPs, t.Simulate, t.cycles = manyLPs, threads(), []int{300, 30}[row]
			crowded.add("measured", row, perCycle(l.run(ctx, t)))
		}
	}
	return []*figure{f, work, crowded}
}

func runMeadow(ctx context.Context, interior, cycles int) (*coordinator.Result, error) {
	var all []lp.LP
	for range manyLPs {
		all = append(all, native.New(meadow(interior), 1))
	}
	r, err := coordinator.Run(ctx, all, coordinator.Options{Seed: 1, Cycles: cycles, Fixed: true, Simulate: threads()})
	for _, each := range all {
		err = cmp.Or(err, each.Close())
	}
	return r, err
}

// meadow has 4,096 walkers anywhere, and more that keep to the interiors of 8 by 8 equal LPs.
func meadow(interior int) *native.Model {
	type walker struct {
		Penned bool `attr:"penned"`
	}
	const tile, block = 5.0, 8 * 5.0
	m := &native.Model{World: lp.World{Width: 8 * block, Height: 8 * block}}
	walkers := native.NewSpecies[walker](m, lp.Species{Name: "walker", Speed: 1, AOI: 1})
	pen := func(x float64) float64 {
		start := block * math.Floor(x/block)
		return min(max(x, start+tile), start+block-1.01*tile)
	}
	m.Init = func(s *native.Step) {
		for i := range 4096 + interior {
			at := lp.Point{X: s.Rand.Between(0, 8*block), Y: s.Rand.Between(0, 8*block)}
			if i >= 4096 {
				at = lp.Point{X: pen(at.X), Y: pen(at.Y)}
			}
			walkers.Create(s, at, walker{Penned: i >= 4096})
		}
	}
	m.Cycle = func(w *native.World) {
		walkers.Ask(w, func(s *native.Step, a *native.Agent[walker]) {
			to := lp.Point{X: a.At().X + s.Rand.Between(-0.7, 0.7), Y: a.At().Y + s.Rand.Between(-0.7, 0.7)}
			if a.Read().Penned {
				to = lp.Point{X: pen(to.X), Y: pen(to.Y)}
			}
			s.MoveTo(to)
		})
	}
	return m
}
