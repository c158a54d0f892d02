package coordinator

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

// split and splitBy are for n LPs that are all alike.
func split(t lp.Tiling, n int) lp.Partition {
	return splitBy(t, n, slices.Repeat([]float64{1}, t.Tiles()), false)
}

func splitBy(t lp.Tiling, n int, cost []float64, straight bool) lp.Partition {
	return Options{}.seating(n).splitBy(t, cost, straight)
}

func TestEachPCHasOneBlockAndEachLPAShareByItsSpeed(t *testing.T) {
	tiling := lp.Tiling{Cols: 64, Rows: 48}
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		seats, sum := make(seating, 2+random.IntN(20)), 0.0
		for i := range seats {
			seats[i] = Seat{PC: 7 * random.IntN(5), Speed: float64(1 + random.IntN(8))}
			sum += seats[i].Speed
		}
		p := seats.splitBy(tiling, slices.Repeat([]float64{1}, tiling.Tiles()), false)
		for i, seat := range seats {
			require.InDelta(t, float64(tiling.Tiles())*seat.Speed/sum, len(p.TilesOf(i)), 2, "seed %d", seed)
		}
		for _, lps := range seats.pcs() {
			var tiles []lp.Tile
			for _, i := range lps {
				tiles = append(tiles, p.TilesOf(i)...)
			}
			cols, rows := extent(tiling, tiles)
			require.GreaterOrEqual(t, len(tiles), (cols-2)*(rows-2), "seed %d: a rectangle, but for the jogs on its sides", seed)
		}
	}
}

func TestTheFirstBoundaryHasAJogOnlyIfThatIsWorthwhile(t *testing.T) {
	for cols, want := range map[int]int{9: 36, 31: 120} {
		require.Len(t, Options{}.seating(2).split(lp.Tiling{Cols: cols, Rows: 8}).TilesOf(0), want)
	}
}

func TestSeatsThatSayNothingAreAlike(t *testing.T) {
	seats := Options{Seats: []Seat{{Speed: math.NaN()}, {Speed: -1}, {Speed: math.Inf(1)}}}.seating(4)
	require.Equal(t, slices.Repeat(seating{{Speed: 1}}, 4), seats)
}

// A paced LP claims that each tile took its work over the LP's speed.
type paced struct {
	lp.LP
	speed  float64
	work   func(lp.Tile) float64
	random *rand.Rand
	steps  []lp.Step
}

func (p *paced) Grant(ctx context.Context, g lp.Grant) error {
	p.steps = g.Steps
	return p.LP.Grant(ctx, g)
}

func (p *paced) Report(ctx context.Context) (lp.Report, error) {
	r, err := p.LP.Report(ctx)
	r.Busy, r.Loads = 0, nil
	for _, step := range p.steps {
		for _, tile := range step.Tiles {
			µs := 1000 * p.work(tile) / p.speed * (0.8 + 0.4*p.random.Float64())
			r.Busy, r.Loads = r.Busy+time.Duration(µs)*time.Microsecond, append(r.Loads, int32(µs))
		}
	}
	r.Stepping = r.Busy
	return r, err
}

func TestUnequalPCsSettleWithinTwoHandovers(t *testing.T) {
	const side = 24
	flat := func(lp.Tile) float64 { return 1 }
	crowd := func(tile lp.Tile) float64 {
		if tile%side < side/2 && tile/side < side/2 {
			return 6
		}
		return 1
	}
	for name, c := range map[string]struct {
		threads, speeds []float64
		work            func(lp.Tile) float64
		handovers       int
	}{
		"the threads are right":      {[]float64{2, 8, 4}, []float64{2, 8, 4}, flat, 0},
		"a crowd on equal PCs":       {[]float64{1, 1}, []float64{1, 1}, crowd, 1},
		"a crowd on known PCs":       {[]float64{1, 4}, []float64{1, 4}, crowd, 1},
		"a slow PC":                  {[]float64{1, 1}, []float64{1, 6}, flat, 2},
		"the threads do not help":    {[]float64{8, 1}, []float64{1, 1}, flat, 2},
		"a crowd on the slow PC":     {[]float64{1, 1}, []float64{1, 5}, crowd, 2},
		"a crowd on the fast PC":     {[]float64{1, 1}, []float64{8, 1}, crowd, 2},
		"four PCs, each of its kind": {[]float64{1, 1, 1, 1}, []float64{1, 4, 2, 6}, flat, 2},
	} {
		var lps []lp.LP
		var last lp.Partition
		o := Options{Cycles: 40, Simulate: &Links{}, Progress: func(p Progress) { last = p.Partition }}
		for i, speed := range c.speeds {
			m := &native.Model{World: lp.World{Width: side + 0.1, Height: side + 0.1}, Init: func(*native.Step) {}}
			nobody := native.NewSpecies[toyState](m, lp.Species{Name: "a", AOI: 0.5})
			m.Cycle = func(w *native.World) {
				nobody.Ask(w, func(*native.Step, *native.Agent[toyState]) {})
				nobody.Reduce(w, lp.Sum, func(*native.Agent[toyState]) float64 { return 0 })
			}
			lps = append(lps, &paced{LP: native.New(m, 1), speed: speed, work: c.work, random: rand.New(rand.NewPCG(uint64(i), 0))})
			o.Seats = append(o.Seats, Seat{PC: i, Speed: c.threads[i]})
		}
		result, err := Run(t.Context(), lps, o)
		require.NoError(t, err)
		times, all, speed := make([]float64, len(lps)), 0.0, 0.0
		for tile, owner := range last.Owner {
			times[owner] += c.work(lp.Tile(tile)) / c.speeds[owner]
			all += c.work(lp.Tile(tile))
		}
		for _, s := range c.speeds {
			speed += s
		}
		require.LessOrEqual(t, result.Stats.Handovers, c.handovers, name)
		require.Less(t, slices.Max(times), 1.08*all/speed, name)
	}
}
