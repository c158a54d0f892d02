package coordinator

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
	"github.com/gamapar/gamapar/lp/native"
)

// A toy is a random model whose agents wander, write to each other, send messages, breed
// and kill. Its rules run on the native engine and on the oracle.
type toy struct {
	seed    int64
	world   lp.World
	cycles  int
	period  int // between meetings
	agents  int // of each species
	species []lp.Species
	sees    []int // by species: the species that it looks for

	// The rest is for sparse toys. deeds is by species, and the last idle species have no turn.
	deeds []lp.Deeds
	idle  int
	// Hasty agents keep to one direction, in which they also push others and put their young, so
	// they get as far as they may. With strays they leave the world.
	hasty, strays bool
	huddle        int // so many agents start together
}

func (t toy) may(species int) lp.Deeds {
	if t.deeds == nil {
		return lp.MayMove | lp.MayCreate | lp.MayAlter
	}
	return t.deeds[species]
}

func (t toy) turns() int { return len(t.species) - t.idle }

type toyState struct {
	Friend int     `attr:"friend"` // of the species that it looks for; it gets the messages
	Wealth float64 `attr:"wealth"`
}

// toyWorld is what an engine lets a toy agent do.
type toyWorld struct {
	random *keyed.Rand
	at     lp.Point
	self   func() *toyState
	near   func() []toyNeighbour
	moveTo func(lp.Point)
	create func(lp.Point, toyState)
	die    func()
	tally  func(float64)
	send   func(to lp.ID, delay int, x float64)
	inbox  []float64
}

type toyNeighbour struct {
	id     lp.ID
	wealth float64
	write  func() *toyState
	die    func()
	push   func(lp.Point)
}

func randomToy(r *rand.Rand) toy {
	t := toy{
		seed:   r.Int64(),
		world:  lp.World{Width: 10 + 70*r.Float64(), Height: 5 + 20*r.Float64(), Torus: r.IntN(3) == 0},
		cycles: 4 + r.IntN(12), period: 1 + r.IntN(12), agents: 40 + r.IntN(80),
	}
	for i := range 1 + r.IntN(3) {
		t.species = append(t.species, lp.Species{Name: string(rune('a' + i)), Private: true})
	}
	t.sees = make([]int, len(t.species))
	for i := range t.species {
		if i == 0 || r.IntN(3) > 0 {
			t.species[i].Speed, t.species[i].AOI = r.Float64()*float64(r.IntN(3)), 0.5+r.Float64()
			t.sees[i] = r.IntN(len(t.species))
			t.species[t.sees[i]].Private = false
		}
	}
	for i := range t.species {
		if r.IntN(2) == 0 {
			t.species[i].Lookahead, t.species[t.sees[i]].Receives = 1+r.IntN(5), true
		}
	}
	return t
}

// place gives the start of the nth agent of a species. Hasty species start together, to be pushed about.
func (t toy) place(r *keyed.Rand, n int) (lp.Point, toyState) {
	at, state := lp.Point{X: r.Between(0, t.world.Width), Y: r.Between(0, t.world.Height)}, toyState{r.Intn(t.agents), r.Float()}
	if t.hasty || t.huddle > 0 {
		var shared keyed.Rand
		shared.Seed(keyed.Run(t.seed).Turn(-2, n/max(1, t.huddle)).Key())
		at = lp.Point{X: shared.Between(0.3, t.world.Width-0.3), Y: shared.Between(0.3, t.world.Height-0.3)}
		at.X, at.Y, state.Friend = at.X+r.Between(-0.3, 0.3), at.Y+r.Between(-0.3, 0.3), n
	}
	return at, state
}

// offset returns a point within distance of p.
func (t toy) offset(w toyWorld, p lp.Point, distance float64) lp.Point {
	if distance == 0 {
		return p
	}
	angle := w.random.Float()
	if t.hasty {
		angle = float64(w.self().Friend%8) / 8
	}
	sin, cos := math.Sincos(2 * math.Pi * angle)
	p = lp.Point{X: p.X + distance*cos, Y: p.Y + distance*sin}
	if t.world.Torus {
		return lp.Point{X: math.Mod(p.X+t.world.Width, t.world.Width), Y: math.Mod(p.Y+t.world.Height, t.world.Height)}
	} else if t.strays {
		return p
	}
	return lp.Point{X: min(max(p.X, 0), t.world.Width), Y: min(max(p.Y, 0), t.world.Height)}
}

