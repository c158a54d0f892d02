package native

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

func (sp *Species[T]) insert(a *Agent[T]) {
	sp.byID[a.id], a.filed = a, a.at
	sp.enterTile(a, sp.engine.holding.TileAt(a.at))
	if sp.index != nil {
		sp.index.insert(a, sp.index.cell(a.at))
	}
}

func (sp *Species[T]) remove(a *Agent[T]) {
	a.dead = true
	delete(sp.byID, a.id)
	sp.leaveTile(a)
	if sp.index != nil {
		sp.index.remove(a, sp.index.cell(a.filed))
	}
}

// refile brings the tile lists and the index up to date after a move.
func (sp *Species[T]) refile(a *Agent[T]) {
	if tile := sp.engine.holding.TileAt(a.at); tile != a.tile {
		sp.leaveTile(a)
		sp.enterTile(a, tile)
	}
	if sp.index != nil {
		if sp.index.move(a, a.filed, a.at); sp.memos != nil {
			sp.index.version++ // it has been displaced
		}
	}
	a.filed = a.at
}

func (sp *Species[T]) enterTile(a *Agent[T], tile lp.Tile) {
	agents := append(sp.tiles[tile], a)
	i := rank(agents[:len(agents)-1], a.id)
	copy(agents[i+1:], agents[i:])
	agents[i], a.tile, sp.tiles[tile] = a, tile, agents
	sp.layouts[tile].entered++
}

func (sp *Species[T]) leaveTile(a *Agent[T]) {
	i := slices.Index(sp.tiles[a.tile], a)
	sp.tiles[a.tile] = slices.Delete(sp.tiles[a.tile], i, i+1)
}

// rank returns the number of agents in a sorted list that have a smaller id.
func rank[T any](agents []*Agent[T], id lp.ID) (low int) {
	for high := len(agents); low < high; {
		if middle := (low + high) >> 1; agents[middle].id < id {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// A layout says how far a tile's agents have strayed from one block of memory.
type layout struct {
	entered int // since the tile was gathered
	due     int // the first turn in which it may be again
}

const (
	// gatherFrom is the population below which the processor's cache holds it in any order.
	gatherFrom = 8192
	// gatherPause is the turns that it takes for a copy to pay.
	gatherPause = 24
)

// gather copies the agents of a tile into one block, once many have come from elsewhere. A
// step then finds its agent and the neighbours in the cache, however large the world is.
func (sp *Species[T]) gather(tile lp.Tile, turn int) {
	l, agents, e := &sp.layouts[tile], sp.tiles[tile], sp.engine
	if len(sp.byID) < gatherFrom || turn < l.due || 2*l.entered <= len(agents) || e.trying || len(e.frames) > 0 {
		return
	}
	*l = layout{due: turn + gatherPause}
	block := make([]Agent[T], len(agents))
	for i, a := range agents {
		if a.marked || a.traffic > 0 {
			continue // a list points at it
		}
		moved := &block[i]
		*moved, agents[i], sp.byID[a.id] = *a, moved, moved
		if sp.index != nil {
			sp.index.replace(a, moved)
		}
		*a = Agent[T]{} // or its old block would keep others alive
	}
}
