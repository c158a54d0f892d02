package native

import (
	"math"

	"github.com/gamapar/gamapar/lp"
)

// An index is a grid of square cells for finding the agents near a point.
type index[T any] struct {
	world      lp.World
	cols, rows int
	scale      lp.Point // cells per unit of length
	cells      [][]entry[T]
}

// An entry repeats the agent's position, so that a scan stays within one slice.
type entry[T any] struct {
	at    lp.Point
	agent *Agent[T]
}

// maxCells bounds the cells along each side, and so the memory of an index.
const maxCells = 1024

// newIndex suits its cells to queries of about the given radius.
func newIndex[T any](s *Step, radius float64, tiles [][]*Agent[T]) *index[T] {
	world := s.engine.partition.World
	along := func(length float64) int { return int(max(1, min(maxCells, length/radius))) }
	x := &index[T]{world: world, cols: along(world.Width), rows: along(world.Height)}
	x.scale = lp.Point{X: float64(x.cols) / world.Width, Y: float64(x.rows) / world.Height}
	x.cells = make([][]entry[T], x.cols*x.rows)
	for _, agents := range tiles {
		for _, a := range agents {
			x.insert(a, a.settled(s))
		}
	}
	return x
}

func (x *index[T]) cell(p lp.Point) *[]entry[T] {
	return &x.cells[clamp(p.X*x.scale.X, x.cols)+clamp(p.Y*x.scale.Y, x.rows)*x.cols]
}

func clamp(f float64, n int) int { return min(max(int(f), 0), n-1) }

func (x *index[T]) insert(a *Agent[T], at lp.Point) {
	cell := x.cell(at)
	*cell = append(*cell, entry[T]{at, a})
}

func (x *index[T]) remove(a *Agent[T], from lp.Point) {
	cell := x.cell(from)
	for i, e := range *cell {
		if last := len(*cell) - 1; e.agent == a {
			(*cell)[i], (*cell)[last] = (*cell)[last], entry[T]{}
			*cell = (*cell)[:last]
			return
		}
	}
}

// near appends the agents within radius of self, in no particular order.
func (x *index[T]) near(found []*Agent[T], self *body, radius float64) []*Agent[T] {
	firstCol, lastCol := x.span(self.at.X, radius, x.scale.X, x.cols)
	firstRow, lastRow := x.span(self.at.Y, radius, x.scale.Y, x.rows)
	for row := firstRow; row <= lastRow; row++ {
		for col := firstCol; col <= lastCol; col++ {
			for _, e := range x.cells[col%x.cols+row%x.rows*x.cols] {
				if x.world.Distance(e.at, self.at) <= radius && &e.agent.body != self {
					found = append(found, e.agent)
				}
			}
		}
	}
	return found
}

// span returns the cells that cover centre ± radius along one axis. On a torus
// they are to be taken modulo n.
func (x *index[T]) span(centre, radius, scale float64, n int) (first, last int) {
	low, high := (centre-radius*lp.Slack)*scale, (centre+radius*lp.Slack)*scale
	if !x.world.Torus {
		return clamp(low, n), clamp(high, n)
	}
	first = int(math.Floor(max(low, float64(-n)))) + n
	return first, min(int(high)+n, first+n-1)
}
