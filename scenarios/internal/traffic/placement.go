// Package traffic has the models of Takahashi and Mizuta (2007), whose agents have no
// place and are moved to the LPs that they talk to.
package traffic

import (
	"cmp"
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
	"github.com/gamapar/gamapar/scenarios/internal/parameter"
)

type talker struct {
	Heard int `attr:"heard"` // a hash of all its messages, in order
	Count int `attr:"count"`
}

// A crowd has points in the unit square. They only say who talks to whom: each pair that
// is close exchanges one byte in each step. The coordinator is not told of them.
type crowd struct {
	agents         int
	radius, wander float64

	points   []lp.Point
	partners [][]lp.ID // by agent: those that it sends to
}

// NewPlacement builds the paper's basic model, or with wander, its random walk.
func NewPlacement(values []lp.Named, _ func(string) lp.Species) (m *native.Model, err error) {
	var c crowd
	var placement parameter.Placement
	m = &native.Model{World: lp.World{Width: 1, Height: 1}}
	m.Parameters, m.Tuning, err = parameter.Resolve(values, []parameter.Row{
		parameter.Int("agents", &c.agents, 1000, 2, 10_000),
		parameter.Float("radius", &c.radius, 0.1, 0, 0.25),
		parameter.Float("wander", &c.wander, 0, 0, 1),
	}, placement.Rows(5))
	m.Placement = placement.Resolved()
	talkers := native.NewSpecies[talker](m, lp.Species{Name: "talker", Placeless: true, Lookahead: 1, Receives: true, MessageBytes: 1})
	m.Init = func(s *native.Step) {
		for range c.agents {
			c.points = append(c.points, lp.Point{X: s.Rand.Float(), Y: s.Rand.Float()})
			talkers.Create(s, lp.Point{}, talker{})
		}
	}
	m.Cycle = func(w *native.World) {
		c.step(w)
		partners := c.partners
		talkers.Ask(w, func(s *native.Step, a *native.Agent[talker]) {
			self := a.Write(s)
			for _, m := range s.Inbox() {
				self.Heard, self.Count = int(int32(31*self.Heard+int(m.Body.Int)+int(m.From.ID))), self.Count+1
			}
			for _, other := range partners[a.ID()] {
				talkers.Send(s, other, 1, lp.Int(self.Heard&0xff))
			}
		})
	}
	return m, err
}

func (c *crowd) step(w *native.World) {
	if w.Cycle > 0 && c.wander == 0 {
		return
	}
	// A point bounces off the sides.
	move := func(x float64) float64 { return 1 - math.Abs(1-math.Abs(x+w.Rand.Between(-c.wander, c.wander))) }
	order := make([]lp.ID, len(c.points))
	for i, p := range c.points {
		c.points[i], order[i] = lp.Point{X: move(p.X), Y: move(p.Y)}, lp.ID(i)
	}
	slices.SortStableFunc(order, func(a, b lp.ID) int { return cmp.Compare(c.points[a].X, c.points[b].X) })
	c.partners = make([][]lp.ID, len(c.points))
	for i, a := range order {
		for _, b := range order[i+1:] {
			if c.points[b].X-c.points[a].X >= c.radius {
				break
			}
			if math.Abs(c.points[b].Y-c.points[a].Y) < c.radius {
				c.partners[a] = append(c.partners[a], b)
			}
		}
	}
}
