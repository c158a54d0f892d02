package bench

import (
	"context"
	"time"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/post"
)

// timeManagement repeats the experiments of Ye, Wu and Jin on the product's time engines.
// As there, each agent has a clock of its own, and asks for each step by itself.
func (l *Lab) timeManagement(context.Context) []*figure {
	added := &figure{
		name: "time-added", title: "Time management as nodes of 100 agents are added (simulated)",
		xs: []float64{1, 2, 3, 4, 5, 6, 7, 8}, xLabel: "nodes", yLabel: "µs a step", logY: true,
	}
	shared := &figure{
		name: "time-shared", title: "Time management of 1000 agents shared among nodes (simulated)",
		xs: []float64{1, 2, 4, 5, 8}, xLabel: "nodes", yLabel: "µs a step", logY: true,
	}
	for range l.Rounds {
		for row, nodes := range added.xs {
			added.add("hierarchical", row, overhead(int(nodes), 100))
			added.add("central", row, overhead(1, 100*int(nodes)))
		}
		for row, nodes := range shared.xs {
			shared.add("hierarchical", row, overhead(int(nodes), 1000/int(nodes)))
		}
	}
	return []*figure{added, shared}
}

// overhead returns the median µs that a step takes the slowest local engine and the global
// one. It leaves out the network. With one node, that is a central engine.
func overhead(nodes, agents int) float64 {
	const steps = 101
	species := []lp.Species{{Lookahead: 1}}
	partition := lp.Partition{Tiling: lp.Tiling{Cols: agents, Rows: nodes}}
	for tile := range agents * nodes {
		partition.Owner = append(partition.Owner, tile/agents)
	}
	plan := &lp.Plan{Rows: make([][]lp.Value, steps)}
	for cycle := range steps {
		plan.Turns = append(plan.Turns, lp.Turn{Cycle: cycle, Lookahead: 1})
	}
	global, locals := post.NewGlobal(species, nodes), make([]*post.Local, nodes)
	for node := range locals {
		locals[node] = post.NewLocal(species, lp.Assignment{Partition: partition, Self: node})
		locals[node].Update(lp.Grant{}, &lp.Report{Plan: plan})
	}

	var times []float64
	for step := range steps {
		var slowest, central time.Duration
		for node, local := range locals {
			var reports []lp.OutputTimes
			g := lp.Grant{Steps: []lp.Step{{Turn: step, Tiles: make([]lp.Tile, 1)}}}
			start := time.Now()
			for agent := range agents {
				var r lp.Report
				g.Steps[0].Tiles[0] = lp.Tile(node*agents + agent)
				if local.Update(g, &r); r.Output != nil {
					reports = append(reports, *r.Output)
				}
			}
			slowest, start = max(slowest, time.Since(start)), time.Now()
			for _, report := range reports {
				global.Hear(node, report)
			}
			central += time.Since(start)
		}
		times = append(times, float64(slowest+central)/float64(time.Microsecond))
	}
	return median(times)
}
