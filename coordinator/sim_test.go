package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

// A trial is a random model, partition and order of messages, all from one seed.
type trial struct {
	seed   uint64
	random *rand.Rand
	toy    toy
	sync   Sync
	// shrink, if set, weakens the safe-agent filter.
	shrink func(*schedule)
	// declared scales the reach that the tiles are cut for.
	declared float64

	core   *core
	lps    []lp.LP
	oracle *oracle
	states map[State]bool
}

func newTrial(seed uint64) *trial {
	random := rand.New(rand.NewPCG(seed, 0))
	t := &trial{seed: seed, random: random, toy: randomToy(random), sync: AOI, declared: 1, states: map[State]bool{}}
	if random.IntN(5) == 0 {
		t.sync = Lockstep
	}
	return t
}

// run returns the first thing that goes wrong.
func (t *trial) run() error {
	ctx := context.Background()
	t.lps = make([]lp.LP, 1+t.random.IntN(7))
	var broken error
	for i := range t.lps {
		t.lps[i] = native.New(t.toy.native(func(id lp.ID, turn int) {
			broken = cmp.Or(broken, t.oracle.checkPairs(id, turn))
		}), t.toy.seed)
		defer t.lps[i].Close()
	}
	result, err := open(ctx, t.lps)
	if err != nil {
		return err
	}
	scaled := lp.Model{World: result.Model.World}
	for _, s := range result.Model.Species {
		scaled.Species = append(scaled.Species, lp.Species{Speed: s.Speed * t.declared, AOI: s.AOI * t.declared})
	}
	partition := split(cut(scaled), len(t.lps))
	if t.random.IntN(3) == 0 {
		for tile := range partition.Owner {
			partition.Owner[tile] = t.random.IntN(len(t.lps))
		}
	}
	t.oracle = runOracle(t.toy, partition.Tiling)
	initial, err := assign(ctx, t.lps, partition, t.toy.cycles)
	if err != nil {
		return err
	}
	t.core = newCore(result.Model, partition, len(t.lps), Options{Seed: t.toy.seed, Sync: t.sync})
	if t.shrink != nil {
		t.shrink(t.core.schedule)
	}
	if err := t.interleave(ctx); broken != nil || err != nil {
		return cmp.Or(broken, err)
	}

	states, err := onAll(ctx, t.lps, func(ctx context.Context, i int) (lp.State, error) { return t.lps[i].Collect(ctx) })
	if err != nil {
		return err
	}
	result.Stats = t.core.stats
	if err := result.merge(states, initial); err != nil {
		return err
	}
	return t.oracle.compare(result)
}

// interleave delays grants and reports at random, each link in order. Each LP
// has a pace of its own, so some fall far behind.
func (t *trial) interleave(ctx context.Context) error {
	granted, reports := make([]int, len(t.lps)), make([][]lp.Report, len(t.lps))
	pace := make([]float64, len(t.lps))
	for i := range pace {
		pace[i] = []float64{1, 0.5, 0.03}[t.random.IntN(3)]
	}
	for {
		for _, a := range t.core.grants() {
			granted[a.to]++
			if err := t.lps[a.to].Grant(ctx, a.grant); err != nil {
				return err
			}
		}
		if t.core.over() {
			return nil
		}
		if t.core.idle() {
			return errors.New("deadlock")
		}
		if t.random.IntN(200) == 0 {
			census := t.core.census()
			for state := range InTransfer + 1 {
				t.states[state] = t.states[state] || census.Count(state) > 0
			}
		}
		switch i := t.random.IntN(len(t.lps)); {
		case t.random.Float64() > pace[i]:
		case granted[i] > 0 && t.random.IntN(2) == 0:
			granted[i]--
			report, err := t.lps[i].Report(ctx)
			if err != nil {
				return err
			}
			report.Busy = sliceTime / 1000 << t.random.IntN(12)
			reports[i] = append(reports[i], report)
		case len(reports[i]) > 0:
			if err := t.core.report(i, reports[i][0]); err != nil {
				return err
			}
			reports[i] = reports[i][1:]
		}
	}
}

func TestRandomRunsMatchTheSequentialOracle(t *testing.T) {
	var total Stats
	states := map[State]bool{}
	for seed := range uint64(120) {
		trial := newTrial(seed)
		require.NoError(t, trial.run(), "seed %d", seed)
		stats := trial.core.stats
		if trial.sync == Lockstep {
			require.Zero(t, stats.Lead, "seed %d", seed)
		}
		total.Transfers += stats.Transfers
		total.Born += stats.Born
		total.Died += stats.Died
		total.Lead = max(total.Lead, stats.Lead)
		for state, seen := range trial.states {
			if seen {
				states[state] = true
			}
		}
	}
	// The trials prove little unless all of this happened in them.
	require.Greater(t, min(total.Transfers, total.Born, total.Died), 1000)
	require.GreaterOrEqual(t, total.Lead, 2)
	require.Equal(t, "[created active suspended waiting deleted in transfer]", fmt.Sprintf("%v", slices.Sorted(maps.Keys(states))))
}

func TestTheOracleCatchesAShrunkSafetyRadius(t *testing.T) {
	for name, weaken := range map[string]func(*trial){
		"tiles cut for 70% of the reach": func(t *trial) { t.declared = 0.7 },
		"diagonal neighbours ignored": func(t *trial) {
			t.shrink = func(s *schedule) {
				for tile := range s.neighbours {
					s.neighbours[tile] = slices.DeleteFunc(s.neighbours[tile], func(other lp.Tile) bool {
						return s.colour[tile]^s.colour[other] == 3
					})
				}
			}
		},
	} {
		caught := 0
		for seed := range uint64(20) {
			trial := newTrial(seed)
			weaken(trial)
			if errors.Is(trial.run(), errUnsafe) {
				caught++
			}
		}
		require.GreaterOrEqual(t, caught, 5, name)
	}
}
