package native

import (
	"math"

	"github.com/gamapar/gamapar/lp"
)

// An index is a grid of cells for finding the agents near a point. The cells follow from
// the model alone and each chains its agents by id, so a search gives them in an order that
// does not depend on what else the LP holds.
type index[T any] struct {
	world      lp.World
	cols, rows int
	scale      lp.Point // cells per unit of length
	cells      []*Agent[T]
	// version changes when an agent comes or goes.
	version int

	radius, limit float64 // of the last search: limit is the largest squared distance within it
}

// maxCells bounds the cells along each side, and so the memory of an index. Since it shapes
// the order of Around, changing it changes digests.
const maxCells = 2048

// newIndex suits its cells to searches of up to a radius.
func newIndex[T any](world lp.World, radius float64, tiles [][]*Agent[T]) *index[T] {
	along := func(length float64) int { return int(max(1, min(maxCells, length/radius))) }
	x := &index[T]{world: world, cols: along(world.Width), rows: along(world.Height), version: 1}
	x.scale = lp.Point{X: float64(x.cols) / world.Width, Y: float64(x.rows) / world.Height}
	x.cells = make([]*Agent[T], x.cols*x.rows)
	for _, agents := range tiles {
		for _, a := range agents {
			x.insert(a, x.cell(a.filed))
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

func (x *index[T]) limitOf(radius float64) float64 {
	if radius != x.radius {
		x.radius, x.limit = radius, squared(radius)
	}
	return x.limit
}

// centre returns the middle of a cell, and the distance from there to its corners.
func (x *index[T]) centre(cell int) (centre lp.Point, toCorner float64) {
	col, row := cell%x.cols, cell/x.cols
	return lp.Point{X: (float64(col) + 0.5) / x.scale.X, Y: (float64(row) + 0.5) / x.scale.Y}, math.Hypot(0.5/x.scale.X, 0.5/x.scale.Y)
}

func (x *index[T]) cell(p lp.Point) int {
	return clamp(p.X*x.scale.X, x.cols) + clamp(p.Y*x.scale.Y, x.rows)*x.cols
}

func clamp(f float64, n int) int {
	if f >= float64(n) {
		return n - 1
	} else if f > 0 {
		return int(f)
	}
	return 0
}

func (x *index[T]) insert(a *Agent[T], cell int) {
	link := &x.cells[cell]
	for *link != nil && (*link).id < a.id {
		link = &(*link).chain
	}
	a.chain, *link = *link, a
	x.version++
}

func (x *index[T]) remove(a *Agent[T], cell int) {
	*x.linkTo(a, cell), a.chain = a.chain, nil
	x.version++
}

// replace puts a copy of an agent in its place.
func (x *index[T]) replace(a, copied *Agent[T]) {
	*x.linkTo(a, x.cell(a.filed)) = copied
	x.version++
}

func (x *index[T]) linkTo(a *Agent[T], cell int) **Agent[T] {
	link := &x.cells[cell]
	for *link != a {
		link = &(*link).chain
	}
	return link
}

func (x *index[T]) move(a *Agent[T], from, to lp.Point) {
	if left, entered := x.cell(from), x.cell(to); left != entered {
		x.remove(a, left)
		x.insert(a, entered)
	}
}

// search appends the agents within radius of p, except one, cell by cell.
func (x *index[T]) search(found []*Agent[T], p lp.Point, radius float64, except *body) []*Agent[T] {
	limit := x.limitOf(radius)
	radius = float64(radius * lp.Slack)
	left, right := float64((p.X-radius)*x.scale.X), float64((p.X+radius)*x.scale.X)
	top, bottom := float64((p.Y-radius)*x.scale.Y), float64((p.Y+radius)*x.scale.Y)
	if x.world.Torus && !(left >= 0 && top >= 0 && right < float64(x.cols) && bottom < float64(x.rows) && min(x.cols, x.rows) > 3) {
		return x.searchAcross(found, p, limit, span(left, right, x.cols), span(top, bottom, x.rows), except)
	}
	first, last := clamp(left, x.cols), clamp(right, x.cols)
	for row, end := clamp(top, x.rows), clamp(bottom, x.rows); row <= end; row++ {
		for _, a := range x.cells[row*x.cols+first : row*x.cols+last+1] {
			for ; a != nil; a = a.chain {
				dx, dy := a.at.X-p.X, a.at.Y-p.Y
				found = appendIf(found, a, float64(dx*dx)+float64(dy*dy) <= limit && &a.body != except)
			}
		}
	}
	return found
}

// appendIf has no branch for the processor to guess.
func appendIf[T any](found []*Agent[T], a *Agent[T], wanted bool) []*Agent[T] {
	n := len(found)
	found = append(found, a)
	if wanted {
		n++
	}
	return found[:n]
}

// searchAcross is search where the seam of a torus may lie within the radius.
func (x *index[T]) searchAcross(found []*Agent[T], p lp.Point, limit float64, cols, rows [2]int, except *body) []*Agent[T] {
	for row := rows[0]; row <= rows[1]; row++ {
		cells := x.cells[onRing(row, x.rows)*x.cols:][:x.cols]
		for col := cols[0]; col <= cols[1]; col++ {
			for a := cells[onRing(col, x.cols)]; a != nil; a = a.chain {
				dx, dy := shorter(a.at.X-p.X, x.world.Width), shorter(a.at.Y-p.Y, x.world.Height)
				found = appendIf(found, a, float64(dx*dx)+float64(dy*dy) <= limit && &a.body != except)
			}
		}
	}
	return found
}

func shorter(d, length float64) float64 {
	if d = math.Abs(d); d > length-d {
		return length - d
	}
	return d
}

// onRing is i modulo n, without a division.
func onRing(i, n int) int {
	for i >= n {
		i -= n
	}
	return i
}

// span returns the first and the last of n cells on a ring that cover low to high, to be
// taken modulo n.
func span(low, high float64, n int) [2]int {
	first := int(math.Floor(max(low, float64(-n)))) + n
	return [2]int{first, min(int(min(high, float64(2*n)))+n, first+n-1)}
}
