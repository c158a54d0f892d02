package native

import (
	"cmp"
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// An index is a grid of cells for finding the agents near a point.
type index[T any] struct {
	world      lp.World
	cols, rows int
	scale      lp.Point // cells per unit of length
	cells      [][]entry[T]
	radius     float64 // that it was built for
	limit      float64 // the largest squared distance within that radius

	// For agents that never move, each cell remembers its last query of that
	// radius. The version changes when an agent comes or goes.
	version int
	memos   []memo[T]
	scratch []entry[T]
}

// An entry repeats what a scan needs, so that it stays within one slice.
type entry[T any] struct {
	at    lp.Point
	id    lp.ID
	agent *Agent[T]
}

type memo[T any] struct {
	version int
	at      lp.Point
	found   []*Agent[T]
}

// maxCells bounds the cells along each side, and so the memory of an index.
const maxCells = 1024

// newIndex suits its cells to queries of about the given radius.
func newIndex[T any](s *Step, radius float64, still bool, tiles [][]*Agent[T]) *index[T] {
	world, side := s.engine.partition.World, radius
	if still {
		side /= 2 // so that fewer places share a memo
	}
	along := func(length float64) int { return int(max(1, min(maxCells, length/side))) }
	x := &index[T]{world: world, cols: along(world.Width), rows: along(world.Height), radius: radius, limit: squared(radius), version: 1}
	x.scale = lp.Point{X: float64(x.cols) / world.Width, Y: float64(x.rows) / world.Height}
	x.cells = make([][]entry[T], x.cols*x.rows)
	if still {
		x.memos = make([]memo[T], len(x.cells))
	}
	for _, agents := range tiles {
		for _, a := range agents {
			x.insert(a, a.filed)
		}
	}
	return x
}

// squared returns the largest number whose rounded square root is at most radius.
// Comparing with it gives what GAMA gets by taking the root.
func squared(radius float64) float64 {
	limit := radius * radius
	for math.Sqrt(limit) > radius && limit > 0 {
		limit = math.Nextafter(limit, 0)
	}
	for next := math.Nextafter(limit, math.MaxFloat64); next > limit && math.Sqrt(next) <= radius; {
		limit, next = next, math.Nextafter(next, math.MaxFloat64)
	}
	return limit
}

func (x *index[T]) cell(p lp.Point) int {
	return clamp(p.X*x.scale.X, x.cols) + clamp(p.Y*x.scale.Y, x.rows)*x.cols
}

func clamp(f float64, n int) int { return min(max(int(f), 0), n-1) }

func (x *index[T]) insert(a *Agent[T], at lp.Point) {
	cell := &x.cells[x.cell(at)]
	*cell = append(*cell, entry[T]{at, a.id, a})
	x.version++
}

func (x *index[T]) remove(a *Agent[T], from lp.Point) {
	cell := &x.cells[x.cell(from)]
	i, last := slices.IndexFunc(*cell, func(e entry[T]) bool { return e.agent == a }), len(*cell)-1
	(*cell)[i], (*cell)[last] = (*cell)[last], entry[T]{}
	*cell = (*cell)[:last]
	x.version++
}

// near appends the agents within radius of p, sorted by id.
func (x *index[T]) near(found []*Agent[T], p lp.Point, radius float64) []*Agent[T] {
	if radius != x.radius {
		return x.search(found, p, radius, squared(radius))
	}
	if x.memos == nil {
		return x.search(found, p, radius, x.limit)
	}
	m := &x.memos[x.cell(p)]
	if m.version != x.version || m.at != p {
		m.version, m.at, m.found = x.version, p, x.search(m.found[:0], p, radius, x.limit)
	}
	return append(found, m.found...)
}

func (x *index[T]) search(found []*Agent[T], p lp.Point, radius, limit float64) []*Agent[T] {
	entries := x.scratch[:0]
	firstCol, lastCol := x.span(p.X, radius, x.scale.X, x.cols)
	firstRow, lastRow := x.span(p.Y, radius, x.scale.Y, x.rows)
	for row := firstRow; row <= lastRow; row++ {
		cells := x.cells[row%x.rows*x.cols:][:x.cols]
		for n, col := lastCol-firstCol, firstCol%x.cols; n >= 0; n, col = n-1, col+1 {
			if col == x.cols {
				col = 0
			}
			for _, e := range cells[col] {
				if x.squaredDistance(e.at, p) <= limit {
					entries = append(entries, e)
				}
			}
		}
	}
	slices.SortFunc(entries, func(a, b entry[T]) int { return cmp.Compare(a.id, b.id) })
	for _, e := range entries {
		found = append(found, e.agent)
	}
	x.scratch = entries
	return found
}

func (x *index[T]) squaredDistance(a, b lp.Point) float64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	if x.world.Torus {
		dx, dy = min(math.Abs(dx), x.world.Width-math.Abs(dx)), min(math.Abs(dy), x.world.Height-math.Abs(dy))
	}
	return float64(dx*dx) + float64(dy*dy)
}

// span returns the cells that cover centre ± radius along one axis. On a torus
// they are to be taken modulo n.
func (x *index[T]) span(centre, radius, scale float64, n int) (first, last int) {
	radius = float64(radius * lp.Slack)
	low, high := (centre-radius)*scale, (centre+radius)*scale
	if !x.world.Torus {
		return clamp(low, n), clamp(high, n)
	}
	first = int(math.Floor(max(low, float64(-n)))) + n
	return first, min(int(high)+n, first+n-1)
}
