package job

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/scenarios"
)

var natively = Settings{Engine: Native}

func with(t testing.TB, name, settings string) *Job {
	j, err := With(name, settings)
	require.NoError(t, err)
	return j
}

const smallPABS = "N=150 G=1 think_load=3 act_load=3 end_time=12 world_width=400 world_height=120 stride=4 delay_spread=3 "

func TestPABSGivesOneDigestUnderEveryRule(t *testing.T) {
	digests := map[string]bool{}
	for _, settings := range []string{
		"",
		"bounded=false shortest_delay=3 load_distribution=exponential delay_distribution=exponential sensing_probability=0.5",
		"environment=grid interaction_probability=0.5 load_distribution=constant",
		"environment=network sensing_radius=1 interaction_radius=2 degree=4 rewiring=0.1",
	} {
		j := with(t, "pabs", smallPABS+settings)
		want := mustRun(t, j, natively, Run{LPs: 1})
		require.Greater(t, want.Globals[0].Value.Float, 1000.0, "events")
		for _, rule := range coordinator.Syncs() {
			for _, lps := range []int{1, 2, 4, 8} {
				require.Nil(t, compare(want, mustRun(t, j, natively, Run{LPs: lps, Sync: rule})), "%s, %s on %d", settings, rule, lps)
			}
		}
		digests[want.Digest()] = true
	}
	require.Len(t, digests, 4)
}

func TestTheWorkOfPABSFeedsItsResult(t *testing.T) {
	signal := func(g string) lp.Value {
		return mustRun(t, with(t, "pabs", smallPABS+g), natively, Run{LPs: 1}).Agents[0].Values(nil)[1]
	}
	require.NotEqual(t, signal("G=1"), signal("G=2"))
}

// Over a slow link each LP is certain to take steps before the other's events come.
func TestTimeWarpRollsBackAndBTBCancelsNothing(t *testing.T) {
	j := with(t, "pabs", smallPABS)
	want := mustRun(t, j, natively, Run{LPs: 1})
	for _, rule := range coordinator.Syncs() {
		got := mustRun(t, j, natively, Run{LPs: 2, Sync: rule, Simulate: &coordinator.Links{Delay: time.Hour, Jitter: time.Hour}})
		require.Nil(t, compare(want, got))
		require.Greater(t, got.Stats.Stepping, 24*time.Hour, "each of the 12 cycles needs a round trip")
		require.Equal(t, rule == coordinator.TimeWarp, got.Stats.AntiMessages > 0, rule)
		if rule != coordinator.BTB {
			require.Equal(t, rule == coordinator.TimeWarp, got.Stats.Rollbacks > 0, rule)
		}
	}
}

func TestBlueberryUnderTheRulesThatRollBack(t *testing.T) {
	j := smallField(t, 1).WithCycles(120)
	want := mustRun(t, j, natively, Run{LPs: 1})
	for _, rule := range []coordinator.Sync{coordinator.TimeWarp, coordinator.BTB} {
		require.Nil(t, compare(want, mustRun(t, j, natively, Run{LPs: 3, Sync: rule})), rule)
	}
}

func TestPABSInGAMLGivesTheNativeDigest(t *testing.T) {
	for i, settings := range []string{"", "bounded=false load_distribution=exponential shortest_delay=2 interaction_probability=0.5"} {
		j, name := with(t, "pabs", smallPABS+settings), fmt.Sprint("pabs ", i)
		t.Run(name+" on real GAMA", func(t *testing.T) {
			requireDigest(t, name, mustRun(t, j, onSharedGAMA(t, GAMA), Run{LPs: 1}))
			requireDigest(t, name, mustRun(t, j, onSharedGAMA(t, Mixed), Run{LPs: 3, Wrap: restless}))
		})
		requireDigest(t, name, mustRun(t, j, natively, Run{LPs: 3, Wrap: restless}))
	}
}

func TestANativeMessageThatBreaksItsLookaheadIsAnError(t *testing.T) {
	j := with(t, "pabs", smallPABS)
	j.Species = []scenarios.Species{{Name: "thinker", Lookahead: 2}}
	for _, rule := range coordinator.Syncs() {
		_, err := fleetFor(t, j, natively).Run(t.Context(), j, Run{LPs: 2, Sync: rule})
		require.ErrorContains(t, err, `a delay of 1 in cycle 0: species "thinker" has lookahead = 2 and needs lookahead = 1`, rule)
	}
}

