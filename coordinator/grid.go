package coordinator

import (
	"iter"
	"math"

	"github.com/gamapar/gamapar/lp"
)

// A grid measures distances among tiles and points, and always errs low.
//
// An agent outside the world is on the nearest tile. In a bounded world it counts as on the edge, which
// shortens every distance. On a torus it may be across the seam, so there the outer tiles count as larger.
type grid struct {
	tiling lp.Tiling
	side   lp.Point // of a tile
	margin float64  // for rounding, and well above lp.Slack over the whole world
	areas  []box    // by tile, once one is wanted
	rings  int      // around any tile, to cover the world
}

// A box is a centre, with half its width and its height.
type box struct{ centre, half lp.Point }

func newGrid(t lp.Tiling) grid {
	g := grid{tiling: t, side: lp.Point{X: t.World.Width / float64(t.Cols), Y: t.World.Height / float64(t.Rows)}, rings: max(t.Cols, t.Rows)}
	if g.margin = 1e-7 * max(t.World.Width, t.World.Height); t.World.Torus {
		g.rings /= 2
	}
	return g
}

func (g *grid) area(tile lp.Tile) box {
	if g.areas == nil {
		g.measure()
	}
	return g.areas[tile]
}

func (g *grid) measure() {
	t := g.tiling
	for tile := range lp.Tile(t.Tiles()) {
		b := box{t.Centre(tile), lp.Point{X: g.side.X / 2, Y: g.side.Y / 2}}
		if col, row := t.Position(tile); t.World.Torus {
			b.centre.X, b.half.X = overhang(b.centre.X, b.half.X, col, t.Cols)
			b.centre.Y, b.half.Y = overhang(b.centre.Y, b.half.Y, row, t.Rows)
		}
		g.areas = append(g.areas, b)
	}
}

// overhang makes the first and the last of so many tiles half as long again, outwards.
func overhang(centre, half float64, i, of int) (float64, float64) {
	switch i {
	case 0:
		return centre - half/2, 1.5 * half
	case of - 1:
		return centre + half/2, 1.5 * half
	}
	return centre, half
}

// covers reports whether [grid.point] can stand for a position.
func (g *grid) covers(p lp.Point) bool {
	if w := &g.tiling.World; w.Torus {
		return p.X >= 0 && p.X <= w.Width && p.Y >= 0 && p.Y <= w.Height
	}
	return !math.IsNaN(p.X + p.Y)
}

func (g *grid) point(p lp.Point) box {
	return box{centre: lp.Point{X: min(max(p.X, 0), g.tiling.World.Width), Y: min(max(p.Y, 0), g.tiling.World.Height)}}
}

// distance is never negative.
func (g *grid) distance(a, b box) float64 {
	dx, dy := math.Abs(a.centre.X-b.centre.X), math.Abs(a.centre.Y-b.centre.Y)
	if w := &g.tiling.World; w.Torus {
		dx, dy = min(dx, w.Width-dx), min(dy, w.Height-dy)
	}
	dx, dy = max(0, dx-a.half.X-b.half.X), max(0, dy-a.half.Y-b.half.Y)
	return max(0, math.Sqrt(dx*dx+dy*dy)-g.margin)
}

// gapTo returns the least distance from a ring around a tile to that tile's neighbours, or less.
func (g *grid) gapTo(ring int) float64 {
	if ring -= 2; g.tiling.World.Torus {
		ring--
	}
	return float64(ring)*min(g.side.X, g.side.Y) - g.margin
}

// ring yields, once each, the tiles that are so many steps from one, diagonal steps included.
func (g *grid) ring(tile lp.Tile, n int) iter.Seq[lp.Tile] {
	return func(yield func(lp.Tile) bool) {
		t := &g.tiling
		col, row := t.Position(tile)
		left, right := span(col, t.Cols, t.World.Torus)
		up, down := span(row, t.Rows, t.World.Torus)
		for dy := max(-n, up); dy <= min(n, down); dy++ {
			dx, stride, first := max(-n, left), 1, around(row+dy, t.Rows)*t.Cols
			if dy != -n && dy != n {
				dx, stride = -n, 2*n
			}
			for ; dx <= min(n, right); dx += stride {
				if dx >= left && !yield(lp.Tile(first+around(col+dx, t.Cols))) {
					return
				}
			}
		}
	}
}

// span returns the offsets that lead from one of so many tiles in a line to each of them by the shortest way.
func span(i, of int, torus bool) (least, most int) {
	if torus {
		return -(of - 1) / 2, of / 2
	}
	return -i, of - 1 - i
}

func around(i, of int) int {
	if i < 0 {
		return i + of
	} else if i >= of {
		return i - of
	}
	return i
}
