package coordinator

import (
	"math"
	"sort"

	"github.com/gamapar/gamapar/lp"
)

// A visitor is a presence as one tile of the band sees it.
type visitor struct {
	box
	breed, turn int
	single      bool // it is one agent, and stays one
	kept        bool // it takes no step on another LP
	// here is the first slot in which it may step on the tile. there is the first that comes after
	// a step of it on a neighbour that another LP has.
	here, there slot
}

// An inquiry looks for the first step of a tile that may depend on a step of another LP's.
type inquiry struct {
	*schedule
	tile   lp.Tile
	others []lp.Tile // its neighbours on other LPs
	clash  slot      // the first so far
}

// apartUntil returns a slot before which a tile of the band need not wait for other LPs. It looks
// for a later one only if that is before the slot wanted.
func (s *schedule) apartUntil(tile lp.Tile, wanted slot) slot {
	o := &s.outlook
	if o.apart[tile] < wanted && o.stale[tile] && !o.off && o.charts[s.partition.Owner[tile]] != nil {
		clash := s.firstClash(tile, slot(4*s.planned()), false)
		o.stale[tile], o.calm[tile] = false, clash >= min(s.next[tile]+2*turnSlots, slot(4*s.planned()))
		o.apart[tile] = max(o.apart[tile], clash)
	}
	return o.apart[tile]
}

// firstClash applies the paper's rule to a tile's steps to come. Two agents are mutually safe while their
// radii, speed * turns + reach, add up to less than their distance. It goes outwards from the tile,
// until the agents are too far off to come sooner than those it has found.
//
// It returns at most end. With kept, it takes the agents of the tile's LP to stay on that LP.
func (s *schedule) firstClash(tile lp.Tile, end slot, kept bool) slot {
	o := &s.outlook
	var others [8]lp.Tile
	q := inquiry{schedule: s, tile: tile, others: others[:0], clash: end}
	for _, other := range s.neighbours[tile] {
		if s.partition.Owner[other] != s.partition.Owner[tile] {
			q.others = append(q.others, other)
		}
	}
	o.visitors = o.visitors[:0]
	oldest := min(o.oldest, s.finished)
	for ring := 0; ring <= o.rings && slot(4*o.beyond(o.wild(), oldest, o.gapTo(ring))) < q.clash; ring++ {
		for at := range o.ring(tile, ring) {
			if o.charts[s.partition.Owner[at]] != nil {
				for i := range o.seen[at] {
					q.see(&o.seen[at][i], kept && s.partition.Owner[at] == s.partition.Owner[tile])
				}
			} else if s.band[at] {
				q.visit(visitor{box: o.area(at), breed: o.wild(), turn: oldest}, at)
			}
			if q.clash <= s.next[tile] {
				return 0
			}
		}
	}
	for i := 0; i < len(o.arrivals) && q.clash > s.next[tile]; i++ {
		q.see(&o.arrivals[i], false)
	}
	if q.clash <= s.next[tile] {
		return 0
	}
	return q.clash
}

func (q *inquiry) see(p *presence, kept bool) {
	o := &q.outlook
	breed, acts := o.breed(p.Species, p.Turn)
	if !acts {
		return
	}
	v := visitor{box: o.point(p.At), breed: breed, turn: p.Turn, kept: kept, single: breed != o.wild() && !p.Crowd}
	if p.Crowd || !o.covers(p.At) {
		v.box = o.area(p.Tile)
	}
	q.visit(v, p.Tile)
}

// visit sets a visitor, which is on the tile home, against itself and against those before it.
func (q *inquiry) visit(v visitor, home lp.Tile) {
	o := &q.outlook
	furthest := o.radius(v.breed, v.turn, q.clash.turn())
	first := func(tile lp.Tile) slot {
		if tile == home {
			return q.earliestOf(tile, v.turn)
		} else if distance := o.distance(v.box, o.area(tile)); distance < furthest {
			return q.earliestOf(tile, o.beyond(v.breed, v.turn, distance))
		}
		return math.MaxInt - 1
	}
	v.here, v.there = first(q.tile), math.MaxInt
	for i := 0; i < len(q.others) && !v.kept; i++ {
		v.there = min(v.there, first(q.others[i])+1)
	}
	if min(v.here, v.there) >= q.clash {
		return
	}
	if v.single && v.there < q.clash {
		// To come from there it needs a turn in which it moves.
		q.clash = min(q.clash, max(v.here, slot(4*o.beyond(v.breed, (v.there-1).turn(), 0))))
	} else if !v.single {
		q.meet(&v, &v)
	}
	for i := range o.visitors {
		q.meet(&v, &o.visitors[i])
		q.meet(&o.visitors[i], &v)
	}
	o.visitors = append(o.visitors, v)

	// A displaced agent does not say which turns it has had, so it must not land on a tile that is behind.
	for i := 0; i < len(q.others) && o.displaces && v.breed == o.wild() && v.here < q.clash; i++ {
		distance := o.distance(v.box, o.area(q.others[i])) - o.reach[v.breed]
		q.clash = min(q.clash, max(v.here, slot(4*o.beyond(v.breed, v.turn, distance))))
	}
}

// earliestOf is [schedule.slot] for any turn. For a finished one it is a lower bound.
func (s *schedule) earliestOf(tile lp.Tile, turn int) slot {
	if turn < s.finished {
		return slot(4 * turn)
	}
	return s.slot(tile, turn)
}

// meet allows for a step of a on the tile after one of b on a neighbour.
func (q *inquiry) meet(a, b *visitor) {
	o, both := &q.outlook, max(a.here, b.there)
	reach := o.meeting(a.breed, b.breed)
	if both >= q.clash || reach == 0 {
		return
	}
	gap, from := o.distance(a.box, b.box)-reach, both.turn()
	turn := from + sort.Search(q.clash.turn()+1-from, func(n int) bool {
		return o.radius(a.breed, a.turn, from+n)+o.radius(b.breed, b.turn, from+n) >= gap
	})
	q.clash = min(q.clash, max(both, slot(4*turn)))
}

// countBand counts the steps of band tiles in a grant, and those of them that had no need to wait for another LP.
// Those of a venture are counted once it is known how many have run.
func (s *schedule) countBand(g lp.Grant, stats *Stats) {
	for _, step := range g.Steps {
		if g.UntilDeparture || !s.band[step.Tiles[0]] {
			continue
		}
		stats.BandSteps += len(step.Tiles)
		for _, tile := range step.Tiles {
			if s.slot(tile, step.Turn) < s.outlook.apart[tile] {
				stats.Skipped++
			}
		}
	}
}
