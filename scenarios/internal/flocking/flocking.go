// Package flocking is the flocking benchmark of JuliaDynamics' ABMFrameworksComparison:
// birds on a torus that turn towards their neighbours, align with them and keep apart.
package flocking

import (
	"cmp"
	"math"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
	"github.com/gamapar/gamapar/scenarios/internal/parameter"
)

type bird struct {
	VX float64 `attr:"vx"`
	VY float64 `attr:"vy"`
}

type flock struct {
	count                                     int
	side, speed, vision, separation           float64
	cohereFactor, separateFactor, matchFactor float64

	birds      *native.Species[bird]
	neighbours *native.Total
}

// New builds the model for one LP. The defaults are those of the benchmark's small size.
func New(values []lp.Named, declared func(species string) lp.Species) (*native.Model, error) {
	f := &flock{}
	resolved, _, err := parameter.Resolve(values, []parameter.Row{
		parameter.Int("birds", &f.count, 200, 1, 100_000_000),
		parameter.Float("side", &f.side, 100, 1, 1e9),
		parameter.Float("speed", &f.speed, 1, 0, 1e9),
		parameter.Float("visual_distance", &f.vision, 5, 0, 1e9),
		parameter.Float("separation", &f.separation, 1, 0, 1e9),
		parameter.Float("cohere_factor", &f.cohereFactor, 0.03, 0, 1000),
		parameter.Float("separate_factor", &f.separateFactor, 0.015, 0, 1000),
		parameter.Float("match_factor", &f.matchFactor, 0.05, 0, 1000),
	}, nil)
	if err != nil {
		return nil, err
	}
	species := declared("bird")
	species.Speed, species.AOI = cmp.Or(species.Speed, f.speed), cmp.Or(species.AOI, f.vision)
	m := &native.Model{World: lp.World{Width: f.side, Height: f.side, Torus: true}, Parameters: resolved, Init: f.init}
	f.birds, f.neighbours = native.NewSpecies[bird](m, species), m.NewTotal()
	m.Cycle = func(w *native.World) { f.birds.AskOnly(w, lp.MayMove, f.fly) }
	m.Globals = func() []lp.Named { return []lp.Named{{Name: "neighbours_seen", Value: lp.Float(f.neighbours.Final())}} }
	return m, nil
}

func (f *flock) init(s *native.Step) {
	for range f.count {
		at := lp.Point{X: s.Rand.Between(0, f.side), Y: s.Rand.Between(0, f.side)}
		f.birds.Create(s, at, bird{s.Rand.Between(-1, 1), s.Rand.Between(-1, 1)})
	}
}

// mul keeps a product from being fused with a sum, which only some processors do.
func mul(a, b float64) float64 { return float64(a * b) }

func (f *flock) fly(s *native.Step, a *native.Agent[bird]) {
	var cohere, separate, match lp.Point
	at, others, near := a.At(), f.birds.Around(s, f.vision), f.separation*f.separation
	for _, other := range others {
		dx, dy := f.shortest(other.At().X-at.X), f.shortest(other.At().Y-at.Y)
		cohere.X, cohere.Y = cohere.X+dx, cohere.Y+dy
		match.X, match.Y = match.X+other.Read().VX, match.Y+other.Read().VY
		if mul(dx, dx)+mul(dy, dy) < near {
			separate.X, separate.Y = separate.X-dx, separate.Y-dy
		}
	}
	b, n := a.Write(s), float64(max(1, len(others)))
	vx := b.VX + (mul(cohere.X, f.cohereFactor)+mul(separate.X, f.separateFactor)+mul(match.X, f.matchFactor))/n
	vy := b.VY + (mul(cohere.Y, f.cohereFactor)+mul(separate.Y, f.separateFactor)+mul(match.Y, f.matchFactor))/n
	if length := math.Sqrt(mul(vx, vx) + mul(vy, vy)); length > 0 {
		b.VX, b.VY = vx/length, vy/length
	}
	s.MoveTo(lp.Point{X: at.X + mul(b.VX, f.speed), Y: at.Y + mul(b.VY, f.speed)})
	f.neighbours.Add(float64(len(others)))
}

// shortest takes a difference of coordinates the short way round the torus.
func (f *flock) shortest(d float64) float64 {
	if d > f.side/2 {
		return d - f.side
	} else if d < -f.side/2 {
		return d + f.side
	}
	return d
}
