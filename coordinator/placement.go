package coordinator

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A placer puts placeless agents on the LPs that they talk to, after Takahashi and
// Mizuta (2007). It estimates each agent's traffic with each LP, and after each cycle,
// pairs of LPs swap equal numbers of their best candidates.
type placer struct {
	lp.Placement
	species []lp.Species
	lps     int
	cycles  int // that the estimates cover
	talkers map[lp.Address]*talker
}

// A talker has an agent's bytes with each LP.
type talker struct{ latest, estimate []float64 }

type candidate struct {
	agent lp.Address
	gain  float64 // in bytes a cycle
}

func (p *placer) count(agent lp.Address, with, bytes int) {
	t := p.talkers[agent]
	if t == nil {
		if !p.species[agent.Species].Placeless {
			return
		}
		t = &talker{make([]float64, p.lps), make([]float64, p.lps)}
		p.talkers[agent] = t
	}
	t.latest[with] += float64(bytes)
}

// swaps closes a cycle, and returns the LP that each agent is to move to.
func (p *placer) swaps(owners map[lp.Address]int) map[lp.Address]int {
	pools, moves := p.candidates(owners), map[lp.Address]int{}
	// The two gains together must be worth the cost of both moves, so an
	// agent that loses little may make room for one that gains much.
	cost := 2 * float64(p.AgentBytes) / float64(max(1, p.Payback))
	for pair, ours := range pools {
		theirs := pools[[2]int{pair[1], pair[0]}]
		for i := 0; pair[0] < pair[1] && i < min(p.MaxSwaps, len(ours), len(theirs)) && ours[i].gain+theirs[i].gain > cost; i++ {
			moves[ours[i].agent], moves[theirs[i].agent] = pair[1], pair[0]
		}
	}
	return moves
}

// candidates lists each agent under its LP and the other LP that it talks to most,
// those that would gain most first.
func (p *placer) candidates(owners map[lp.Address]int) map[[2]int][]candidate {
	p.cycles++
	memory := p.Memory
	if memory < 0 || p.cycles == 1 {
		memory = float64(p.cycles-1) / float64(p.cycles)
	}
	maps.DeleteFunc(p.talkers, func(agent lp.Address, _ *talker) bool {
		_, alive := owners[agent]
		return !alive
	})
	pools := map[[2]int][]candidate{}
	for agent, home := range owners {
		p.count(agent, home, 0) // a silent agent moves for nothing
		t := p.talkers[agent]
		if t == nil {
			continue
		}
		for other := range p.lps {
			t.estimate[other], t.latest[other] = memory*t.estimate[other]+(1-memory)*t.latest[other], 0
		}
		best := -1
		for i := range p.lps {
			// Starting from another LP for each agent and cycle shares out the ties.
			if other := (i + p.cycles + int(agent.ID)) % p.lps; other != home && (best < 0 || t.estimate[other] > t.estimate[best]) {
				best = other
			}
		}
		pools[[2]int{home, best}] = append(pools[[2]int{home, best}], candidate{agent, t.estimate[best] - t.estimate[home]})
	}
	for _, pool := range pools {
		slices.SortFunc(pool, func(a, b candidate) int {
			return cmp.Or(cmp.Compare(b.gain, a.gain), compareAddresses(a.agent, b.agent))
		})
	}
	return pools
}

func compareAddresses(a, b lp.Address) int {
	return cmp.Or(a.Species-b.Species, cmp.Compare(a.ID, b.ID))
}

// place runs when every LP stands at the end of a cycle. It returns the grants that
// move agents, and lets the next cycle begin once they have reported.
func (c *core) place() (out []addressed) {
	moves, p := make([][]lp.Move, len(c.links)), c.schedule.partition
	swaps := c.placer.swaps(c.owners)
	for _, agent := range slices.SortedFunc(maps.Keys(swaps), compareAddresses) {
		home, tile := c.owners[agent], lp.Tile(slices.Index(p.Owner, swaps[agent]))
		moves[home] = append(moves[home], lp.Move{Agent: agent, To: p.Centre(tile)})
	}
	for to, own := range moves {
		if own != nil {
			out = c.order(out, to, lp.Grant{Moves: own})
		}
	}
	c.stats.Placed += len(swaps)
	return out
}
