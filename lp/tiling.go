package lp

// A Tile is numbered row by row.
type Tile int32

// A Patch is the tile-sized square centred on a corner where tiles meet. It is
// numbered row by row. The tiles around it all differ in colour.
type Patch int32

// A Tiling cuts a world into equal tiles. On a torus, Cols and Rows are each 1
// or even, so that the colours alternate across the seam.
type Tiling struct {
	World      World
	Cols, Rows int
}

// Tiles returns the number of tiles.
func (t Tiling) Tiles() int { return t.Cols * t.Rows }

// Patches returns a bound on the numbers of the patches.
func (t Tiling) Patches() int { return (t.Cols + 1) * (t.Rows + 1) }

// Scale returns the number of tiles per unit of length. Every engine must find
// a column as int(x * Scale().X), so that all agree on the last bit.
func (t Tiling) Scale() Point {
	return Point{float64(t.Cols) / t.World.Width, float64(t.Rows) / t.World.Height}
}

// TileAt returns the tile under p, or the nearest one if p is outside.
func (t Tiling) TileAt(p Point) Tile { return t.tileAt(p, t.Scale()) }

func (t *Tiling) tileAt(p, scale Point) Tile {
	x, y := t.halves(p, scale)
	return Tile(x/2 + y/2*t.Cols)
}

// patchAt returns the patch under p, or the nearest one if p is outside.
func (t *Tiling) patchAt(p, scale Point) Patch {
	x, y := t.halves(p, scale)
	return t.patch((x+1)/2, (y+1)/2)
}

// halves returns the column and row of p, counted in half tiles.
func (t *Tiling) halves(p, scale Point) (x, y int) {
	return clampIndex(2*float64(p.X*scale.X), 2*t.Cols), clampIndex(2*float64(p.Y*scale.Y), 2*t.Rows)
}

func clampIndex(f float64, n int) int {
	if f >= float64(n) {
		return n - 1
	} else if f > 0 {
		return int(f)
	}
	return 0
}

func (t *Tiling) patch(col, row int) Patch {
	if t.World.Torus {
		col, row = col%t.Cols, row%t.Rows
	}
	return Patch(col + row*(t.Cols+1))
}

// Position returns the column and row of a tile.
func (t Tiling) Position(tile Tile) (col, row int) {
	return int(tile) % t.Cols, int(tile) / t.Cols
}

// Centre returns the middle of a tile.
func (t Tiling) Centre(tile Tile) Point {
	col, row := t.Position(tile)
	return Point{(float64(col) + 0.5) / t.Scale().X, (float64(row) + 0.5) / t.Scale().Y}
}

// Colour returns 0 to 3. Two tiles of one colour share no patch.
func (t Tiling) Colour(tile Tile) int {
	col, row := t.Position(tile)
	return col%2 + row%2*2
}

// Corners returns the patches that the agents of a tile can touch.
func (t Tiling) Corners(tile Tile) [4]Patch {
	col, row := t.Position(tile)
	return [4]Patch{t.patch(col, row), t.patch(col+1, row), t.patch(col, row+1), t.patch(col+1, row+1)}
}