func TestPlacementCutsTheTrafficAndKeepsTheDigest(t *testing.T) {
	const crowd = "agents=200 radius=0.15 "
	run := func(settings string, r Run) *coordinator.Result {
		return mustRun(t, with(t, "placement", crowd+settings).WithCycles(40), natively, r)
	}
	fixed := run("", Run{LPs: 2, Fixed: true})
	first := fixed.Stats.CrossBytes[0]
	require.Equal(t, slices.Repeat([]int{first}, 40), fixed.Stats.CrossBytes)
	require.Equal(t, 40*first, fixed.Stats.Messages)
	require.InEpsilon(t, 200*199/2*0.2775*0.2775/2, first, 0.15, "half of the pairs are split")
	for settings, lps := range map[string]int{"": 2, "estimator=mean": 2, "n_max=3 memory=0": 4} {
		placed := run(settings, Run{LPs: lps})
		require.Equal(t, fixed.Digest(), placed.Digest())
		require.Less(t, 2*placed.Stats.CrossBytes[39], placed.Stats.CrossBytes[0], settings)
		for _, l := range placed.Stats.LPs {
			require.Equal(t, 40*200/lps, l.Stepped, "the LPs swap equal numbers")
		}
	}
	require.Equal(t, 2*10, mustRun(t, with(t, "placement", "n_max=1").WithCycles(11), natively, Run{LPs: 2}).Stats.Placed)
	require.Zero(t, run("agent_bytes=100000", Run{LPs: 2}).Stats.Placed, "no move would pay for itself")
}

func TestAuctionsOnWorkers(t *testing.T) {
	j := with(t, "auction", "auctions=10 bidders=100 duration=30 join_probability=0.05").WithCycles(100)
	fixed := mustRun(t, j, natively, Run{LPs: 2, Fixed: true})
	require.Positive(t, fixed.Globals[0].Value.Float, "turnover")
	placed := mustRun(t, j, onWorkers(t, Native, 1), Run{LPs: 2})
	require.Nil(t, compare(fixed, placed))
	require.Less(t, placed.Stats.Messages, fixed.Stats.Messages*3/4)
}

func TestASlowMachineLosesTilesAndThenKeepsItsShare(t *testing.T) {
	j := with(t, "pabs", "N=20 G=0 end_time=300 world_width=600 world_height=300")
	for slowness, share := range map[time.Duration]float64{1: 0.5, 3: 0.25, 6: 1.0 / 7} {
		var shares []float64 // of the slow LP, by cycle
		result := mustRun(t, j, natively, Run{LPs: 2, Wrap: func(i int, l lp.LP) lp.LP {
			return &slowed{LP: l, perTile: func(int) time.Duration { return []time.Duration{1, slowness}[i] * 200 * time.Microsecond }}
		}, Progress: func(p coordinator.Progress) {
			shares = append(shares, float64(len(p.Partition.TilesOf(1)))/float64(p.Partition.Tiles()))
		}})
		require.InDelta(t, share, shares[len(shares)-1], 0.04, slowness)
		require.Len(t, slices.Compact(shares[len(shares)/2:]), 1, "it has settled")
		require.LessOrEqual(t, result.Stats.Handovers, 6)
	}
}

func TestTilesPassBetweenGAMAAndNativeLPs(t *testing.T) {
	j := smallField(t, 1).WithCycles(60)
	got := mustRun(t, j, onSharedGAMA(t, Mixed), Run{LPs: 3, Wrap: restless})
	require.Nil(t, compare(mustRun(t, j, natively, Run{LPs: 1}), got))
	require.Greater(t, got.Stats.Handovers, 1)
}

// The larger flock is one whose tiles the engine copies into blocks.
func TestFlockingGivesOneDigestAndFlocks(t *testing.T) {
	for settings, cycles := range map[string]int{"": 100, "birds=400 side=150 visual_distance=15": 30, "birds=20000 side=1000": 3} {
		j := with(t, "flocking", settings).WithCycles(cycles)
		alone := mustRun(t, j, natively, Run{LPs: 1})
		for _, r := range []Run{{LPs: 2}, {LPs: 5, Wrap: restless}, {LPs: 2, Sync: coordinator.BTB}} {
			require.Nil(t, compare(alone, mustRun(t, j, natively, r)), settings)
		}
		if settings == "" {
			const scattered = 199 * math.Pi * 5 * 5 / (100 * 100) // the neighbours of a bird in no flock
			require.Greater(t, alone.Globals[0].Value.Float/(200*100), 1.5*scattered)
		}
	}
}
