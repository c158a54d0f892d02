package pabs

import (
	"fmt"

	"github.com/gamapar/gamapar/lp/keyed"
)

// A network is a ring of nodes, one for each agent, in which distance is counted in links.
type network struct {
	sensed, partners [][]int32 // by node: those within each radius
	initial          []int     // the first signals
}

// maxPairs bounds the neighbourhoods, which a few long links make very large.
const maxPairs = 50_000_000

// wire links each node to its nearest on the ring, and leads a share of the links to a
// random node instead, as Watts and Strogatz do.
func (n *network) wire(random *keyed.Rand, p *parameters, signals []int) {
	links := make([][]int32, p.agents)
	for from := range p.agents {
		for k := 1; k <= p.degree/2; k++ {
			to := (from + k) % p.agents
			if random.Flip(p.rewiring) {
				to = random.Intn(p.agents)
			}
			links[from], links[to] = append(links[from], int32(to)), append(links[to], int32(from))
		}
	}
	n.sensed, n.partners, n.initial = within(links, p.sensingRadius), within(links, p.interactionRadius), signals
}

// within returns the other nodes at most so many links from each node, nearest first.
func within(links [][]int32, radius float64) [][]int32 {
	all, seenFrom, pairs := make([][]int32, len(links)), make([]int, len(links)), 0
	for start := range links {
		found, ring := []int32{int32(start)}, 0
		seenFrom[start] = start + 1
		for hops := 1.0; hops <= radius && ring < len(found); hops++ {
			for end := len(found); ring < end; ring++ {
				for _, node := range links[found[ring]] {
					if seenFrom[node] != start+1 {
						seenFrom[node], found = start+1, append(found, node)
					}
				}
			}
		}
		if all[start], pairs = found[1:], pairs+len(found); pairs > maxPairs {
			panic(fmt.Errorf("more than %d pairs of nodes are within %v links; lower the radius, the degree or the rewiring", maxPairs, radius))
		}
	}
	return all
}
