package coordinator

import (
	"cmp"
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// Times alone do not tell a slow PC from a crowd. A handover does: a crowd takes its time along
// to the next PC, and slowness stays behind. The tiles that kept their PC show how much
// the world itself has changed meanwhile.

// A sighting has each tile's time in a cycle, and who ran it.
type sighting struct {
	times []float64
	owner []int
}

// A shift says how the work of some tiles seems to have changed, as logarithms of its ratio.
type shift struct {
	middle, variance float64
	tiles            float64 // as many of equal weight as would say as much
}

const (
	// doubt is the variance of the logarithm of a speed, before a handover has tested it.
	doubt = 0.5
	// leastNoise is a variance that tiles have even if they seem to have none.
	leastNoise = 0.005
	// widestSpeeds bounds the correction of a speed at one handover, as a factor either way.
	widestSpeeds = 16
)

// corrected returns the seats with the speeds that best explain the times before and after a handover.
func (s seating) corrected(before, after sighting) seating {
	pcs, pcOf := s.pcs(), make([]int, len(s))
	for pc, lps := range pcs {
		for _, i := range lps {
			pcOf[i] = pc
		}
	}
	type move struct{ from, to int }
	var moves []move // in an order that repeats
	tiles := map[move][]lp.Tile{}
	for tile := range lp.Tile(len(before.owner)) {
		m := move{pcOf[before.owner[tile]], pcOf[after.owner[tile]]}
		if m.from == m.to {
			m = move{}
		} else if tiles[m] == nil {
			moves = append(moves, m)
		}
		tiles[m] = append(tiles[m], tile)
	}
	drift, shifts := s.shiftOf(tiles[move{}], before, after), make([]shift, len(moves))
	for i, m := range moves {
		shifts[i] = s.shiftOf(tiles[m], before, after)
	}
	// Least squares for each PC's gain, where a tile's work seems to grow by its old PC's gain less its new one's.
	gain := make([]float64, len(pcs))
	for range 100 {
		sum, weight := make([]float64, len(pcs)), slices.Repeat([]float64{1 / doubt}, len(pcs))
		for i, m := range moves {
			w := shifts[i].tiles / max(leastNoise, drift.variance, shifts[i].variance)
			miss := shifts[i].middle - drift.middle - gain[m.from] + gain[m.to]
			sum[m.from], weight[m.from] = sum[m.from]+w*miss, weight[m.from]+w
			sum[m.to], weight[m.to] = sum[m.to]-w*miss, weight[m.to]+w
		}
		for pc := range gain {
			gain[pc] += (sum[pc] - gain[pc]/doubt) / weight[pc] / 2 // both ends of a move step at once
		}
	}
	s = slices.Clone(s)
	for i := range s {
		s[i].Speed *= min(max(math.Exp(gain[pcOf[i]]), 1.0/widestSpeeds), widestSpeeds)
	}
	return s
}

// shiftOf weighs each tile by its work, since an empty one says little. It takes the median, since
// the tiles along a boundary also bear the exchange.
func (s seating) shiftOf(tiles []lp.Tile, before, after sighting) (sh shift) {
	type change struct{ ratio, weight float64 }
	var changes []change
	var all, squares float64
	for _, tile := range tiles {
		was, is := before.times[tile]*s[before.owner[tile]].Speed, after.times[tile]*s[after.owner[tile]].Speed
		if weight := min(was, is); weight > 0 {
			changes, all, squares = append(changes, change{math.Log(is / was), weight}), all+weight, squares+weight*weight
		}
	}
	if changes == nil {
		return sh
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.ratio, b.ratio) })
	for i, below := 0, 0.0; below < all/2; i++ {
		sh.middle, below = changes[i].ratio, below+changes[i].weight
	}
	for _, c := range changes {
		sh.variance += (c.ratio - sh.middle) * (c.ratio - sh.middle) * c.weight / all
	}
	sh.tiles = all * all / squares
	return sh
}