func (t toy) act(species int, average float64, w toyWorld) {
	info := t.species[species]
	w.self().Wealth += w.random.Float() - average/10
	for _, x := range w.inbox {
		w.self().Wealth = 0.9*w.self().Wealth + 0.1*x
	}
	w.tally(w.self().Wealth)
	for info.Lookahead > 0 && w.random.Flip(0.5) {
		w.send(lp.ID(w.self().Friend), info.Lookahead+w.random.Intn(3), w.self().Wealth+w.random.Float())
	}
	if info.Reach() == 0 {
		return
	}
	to, may := w.at, t.may(species)
	if may&lp.MayMove != 0 {
		to = t.offset(w, w.at, info.Speed)
		w.moveTo(to)
	}
	for i, other := range w.near() {
		if may&lp.MayAlter != 0 && i == 0 && w.random.Flip(0.15) && (t.deeds == nil || w.random.Flip(0.1)) {
			other.die()
			continue
		}
		if may&lp.MayDisplace != 0 {
			other.push(t.offset(w, to, 0.99*info.AOI))
		}
		if w.random.Flip(0.2) {
			w.self().Friend = int(other.id)
		}
		if may&lp.MayAlter == 0 {
			w.self().Wealth = 0.5*w.self().Wealth + 0.25*other.wealth
			continue
		}
		w.self().Wealth, other.write().Wealth = 0.75*other.write().Wealth, 0.5*w.self().Wealth+float64(i)
	}
	if may&lp.MayCreate != 0 && (t.hasty || w.random.Flip(0.08)) {
		if w.create(t.offset(w, to, 0.99*info.AOI), *w.self()); t.hasty {
			w.die()
		}
	}
}

// native builds the toy for one LP. It calls stepping before each agent's step.
func (t toy) native(stepping func(id lp.ID, turn int)) *native.Model {
	m := &native.Model{World: t.world, Displaces: slices.ContainsFunc(t.deeds, func(may lp.Deeds) bool { return may&lp.MayDisplace != 0 })}
	var all []*native.Species[toyState]
	for _, info := range t.species {
		all = append(all, native.NewSpecies[toyState](m, info))
	}
	tally, average := m.NewTotal(), 0.0
	m.Init = func(s *native.Step) {
		for _, species := range all {
			for n := range t.agents {
				at, state := t.place(&s.Rand, n)
				species.Create(s, at, state)
			}
		}
	}
	m.Cycle = func(w *native.World) {
		if w.Cycle%t.period == 0 {
			average = all[0].Reduce(w, lp.Mean, func(a *native.Agent[toyState]) float64 { return a.Read().Wealth })
		}
		for i, species := range all[:t.turns()] {
			average, turn := average, w.Cycle*t.turns()+i
			species.AskOnly(w, t.may(i), func(s *native.Step, a *native.Agent[toyState]) {
				stepping(a.ID(), turn)
				var inbox []float64
				for _, m := range s.Inbox() {
					inbox = append(inbox, m.Body.Float)
				}
				t.act(i, average, toyWorld{
					inbox: inbox, send: func(to lp.ID, delay int, x float64) { all[t.sees[i]].Send(s, to, delay, lp.Float(x)) },
					random: &s.Rand, at: a.At(), moveTo: s.MoveTo, tally: tally.Add, die: func() { a.Die(s) },
					self:   func() *toyState { return a.Write(s) },
					create: func(at lp.Point, state toyState) { species.Create(s, at, state) },
					near: func() (found []toyNeighbour) {
						for _, other := range all[t.sees[i]].Near(s, t.species[i].AOI) {
							found = append(found, toyNeighbour{
								other.ID(), other.Read().Wealth, func() *toyState { return other.Write(s) }, func() { other.Die(s) }, func(to lp.Point) { other.Displace(s, to) },
							})
						}
						return found
					},
				})
			})
		}
	}
	m.Globals = func() []lp.Named { return []lp.Named{{Name: "tally", Value: lp.Float(tally.Final())}} }
	return m
}
