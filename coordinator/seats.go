package coordinator

import (
	"cmp"
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A Seat says where an LP runs. It bears on the LP's share of the world, and never on the result.
type Seat struct {
	// PC is any number that the LPs of one machine have in common. Their tiles make one block.
	PC int
	// Speed is a first guess beside the other LPs', such as the number of threads. 0 means 1.
	Speed float64
}

// A seating has the seat of each LP.
type seating []Seat

// seating returns the seats of n LPs, with the defaults filled in.
func (o Options) seating(n int) seating {
	seats := make(seating, n)
	copy(seats, o.Seats)
	for i, seat := range seats {
		if !(seat.Speed > 0) || math.IsInf(seat.Speed, 0) {
			seats[i].Speed = 1
		}
	}
	return seats
}

// pcs returns the LPs of each PC, in the order of their first LPs.
func (s seating) pcs() (all [][]int) {
	place := map[int]int{}
	for i, seat := range s {
		if _, known := place[seat.PC]; !known {
			place[seat.PC], all = len(all), append(all, nil)
		}
		all[place[seat.PC]] = append(all[place[seat.PC]], i)
	}
	return all
}

// split shares the tiles among the LPs by their speeds. A jog doubles the grants, so it must be worthwhile.
func (s seating) split(t lp.Tiling) lp.Partition {
	work := slices.Repeat([]float64{1}, t.Tiles())
	even, straight := s.splitBy(t, work, false), s.splitBy(t, work, true)
	if s.slowest(even, work, 0) < (1-worthwhile)*s.slowest(straight, work, 0) {
		return even
	}
	return straight
}

// slowest returns the time that a cycle would take, if a jog adds a share to that of its LPs.
func (s seating) slowest(p lp.Partition, work []float64, jog float64) (most float64) {
	byLP := make([][]lp.Tile, len(s))
	for tile, owner := range p.Owner {
		byLP[owner] = append(byLP[owner], lp.Tile(tile))
	}
	for i, tiles := range byLP {
		took := total(work, tiles) / s[i].Speed
		if cols, rows := extent(p.Tiling, tiles); cols*rows != len(tiles) {
			took *= 1 + jog
		}
		most = max(most, took)
	}
	return most
}

// splitBy shares out the tiles' work by the LPs' speeds, first among the PCs and then within each. It
// cuts across the longer side again and again. So each boundary is a straight line with at most one jog,
// and a small change of work moves it little. If straight, the shares are only as good as they can be with no jog.
func (s seating) splitBy(t lp.Tiling, work []float64, straight bool) lp.Partition {
	p := lp.Partition{Tiling: t, Owner: make([]int, t.Tiles())}
	s.bisect(p, p.TilesOf(0), slices.Concat(s.pcs()...), work, straight)
	return p
}

func (s seating) bisect(p lp.Partition, tiles []lp.Tile, lps []int, work []float64, straight bool) {
	if len(lps) == 1 || len(tiles) <= 1 {
		for _, tile := range tiles {
			p.Owner[tile] = lps[0]
		}
		return
	}
	cols, rows := extent(p.Tiling, tiles)
	along := func(tile lp.Tile) int {
		if col, row := p.Position(tile); cols >= rows {
			return col*p.Rows + row
		}
		return int(tile)
	}
	slices.SortFunc(tiles, func(a, b lp.Tile) int { return cmp.Compare(along(a), along(b)) })
	half := s.middle(lps)
	share := total(work, tiles) * s.speed(lps[:half]) / s.speed(lps)
	at, stride := 0, 1
	if straight {
		stride = min(cols, rows)
	}
	for ; at < len(tiles)-stride; at += stride {
		next := total(work, tiles[at:at+stride])
		if at > 0 && next/2 >= share {
			break
		}
		share -= next
	}
	if len(tiles) >= len(lps) {
		at = min(max(at, half), len(tiles)-(len(lps)-half)) // every LP keeps a tile
	}
	s.bisect(p, tiles[:at], lps[:half], work, straight)
	s.bisect(p, tiles[at:], lps[half:], work, straight)
}

// middle returns where to part a list of LPs: between two PCs, if it has several. It does not go by
// the speeds, or a new estimate of one could turn the whole layout.
func (s seating) middle(lps []int) int {
	n, best := len(lps), 0
	off := func(i int) int { return max(2*i-n, n-2*i) }
	for i := 1; i < n; i++ {
		if s[lps[i]].PC != s[lps[i-1]].PC && off(i) < off(best) {
			best = i
		}
	}
	return cmp.Or(best, n/2)
}

func (s seating) speed(lps []int) (sum float64) {
	for _, i := range lps {
		sum += s[i].Speed
	}
	return sum
}
