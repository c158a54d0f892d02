package coordinator

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

func TestTheInteriorRunsAheadWhileTheBandWaits(t *testing.T) {
	for rule, want := range map[Sync]string{AOI: "[4 3 3 2 2 1 1 0]", Lockstep: "[1 0 1 0 1 0 1 0]"} {
		m := lp.Model{World: lp.World{Width: 16.1, Height: 1}, Species: []lp.Species{{AOI: 0.5}}}
		c := newCore(m, beginning{partition: split(cut(m, 2), 2)}, 2, Options{Sync: rule})
		c.grants()
		// In these turns the even columns go first, so LP 1's column 8 holds up LP 0's column 7.
		plan := &lp.Plan{Next: lp.End}
		for cycle := 0; len(plan.Turns) < 9; cycle++ {
			if ranks := colourRanks(0, cycle); ranks[0] < ranks[1] {
				plan.Turns = append(plan.Turns, lp.Turn{Cycle: cycle, Reach: 0.5})
			}
		}
		require.NoError(t, c.report(0, lp.Report{Plan: plan}))
		for c.grants(); len(c.links[0].flight) > 0; c.grants() {
			require.NoError(t, c.report(0, lp.Report{}))
		}
		require.Equal(t, want, fmt.Sprint(c.schedule.done[:8]), "turns done by LP 0's tiles while LP 1 is silent")
		require.Equal(t, 8, Census{Tiles: c.census().Tiles[:8]}.Count(Waiting))
	}
}

func TestEveryColourGoesFirstAsOften(t *testing.T) {
	var first [4]int
	for cycle := range 4000 {
		for colour, rank := range colourRanks(7, cycle) {
			if rank == 0 {
				first[colour]++
			}
		}
	}
	for _, n := range first {
		require.InDelta(t, 1000, n, 100)
	}
}

func TestSplitGivesEqualShares(t *testing.T) {
	for n := 1; n <= 20; n++ {
		p := split(lp.Tiling{Cols: 16, Rows: 9}, n)
		for i := range n {
			require.InDelta(t, 144/float64(n), len(p.TilesOf(i)), 1.5)
		}
	}
}

func TestABoundaryGetsAJogOnlyWhereExchangeIsCheap(t *testing.T) {
	tiling := lp.Tiling{Cols: 16, Rows: 16}
	for exchange, want := range map[time.Duration]int{0: 109, 20: 112} {
		b := newBalancer(tiling.Tiles(), Options{}.seating(2))
		b.busy, b.exchange, b.open[0] = 100, exchange, make([]time.Duration, tiling.Tiles())
		for tile := range b.open[0] {
			b.open[0][tile] = time.Duration(1000+300*(tile%16/8^1)) * time.Microsecond
		}
		b.open[0][0] += 12 * time.Millisecond
		b.uneven = true
		b.review(1, split(tiling, 2), 2)
		require.Len(t, b.pending.TilesOf(0), want)
	}
}

func TestWorldsThatDisagreeAreAnError(t *testing.T) {
	counting := func(step int) lp.LP {
		n := 0
		return native.New(&native.Model{
			World: lp.World{Width: 1, Height: 1}, Outputs: []string{"n"}, Init: func(*native.Step) {},
			Cycle: func(*native.World) { n += step }, Row: func() []lp.Value { return []lp.Value{lp.Int(n)} },
		}, 1)
	}
	_, err := Run(context.Background(), []lp.LP{counting(1), counting(2)}, Options{Cycles: 5})
	require.ErrorIs(t, err, errDiverged)
}

// An impostor changes what an LP says of itself.
type impostor struct {
	lp.LP
	engine, fingerprint string
}

func (i impostor) Open(ctx context.Context) (lp.Model, error) {
	m, err := i.LP.Open(ctx)
	m.Engine = i.engine
	return m, err
}

func (i impostor) Assign(ctx context.Context, a lp.Assignment) (lp.Start, error) {
	start, err := i.LP.Assign(ctx, a)
	start.Fingerprint = i.fingerprint
	return start, err
}

func TestLPsMustAgreeOnTheirVersionAndTheirInitialWorld(t *testing.T) {
	run := func(impostors ...impostor) error {
		var lps []lp.LP
		for _, i := range impostors {
			i.LP = native.New(&native.Model{World: lp.World{Width: 1, Height: 1}, Init: func(*native.Step) {}, Cycle: func(*native.World) {}}, 1)
			lps = append(lps, i)
		}
		_, err := Run(t.Context(), lps, Options{Cycles: 1})
		return err
	}
	first, twin := impostor{engine: "GAMA 1", fingerprint: "a"}, impostor{engine: "native"}
	require.NoError(t, run(twin, first, first))
	require.ErrorIs(t, run(first, twin, impostor{engine: "GAMA 1", fingerprint: "b"}), errInitDiffers)
	require.ErrorContains(t, run(first, twin, impostor{engine: "GAMA 2"}), "LP 0 runs GAMA 1 and LP 2 runs GAMA 2")
}
