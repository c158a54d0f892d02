package coordinator

import (
	"math/bits"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A queue holds tiles by slot, earliest first.
type queue []batch

type batch struct {
	slot  slot
	tiles []lp.Tile
}

func (q *queue) push(at slot, tile lp.Tile) {
	i, found := slices.BinarySearchFunc(*q, at, func(b batch, at slot) int { return int(b.slot - at) })
	if !found {
		*q = slices.Insert(*q, i, batch{slot: at})
	}
	(*q)[i].tiles = append((*q)[i].tiles, tile)
}

// pop removes up to limit tiles of the earliest slot.
func (q *queue) pop(limit int) (slot, []lp.Tile) {
	first := (*q)[0]
	if len(first.tiles) > limit {
		(*q)[0].tiles = first.tiles[limit:]
		return first.slot, first.tiles[:limit:limit]
	}
	*q = slices.Delete(*q, 0, 1)
	return first.slot, first.tiles
}

// An lpSet has a bit for each LP.
type lpSet []uint64

func newLPSet(lps int) lpSet { return make(lpSet, (lps+63)/64) }

func (s lpSet) add(i int) { s[i/64] |= 1 << (i % 64) }

// pop removes the smallest number, or returns -1.
func (s lpSet) pop() int {
	for word := range s {
		if s[word] != 0 {
			bit := bits.TrailingZeros64(s[word])
			s[word] &^= 1 << bit
			return 64*word + bit
		}
	}
	return -1
}
