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
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/coordinator/internal/network"
	"github.com/gamapar/gamapar/coordinator/internal/optimistic"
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
	// deaf makes every LP claim that it will send no more messages.
	deaf bool
	// tamper, if set, alters each packet on its way.
	tamper func(*packet)
	// edit, if set, sees each report first, and may alter it.
	edit func(*lp.Report)

	core   *core
	stats  Stats
	past   Stats // what a checkpoint does not keep
	lps    []lp.LP
	oracle *oracle
	broken error // the first step that the oracle forbids
	states map[State]bool
	// These count the local cores, and the checkpoints that the trial went on from.
	locals, resumes int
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
	defer t.closeLPs()
	result, err := t.openLPs(ctx)
	if err != nil {
		return err
	}
	scaled := lp.Model{World: result.Model.World}
	for _, s := range result.Model.Species {
		scaled.Species = append(scaled.Species, lp.Species{Speed: s.Speed * t.declared, AOI: s.AOI * t.declared})
	}
	result.Tiling = cut(scaled, 1)
	partition := t.randomPartition(result.Tiling)
	t.oracle = runOracle(t.toy, partition.Tiling)
	start, err := assign(ctx, t.lps, partition, Options{Cycles: t.toy.cycles})
	if err != nil {
		return err
	}
	step := t.safely
	if t.sync.Optimistic() {
		step = t.optimistically
	}
	if err := step(ctx, result, start); t.broken != nil || err != nil {
		return cmp.Or(t.broken, err)
	}

	states, err := onAll(ctx, t.lps, func(ctx context.Context, i int) (lp.State, error) { return t.lps[i].Collect(ctx) })
	if err != nil {
		return err
	}
	t.stats = result.Stats
	if err := result.merge(states, start.population); err != nil {
		return err
	}
	return t.oracle.compare(result)
}

// openLPs replaces the LPs with any number of new ones.
func (t *trial) openLPs(ctx context.Context) (*Result, error) {
	t.closeLPs()
	t.lps = make([]lp.LP, 1+t.random.IntN(7))
	for i := range t.lps {
		t.lps[i] = native.New(t.toy.native(func(id lp.ID, turn int) {
			if !t.sync.Optimistic() {
				t.broken = cmp.Or(t.broken, t.oracle.checkPairs(id, turn))
			}
		}), t.toy.seed)
	}
	return open(ctx, t.lps)
}

func (t *trial) closeLPs() {
	for _, l := range t.lps {
		_ = l.Close()
	}
}

// safely runs the cores. At half of their checkpoints, other LPs on other PCs go on.
func (t *trial) safely(ctx context.Context, result *Result, start beginning) (err error) {
	o := Options{Seed: t.toy.seed, Cycles: t.toy.cycles, Sync: t.sync}
	for err == nil {
		if t.core = newCore(result.Model, start, len(t.lps), o); o.Resume != nil {
			if err := t.core.restore(ctx, t.lps, o.Resume); err != nil {
				return err
			}
		}
		if o.Resume, err = t.untilStopped(ctx, result, start); o.Resume == nil {
			break
		}
		t.resumes++
		if _, err = t.openLPs(ctx); err == nil {
			start, err = assign(ctx, t.lps, t.randomPartition(start.partition.Tiling), o)
		}
	}
	return err
}

// untilStopped now and then has the main core halt, or hand over to a random partition.
func (t *trial) untilStopped(ctx context.Context, result *Result, start beginning) (*Checkpoint, error) {
	cp, err := t.inRoom(ctx, result, conservative{t.core, func() {
		t.core.halting = t.core.halting || t.random.IntN(200) == 0
		if b := t.core.balancer; b != nil && t.random.IntN(150) == 0 {
			next := t.randomPartition(start.partition.Tiling)
			b.pending = &next
		}
		if t.random.IntN(50) == 0 {
			census := t.core.census()
			for state := range InTransfer + 1 {
				t.states[state] = t.states[state] || census.Count(state) > 0
			}
		}
	}}, func(r *lp.Report) {
		// No real time may reach the core, or the seed would not replay the trial.
		r.Busy = sliceTime / 1000 << t.random.IntN(12)
		r.Stepping = r.Busy * time.Duration(t.seed%3) / 2
		clear(r.Loads)
		if t.edit != nil {
			t.edit(r)
		}
		if t.deaf {
			r.Output = &lp.OutputTimes{First: lp.Never, Second: lp.Never, Holder: -1}
		}
	})
	t.past.TilesMoved, t.past.Lead = t.past.TilesMoved+t.core.stats.TilesMoved, max(t.past.Lead, t.core.stats.Lead)
	result.Stats = t.core.stats
	result.Stats.TilesMoved, result.Stats.Lead = t.past.TilesMoved, t.past.Lead
	return cp, err
}

