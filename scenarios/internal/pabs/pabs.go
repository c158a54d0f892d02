// Package pabs is the synthetic benchmark of Yu, Wang, Hou and Li (2012). In each step an
// agent senses its neighbours, thinks about each event, and sends messages.
//
// In continuous space it is the native twin of gaml/pabs, and gives the same digest.
package pabs

import (
	"cmp"
	"math"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/keyed"
	"github.com/gamapar/gamapar/lp/native"
)

// Others sense only an agent's Signal, which changes when all have thought.
type thinker struct {
	Signal  int `attr:"signal"`
	Thought int `attr:"thought"`
	Events  int `attr:"events"`
}

type benchmark struct {
	parameters
	thinkers *native.Species[thinker]
	time     float64 // at the end of the cycle being planned
	total    *native.Total
	network  *network // nil in space and on a grid
}

// New builds the model for one LP. declared gives what a scenario says of a species;
// what it leaves out follows from the parameters.
func New(values []lp.Named, declared func(species string) lp.Species) (*native.Model, error) {
	b := &benchmark{}
	resolved, tuning, err := b.resolve(values)
	if err != nil {
		return nil, err
	}
	m := &native.Model{World: lp.World{Width: b.width, Height: b.height}, Parameters: resolved, Init: b.init, Cycle: b.cycle}
	if b.environment == "network" {
		b.network, m.Tuning, m.Placement = &network{}, tuning, b.placement.Resolved()
	}
	b.thinkers, b.total = native.NewSpecies[thinker](m, b.species(declared("thinker"))), m.NewTotal()
	m.Outputs, m.Row = []string{"share_done"}, func() []lp.Value { return []lp.Value{lp.Float(b.time / b.endTime)} }
	m.Globals = func() []lp.Named { return []lp.Named{{Name: "total_events", Value: lp.Float(b.total.Final())}} }
	return m, nil
}

func (b *benchmark) species(s lp.Species) lp.Species {
	if standing := b.environment == "grid" && b.stride < 1; s.Speed == 0 && (s.AOI == 0 || !standing) {
		s.Speed = b.stride * math.Sqrt2
	}
	s.AOI = cmp.Or(s.AOI, b.circle(max(b.sensingRadius, b.interactionRadius)))
	if s.Lookahead == 0 {
		s.Lookahead = b.shortestDelay
	}
	switch {
	case b.network != nil:
		s.Placeless, s.Lookahead, s.MessageBytes = true, 1, 4
	case b.interactionChance == 0:
		s.Lookahead = 0
	}
	s.Receives = s.Lookahead > 0
	return s
}

// circle returns the radius of a circle that covers a distance. On a grid, a diagonal
// step counts as one.
func (b *benchmark) circle(distance float64) float64 {
	if b.environment == "grid" {
		return (distance + 0.5) * math.Sqrt2
	}
	return distance
}

func (b *benchmark) init(s *native.Step) {
	var signals []int
	for i := range b.agents {
		size := 1.0
		if float64(i) < b.cornerShare*float64(b.agents) {
			size = b.cornerSize
		}
		at := lp.Point{X: s.Rand.Between(0, b.width*size), Y: s.Rand.Between(0, b.height*size)}
		if b.environment == "grid" {
			at = lp.Point{X: math.Floor(at.X), Y: math.Floor(at.Y)}
		}
		signals = append(signals, s.Rand.Intn(1_000_001))
		b.thinkers.Create(s, at, thinker{Signal: signals[i]})
	}
	if b.network != nil {
		b.network.wire(&s.Rand, &b.parameters, signals)
	}
}

func (b *benchmark) cycle(w *native.World) {
	first := w.Cycle == 0
	b.thinkers.AskOnly(w, 0, func(s *native.Step, a *native.Agent[thinker]) { b.think(s, a, first) })
	b.thinkers.AskOnly(w, lp.MayMove, b.act)
	if b.time = float64(w.Cycle+1) * b.timeStep; b.time >= b.endTime {
		w.Stop()
	}
}

