package job

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/thrift"
	"github.com/gamapar/gamapar/lp"
)

// A script asks for a number of LPs at each of some cycles.
type script struct {
	at     map[int]int
	counts []int
}

func (s *script) Start(lps, _, _ int, _ time.Duration) { s.counts = append(s.counts, lps) }

func (s *script) Note(t thrift.Times) (int, string) {
	for cycle, lps := range s.at {
		if t.Cycles >= cycle {
			delete(s.at, cycle)
			return lps, "the script says so"
		}
	}
	return 0, ""
}

// A tallied LP counts its calls, and claims a number of agents.
type tallied struct {
	lp.LP
	everyone            int
	opens, inits, stays *atomic.Int32
}

func (c tallied) Open(ctx context.Context) (lp.Model, error) {
	c.opens.Add(1)
	c.stays.Add(1)
	return c.LP.Open(ctx)
}

func (c tallied) Assign(ctx context.Context, a lp.Assignment) (lp.Start, error) {
	c.inits.Add(1)
	start, err := c.LP.Assign(ctx, a)
	start.Everyone = c.everyone
	return start, err
}

func (c tallied) Close() error {
	c.stays.Add(-1)
	return c.LP.Close()
}

func TestARunChangesItsNumberOfLPsAndKeepsItsResult(t *testing.T) {
	onBothEngines(t, func(t *testing.T, s Settings) {
		j := smallField(t, 1).WithCycles(240)
		j.Set("field_width", lp.Int(31))
		want := mustRun(t, j, natively, Run{LPs: 1})
		edited := func() error { return errors.New("the model has changed") }
		for name, c := range map[string]struct {
			everyone     int
			at           map[int]int
			unchanged    func() error
			counts       []int
			opens, inits int32
			reason       string
		}{
			"many agents":     {9000, nil, nil, []int{2}, 2, 2, "two cores"},
			"few agents":      {300, nil, nil, []int{1}, 2, 2, "300 agents are too few"},
			"there and back":  {300, map[int]int{50: 2, 150: 1}, nil, []int{1, 2, 1}, 5, 5, "the script"},
			"an edited model": {9000, map[int]int{50: 1}, edited, []int{2}, 2, 2, "two cores"},
		} {
			var opens, inits, stays atomic.Int32
			var stepping time.Duration // of the last part
			r := Run{
				Unchanged: c.unchanged, Progress: func(p coordinator.Progress) { stepping = p.Stats.Stepping },
				Wrap: func(_ int, l lp.LP) lp.LP { return tallied{l, c.everyone, &opens, &inits, &stays} },
			}
			fleet, rule := fleetFor(t, j, s), &script{at: c.at}
			got, err := fleet.thriftily(t.Context(), j, r, false, rule, allowance{2, 2, "two cores"})
			require.NoError(t, err, name)
			require.Equal(t, want.Digest(), got.Digest(), name)
			require.Equal(t, want.Series, got.Series, name)
			require.Equal(t, c.counts, rule.counts, name)
			require.Equal(t, []int32{c.opens, c.inits, 0}, []int32{opens.Load(), inits.Load(), stays.Load()}, name)
			require.Contains(t, fleet.Choice.Reason, c.reason, name)
			require.Zero(t, got.Stats.ResumedAt, name)
			require.Equal(t, len(c.counts) > 1, fleet.Choice.Cycle >= 150 && fleet.Choice.Stepping > 0, name)
			require.GreaterOrEqual(t, got.Stats.Stepping, fleet.Choice.Stepping+stepping, name)
		}
	})
}

func TestARunThatStartsBelowItsMostLoadsOnlyThoseLPsAndCanGrow(t *testing.T) {
	j := smallField(t, 1).WithCycles(240)
	j.Set("field_width", lp.Int(31))
	var opens, inits, stays atomic.Int32
	rule := &script{at: map[int]int{50: 2}}
	got, err := fleetFor(t, j, natively).thriftily(t.Context(), j, Run{
		Wrap: func(_ int, l lp.LP) lp.LP { return tallied{l, 9000, &opens, &inits, &stays} },
	}, false, rule, allowance{1, 2, "a core is spared"})
	require.NoError(t, err)
	require.Equal(t, mustRun(t, j, natively, Run{LPs: 1}).Digest(), got.Digest())
	require.Equal(t, []int{1, 2}, rule.counts)
	require.Equal(t, []int32{3, 3, 0}, []int32{opens.Load(), inits.Load(), stays.Load()})
}

// A fickle LP has a world of its own.
type fickle struct {
	lp.LP
	world int
}

func (f fickle) Assign(ctx context.Context, a lp.Assignment) (lp.Start, error) {
	start, err := f.LP.Assign(ctx, a)
	if start.Everyone = 10; a.LPs > 1 || a.Compare {
		start.Fingerprint = fmt.Sprint(f.world)
	}
	return start, err
}

func TestAnInitThatVariesIsFoundOutEvenIfOneLPIsKept(t *testing.T) {
	j := smallField(t, 1).WithCycles(5)
	j.Set("field_width", lp.Int(31))
	_, err := fleetFor(t, j, natively).thriftily(t.Context(), j, Run{Wrap: func(i int, l lp.LP) lp.LP { return fickle{l, i} }}, false, new(script), allowance{2, 2, "two cores"})
	require.ErrorIs(t, err, errInitVaries)
}

func TestLPsThatTheTilesLeaveNoWorkForRunNoInit(t *testing.T) {
	j := smallField(t, 1).WithCycles(5)
	j.Set("field_width", lp.Int(13))
	j.Set("field_height", lp.Int(7))
	var opens, inits, stays atomic.Int32
	fleet := fleetFor(t, j, natively)
	got, err := fleet.thriftily(t.Context(), j, Run{
		Wrap: func(_ int, l lp.LP) lp.LP { return tallied{l, 9000, &opens, &inits, &stays} },
	}, false, new(script), allowance{4, 4, "four cores"})
	require.NoError(t, err)
	require.Len(t, got.Engines, 1)
	require.Equal(t, []int32{1, 0}, []int32{inits.Load(), stays.Load()})
	require.Contains(t, fleet.Choice.Reason, "the agents' reach leaves only")
}