func (t *trial) optimistically(ctx context.Context, result *Result, start beginning) error {
	var lps []lp.Reversible
	for _, l := range t.lps {
		lps = append(lps, l.(lp.Reversible))
	}
	run := result.newOptimistic(lps, start.partition, Options{Seed: t.toy.seed, Sync: t.sync})
	err := interleave(ctx, t.random, run.Hub, run.Nodes, func(*optimistic.Up) {})
	result.endOptimistic(run)
	return err
}

func (t *trial) randomPartition(tiling lp.Tiling) lp.Partition {
	cost := make([]float64, tiling.Tiles())
	for tile := range cost {
		cost[tile] = t.random.ExpFloat64()
	}
	partition := splitBy(tiling, len(t.lps), cost, false)
	if t.random.IntN(3) == 0 {
		for tile := range partition.Owner {
			partition.Owner[tile] = t.random.IntN(len(t.lps))
		}
	}
	return partition
}

// interleave delays packets at random, each link in order. Each node has a pace of
// its own, so some fall far behind.
func interleave[Down, Up any](ctx context.Context, random *rand.Rand, hub network.Hub[Down, Up], nodes []network.Node[Down, Up], adjust func(*Up)) error {
	n := len(nodes)
	down, up, pace, idle := make([][]Down, n), make([][]Up, n), make([]float64, n), make([]bool, n)
	for i := range pace {
		pace[i] = []float64{1, 0.5, 0.03}[random.IntN(3)]
	}
	// advance lets one thing happen on a link, and reports whether the hub heard of it.
	advance := func(i int) (bool, error) {
		switch what := random.IntN(3); {
		case random.Float64() > pace[i]:
		case what == 0 && len(down[i]) > 0:
			nodes[i].Receive(down[i][0])
			down[i], idle[i] = down[i][1:], false
		case what == 1 && !idle[i]:
			packet, err := nodes[i].Work(ctx)
			if idle[i] = packet == nil; packet != nil {
				adjust(packet)
				up[i] = append(up[i], *packet)
			}
			return false, err
		case what == 2 && len(up[i]) > 0:
			packet := up[i][0]
			up[i] = up[i][1:]
			return true, hub.Receive(i, packet)
		}
		return false, nil
	}
	for {
		packets, over, err := hub.Dispatch()
		for _, p := range packets {
			down[p.To] = append(down[p.To], p.Body)
		}
		for heard := false; !heard && !over && err == nil; {
			if !slices.Contains(idle, false) && allEmpty(down) && allEmpty(up) {
				return errors.New("deadlock")
			}
			heard, err = advance(random.IntN(n))
		}
		if over || err != nil {
			return err
		}
	}
}

func allEmpty[T any](links [][]T) bool {
	return !slices.ContainsFunc(links, func(link []T) bool { return len(link) > 0 })
}

func TestRandomRunsMatchTheSequentialOracle(t *testing.T) {
	var total Stats
	var locals, resumes int
	states := map[State]bool{}
	for seed := range uint64(120) {
		trial := newTrial(seed)
		require.NoError(t, trial.run(), "seed %d", seed)
		stats := trial.stats
		if trial.sync == Lockstep {
			require.Zero(t, stats.Lead, "seed %d", seed)
		}
		total.Transfers += stats.Transfers
		total.Messages += stats.Messages
		total.TilesMoved += stats.TilesMoved
		locals, resumes = locals+trial.locals, resumes+trial.resumes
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
	require.Greater(t, min(total.Transfers, total.Born, total.Died, total.Messages, total.TilesMoved), 1000)
	require.Greater(t, min(locals, resumes), 50)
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
		for seed := uint64(0); seed < 20 && caught < 5; seed++ {
			trial := newTrial(seed)
			weaken(trial)
			if errors.Is(trial.run(), errUnsafe) {
				caught++
			}
		}
		require.GreaterOrEqual(t, caught, 5, name)
	}
}

func TestTheOracleCatchesAGrantThatIgnoresMessages(t *testing.T) {
	caught := 0
	for seed := uint64(0); seed < 20 && caught < 5; seed++ {
		trial := newTrial(seed)
		trial.deaf, trial.sync, trial.toy.period = true, AOI, trial.toy.cycles
		trial.toy.species[0].Lookahead, trial.toy.species[trial.toy.sees[0]].Receives = 1, true
		if trial.run() != nil {
			caught++
		}
	}
	require.GreaterOrEqual(t, caught, 5)
}

func TestOptimisticRunsMatchTheSequentialOracle(t *testing.T) {
	for _, rule := range []Sync{TimeWarp, BTB} {
		var total Stats
		for seed := range uint64(50) {
			trial := newTrial(seed)
			trial.sync = rule
			require.NoError(t, trial.run(), "%s, seed %d", rule, seed)
			total.Rollbacks += trial.stats.Rollbacks
			total.AntiMessages += trial.stats.AntiMessages
			total.Transfers += trial.stats.Transfers
		}
		require.Greater(t, min(total.Rollbacks, total.Transfers), 500, rule)
		require.Equal(t, rule == TimeWarp, total.AntiMessages > 0, "only Time Warp sends what it may have to cancel")
	}
}