func (b *benchmark) think(s *native.Step, a *native.Agent[thinker], first bool) {
	x, events := int32(a.Read().Signal), 0
	process := func(event int) {
		x = b.work(&s.Rand, x+int32(event), b.thinkLoad)
		events++
	}
	sense := func(signal int) {
		if s.Rand.Flip(b.sensingChance) {
			process(signal)
		}
	}
	for _, m := range s.Inbox() {
		if m.Body.Kind == lp.KindInt {
			process(int(m.Body.Int))
		} else {
			sense(int(m.Body.Float)) // a signal that a neighbour in the network has published
		}
	}
	if b.network == nil {
		b.near(s, a, b.sensingRadius, func(other *native.Agent[thinker]) { sense(other.Read().Signal) })
	} else if first {
		for _, other := range b.network.sensed[a.ID()] {
			sense(b.network.initial[other])
		}
	}
	x = b.work(&s.Rand, x+1, b.actLoad)
	b.interact(s, a, lp.Int(int(x)))
	self := a.Write(s)
	self.Thought, self.Events = int(x), self.Events+events
	b.total.Add(float64(events))
}

func (b *benchmark) interact(s *native.Step, a *native.Agent[thinker], body lp.Value) {
	send := func(to lp.ID) {
		if s.Rand.Flip(b.interactionChance) {
			b.thinkers.Send(s, to, b.shortestDelay-1+draw(&s.Rand, b.delayDistribution, b.delaySpread), body)
		}
	}
	switch {
	case b.interactionChance == 0:
	case b.network == nil:
		b.near(s, a, b.interactionRadius, func(other *native.Agent[thinker]) { send(other.ID()) })
	default:
		for _, other := range b.network.partners[a.ID()] {
			send(lp.ID(other))
		}
	}
}

func (b *benchmark) near(s *native.Step, a *native.Agent[thinker], distance float64, visit func(*native.Agent[thinker])) {
	for _, other := range b.thinkers.Near(s, b.circle(distance)) {
		if b.environment != "grid" || max(math.Abs(other.At().X-a.At().X), math.Abs(other.At().Y-a.At().Y)) <= distance {
			visit(other)
		}
	}
}

// work does the multiplications for one event. Every one of them shapes the result.
func (b *benchmark) work(random *keyed.Rand, x int32, load int) int32 {
	for range draw(random, b.loadDistribution, load) * b.granularity {
		x = x*1664525 + 1013904223
	}
	return x
}

// draw returns a whole number from 1 up: scale itself, at most scale, or about half of it.
func draw(random *keyed.Rand, distribution string, scale int) int {
	switch distribution {
	case "uniform":
		return 1 + random.Intn(scale)
	case "exponential":
		return 1 + int(-0.5*float64(scale)*math.Log(1-random.Float()))
	}
	return scale
}

// act updates the environment: each agent shows its new signal, and moves.
func (b *benchmark) act(s *native.Step, a *native.Agent[thinker]) {
	self := a.Write(s)
	self.Signal = self.Thought
	if b.network != nil {
		for _, other := range b.network.sensed[a.ID()] {
			b.thinkers.Send(s, lp.ID(other), 1, lp.Float(float64(self.Signal)))
		}
		return
	}
	s.MoveTo(lp.Point{X: b.walk(&s.Rand, a.At().X, b.width), Y: b.walk(&s.Rand, a.At().Y, b.height)})
}

func (b *benchmark) walk(random *keyed.Rand, from, length float64) (to float64) {
	if cells := int(b.stride); b.environment == "grid" {
		to, length = from+float64(random.Intn(2*cells+1)-cells), math.Ceil(length)-1
	} else {
		to = from + random.Between(-b.stride, b.stride)
	}
	if b.bounded {
		return min(max(to, 0), length)
	}
	return to
}
