package coordinator

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
)

// The oracle runs a toy by the letter of the reference schedule: lists of
// agents, one step at a time, and no spatial index.
type oracle struct {
	toy    toy
	agents [][]*oracleAgent // by species, and then by id
	tally  lp.Partial
	steps  []oracleStep // in order
	mail   map[lp.Address][]lp.Message
	pushes int

	// These are for checkPairs: the place of each step, and of the first that is not taken.
	places  map[stepKey]int
	pending int
}

type stepKey struct {
	id   lp.ID
	turn int
}

type oracleAgent struct {
	id      lp.ID
	species int
	at      lp.Point
	state   toyState
	dead    bool
	tile    lp.Tile // and rank, as its turn began
	rank    int
}

type oracleStep struct {
	id      lp.ID
	species int
	turn    int
	from    lp.Point
	taken   bool // by the run under test
}

func runOracle(t toy, tiling lp.Tiling) *oracle {
	o := &oracle{toy: t, agents: make([][]*oracleAgent, len(t.species)), mail: map[lp.Address][]lp.Message{}, places: map[stepKey]int{}}
	run := keyed.Run(t.seed)
	var random keyed.Rand
	random.Seed(run.Turn(-1, 0).Key())
	for i := range t.agents * len(t.species) {
		at, state := t.place(&random, i%t.agents)
		o.add(&oracleAgent{id: lp.ID(i % t.agents), species: i / t.agents, at: at, state: state})
	}
	average := 0.0
	for cycle := range t.cycles {
		if cycle%t.period == 0 {
			wealth := lp.Partial{Op: lp.Mean}
			for _, a := range o.living(0) {
				wealth.Add(a.state.Wealth)
			}
			average = lp.Combine(wealth).Value
		}
		ranks := colourRanks(t.seed, cycle)
		for species := range t.turns() {
			order := o.living(species)
			for _, a := range order {
				a.tile = tiling.TileAt(a.at)
				a.rank = ranks[tiling.Colour(a.tile)]
			}
			slices.SortFunc(order, func(a, b *oracleAgent) int { return cmp.Or(a.rank-b.rank, int(a.tile-b.tile), cmp.Compare(a.id, b.id)) })
			for _, a := range order {
				if !a.dead {
					turn := cycle*t.turns() + species
					o.places[stepKey{a.id, turn}] = len(o.steps)
					o.steps = append(o.steps, oracleStep{id: a.id, species: species, turn: turn, from: a.at})
					o.step(a, cycle, run.Turn(cycle, species+1), average)
				}
			}
		}
	}
	return o
}

func (o *oracle) add(a *oracleAgent) {
	i, _ := slices.BinarySearchFunc(o.agents[a.species], a.id, func(b *oracleAgent, id lp.ID) int { return cmp.Compare(b.id, id) })
	o.agents[a.species] = slices.Insert(o.agents[a.species], i, a)
}

// living returns the agents of a species, by id.
func (o *oracle) living(species int) []*oracleAgent {
	return slices.DeleteFunc(slices.Clone(o.agents[species]), func(a *oracleAgent) bool { return a.dead })
}

func (o *oracle) step(a *oracleAgent, cycle int, turn keyed.Pair, average float64) {
	var random keyed.Rand
	random.Seed(keyed.Agent(a.species, a.id) * turn.Key())
	self := lp.Address{Species: a.species, ID: a.id}
	o.toy.act(a.species, average, toyWorld{
		inbox: o.inbox(self, cycle),
		send: func(to lp.ID, delay int, x float64) {
			recipient := lp.Address{Species: o.toy.sees[a.species], ID: to}
			o.mail[recipient] = append(o.mail[recipient], lp.Message{
				From: self, Stamp: cycle + delay, Turn: cycle*o.toy.turns() + a.species, Body: lp.Float(x),
			})
		},
		random: &random, at: a.at, tally: o.tally.Add, die: func() { a.dead = true },
		self:   func() *toyState { return &a.state },
		moveTo: func(p lp.Point) { a.at = p },
		create: func(at lp.Point, state toyState) {
			o.add(&oracleAgent{id: turn.Child(a.species, a.id, 1), species: a.species, at: at, state: state})
		},
		near: func() (found []toyNeighbour) {
			world, at, aoi := o.toy.world, a.at, o.toy.species[a.species].AOI
			for _, b := range o.agents[o.toy.sees[a.species]] {
				if b != a && !b.dead && world.Distance(at, b.at) <= aoi {
					found = append(found, toyNeighbour{
						b.id, b.state.Wealth, func() *toyState { return &b.state }, func() { b.dead = true }, func(to lp.Point) { b.at = to; o.pushes++ },
					})
				}
			}
			keyed.Shuffle(&random, found)
			return found
		},
	})
}

func (o *oracle) inbox(to lp.Address, cycle int) (bodies []float64) {
	var own []lp.Message
	for _, m := range o.mail[to] {
		if m.Stamp == cycle {
			own = append(own, m)
		}
	}
	slices.SortStableFunc(own, func(a, b lp.Message) int { return cmp.Or(a.Turn-b.Turn, cmp.Compare(a.From.ID, b.From.ID)) })
	for _, m := range own {
		bodies = append(bodies, m.Body.Float)
	}
	return bodies
}

var errUnsafe = errors.New("a step broke the pairwise AOI rule")

// checkPairs applies the paper's rule as an agent takes a step: against each
// agent with an earlier step pending, the two radii must add up to less than the
// distance. The other's radius is speed * (its pending steps) + AOI. Agents of
// one tile go by id, which the final state checks. Two that change only themselves need
// allow only for the larger AOI.
func (o *oracle) checkPairs(id lp.ID, turn int) error {
	i, known := o.places[stepKey{id, turn}]
	if !known || o.steps[i].taken {
		return fmt.Errorf("agent %d took a step in turn %d that the oracle did not, or took it twice", id, turn)
	}
	o.steps[i].taken = true
	a := o.steps[i]
	reach := o.toy.species[a.species].Reach()
	for o.pending < i && o.steps[o.pending].taken {
		o.pending++
	}
	for k := o.pending; k < i; k++ {
		b := &o.steps[k]
		if b.taken || b.turn == turn && reach == 0 {
			continue
		}
		info := &o.toy.species[b.species]
		pending := 1
		if o.toy.may(b.species)&lp.MayMove != 0 {
			pending = max(1, (turn-b.turn+o.toy.turns()-1)/o.toy.turns())
		}
		radii := reach + info.Speed*float64(pending) + info.AOI
		if (o.toy.may(a.species)|o.toy.may(b.species))&^lp.MayMove == 0 {
			radii -= min(o.toy.species[a.species].AOI, info.AOI)
		}
		if distance := o.toy.world.Distance(a.from, b.from); radii >= distance {
			return fmt.Errorf("%w: %d in turn %d, %.2f from %d in turn %d", errUnsafe, id, turn, distance, b.id, b.turn)
		}
	}
	return nil
}

func (o *oracle) compare(got *Result) error {
	want := Result{Model: got.Model, Globals: []lp.Named{{Name: "tally", Value: lp.Float(lp.Combine(o.tally).Value)}}}
	for species := range o.toy.species {
		for _, a := range o.living(species) {
			want.Agents = append(want.Agents, lp.Agent{Species: species, ID: a.id, At: a.at, Attrs: []lp.Value{lp.Int(a.state.Friend), lp.Float(a.state.Wealth)}})
		}
	}
	if want.Digest() != got.Digest() {
		return fmt.Errorf("the final state (%d agents) is not the oracle's (%d agents)", len(got.Agents), len(want.Agents))
	}
	return nil
}
