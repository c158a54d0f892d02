package coordinator

import (
	"math"
	"slices"
	"sort"

	"github.com/gamapar/gamapar/lp"
)

// A drift follows the plan, and says how far from where an agent was seen its later steps can start.
// That is the paper's speed * cycles, counting only the turns in which it may move.
//
// The steps of its offspring, and of the agents that it displaces, count as its own. So there is a
// breed for each species that does neither, and one more, the wild, for all the others together.
type drift struct {
	species []lp.Species
	// unknown says that some turn has had no Conduct, and displaces that one may displace.
	unknown, displaces   bool
	acts, spawns, alters []bool    // by species
	reach                []float64 // by breed
	// odometers has, by breed, the distance that the turns from base on add up to before each, and after the last.
	odometers [][]float64
	base      int
}

// remembered is the number of finished turns that the odometers cover at least.
const remembered = 1024

func newDrift(species []lp.Species) drift {
	n := len(species)
	d := drift{species: species, acts: make([]bool, n), spawns: make([]bool, n), alters: make([]bool, n), reach: make([]float64, n+1)}
	for range n + 1 {
		d.odometers = append(d.odometers, []float64{0})
	}
	return d
}

func (d *drift) wild() int { return len(d.species) }

// end is the number of turns that are planned.
func (d *drift) end() int { return d.base + len(d.odometers[0]) - 1 }

// add takes in the turn of a number.
func (d *drift) add(number int, t lp.Turn) {
	if number != d.end() { // it joins a run that is under way
		d.base = number
		for breed := range d.odometers {
			d.odometers[breed] = []float64{0}
		}
	}
	actor, may := t.Conduct.Species, t.Conduct.May
	if d.unknown = d.unknown || !t.Conduct.Known || actor < 0 || actor >= len(d.species); d.unknown {
		return
	}
	own := 0.0
	if may&lp.MayMove != 0 {
		own = d.species[actor].Speed
	}
	wild := own
	if may&(lp.MayCreate|lp.MayDisplace) != 0 {
		wild, d.spawns[actor] = t.Reach, true
	}
	d.acts[actor], d.displaces = true, d.displaces || may&lp.MayDisplace != 0
	d.alters[actor] = d.alters[actor] || may&lp.MayAlter != 0
	d.reach[actor], d.reach[d.wild()] = max(d.reach[actor], t.Reach), max(d.reach[d.wild()], t.Reach)
	for breed, readings := range d.odometers {
		reading := readings[len(readings)-1]
		if breed == actor {
			reading += own
		} else if breed == d.wild() {
			reading += wild
		}
		d.odometers[breed] = append(readings, reading)
	}
}

// trim forgets turns that are long finished, which also keeps the readings small and so exact enough.
func (d *drift) trim(finished int) {
	old := finished - remembered - d.base
	if old < remembered || d.unknown {
		return
	}
	d.base += old
	for breed, readings := range d.odometers {
		zero := readings[old]
		d.odometers[breed] = slices.Delete(readings, 0, old)
		for i := range d.odometers[breed] {
			d.odometers[breed][i] -= zero
		}
	}
}

// breed returns that of an agent that has run so many turns, or false if it takes no step.
func (d *drift) breed(species, turn int) (breed int, acts bool) {
	if turn < d.base || d.spawns[species] {
		return d.wild(), true
	}
	return species, d.acts[species]
}

// meeting returns the distance within which two steps must start for their order to matter. The paper
// has the sum of the reaches. If each changes only its own agent, one has to reach that of the other.
func (d *drift) meeting(a, b int) float64 {
	if a == d.wild() || b == d.wild() || d.alters[a] || d.alters[b] {
		return d.reach[a] + d.reach[b]
	}
	return max(d.reach[a]+d.species[b].Speed, d.reach[b]+d.species[a].Speed)
}

// radius returns how far one of a breed can get from the start of one turn to the start of another.
func (d *drift) radius(breed, from, to int) float64 {
	if to = min(to, d.end()); to <= from {
		return 0
	} else if from < d.base {
		return math.Inf(1)
	}
	return d.odometers[breed][to-d.base] - d.odometers[breed][from-d.base]
}

// beyond returns the first turn by whose start it can have gone further than a distance. If that is
// not planned, it is some turn that is not.
func (d *drift) beyond(breed, from int, distance float64) int {
	if distance < 0 {
		return from
	}
	return from + sort.Search(d.end()-from, func(n int) bool { return d.radius(breed, from, from+n) > distance })
}
