package thrift

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
)

// A machine makes up the times of a run, in ms.
type machine struct {
	first, most, cycles int
	work                func(cycle int) float64 // of all agents, on one warm LP
	grant, world        float64
	crowding            float64 // 1.35 if 0
	lump                float64 // the share of the work that no LPs can divide
}

const setup = 4 * time.Second

// run returns the numbers of LPs that it had, and its seconds. With no rule it keeps the first.
func (m machine) run(rule *Rule, seed uint64) (counts []int, seconds float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	var t Times
	start := func(lps, cycle int) {
		if t, counts = (Times{Cycles: cycle}), append(counts, lps); rule != nil {
			rule.Cycles = m.cycles
			rule.Start(lps, m.most, cycle, setup)
		}
	}
	start(m.first, 0)
	for cycle := range m.cycles {
		lps := counts[len(counts)-1]
		n, slow := float64(lps), (1+9*math.Exp(-seconds/2))*(0.7+0.6*random.Float64()) // Java warms up
		ms := func(x float64) time.Duration { return time.Duration(x * slow * float64(time.Millisecond)) }
		stepping, grants, coordinating := m.work(cycle), 2.0, 0.0
		if lps > 1 {
			stepping, grants, coordinating = stepping*max(1.35, m.crowding), 8, 8*n*m.grant/10
		}
		wall := ms(max(stepping/n, m.lump*stepping) + m.world + 1.5*grants*m.grant + coordinating)
		t = t.plus(1, Times{
			Cycles: 1, Wall: wall, Coordinating: ms(coordinating), Busy: ms(stepping + n*(m.world+grants*m.grant)),
			Stepping: ms(stepping), World: ms(n * m.world), Grants: int(n * grants), Stepped: int(100 * m.work(cycle)), Turns: 1,
		})
		if seconds += wall.Seconds(); rule == nil {
			continue
		}
		if next, _ := rule.Note(t); next > 0 {
			seconds += (setup + t.World/time.Duration(lps)).Seconds()
			start(next, cycle+1)
		}
	}
	return counts, seconds
}

func steady(ms float64) func(int) float64 { return func(int) float64 { return ms } }

func TestTheNumberOfLPsFollowsTheTimes(t *testing.T) {
	phases := func(length int, ms ...float64) func(int) float64 {
		return func(cycle int) float64 { return ms[cycle/length%len(ms)] }
	}
	for name, c := range map[string]struct {
		machine
		want []int
	}{
		"a light model stays on one":      {machine{first: 1, most: 2, cycles: 20000, work: steady(5), grant: 1}, []int{1}},
		"a heavy model keeps all":         {machine{first: 2, most: 2, cycles: 1000, work: steady(300), grant: 1}, []int{2}},
		"and on many cores":               {machine{first: 16, most: 16, cycles: 1000, work: steady(3000), grant: 1}, []int{16}},
		"many idle agents go to one":      {machine{first: 2, most: 2, cycles: 10000, work: steady(5), grant: 1}, []int{2, 1}},
		"but not just before the end":     {machine{first: 2, most: 2, cycles: 500, work: steady(5), grant: 1}, []int{2}},
		"a few slow agents get all":       {machine{first: 1, most: 4, cycles: 1000, work: steady(300), grant: 1}, []int{1, 4}},
		"cheaper grants let less pay":     {machine{first: 1, most: 2, cycles: 50000, work: steady(5), grant: 0.02}, []int{1, 2}},
		"the world's step is not shared":  {machine{first: 1, most: 2, cycles: 1000, work: steady(30), world: 200, grant: 1}, []int{1}},
		"a coordinator that is too busy":  {machine{first: 64, most: 64, cycles: 5000, work: steady(300), grant: 1}, []int{64, 32}},
		"a model that grows":              {machine{first: 1, most: 2, cycles: 3000, work: phases(1500, 3, 300), grant: 1}, []int{1, 2}},
		"a model that dies down":          {machine{first: 2, most: 2, cycles: 9000, work: phases(1000, 100, 3, 3, 3, 3, 3, 3, 3, 3), grant: 1}, []int{2, 1}},
		"short nights do not count":       {machine{first: 2, most: 2, cycles: 4000, work: phases(100, 1, 200), grant: 1}, []int{2}},
		"a wrong guess is taken back":     {machine{first: 1, most: 2, cycles: 3000, work: steady(300), grant: 1, lump: 1}, []int{1, 2, 1}},
		"a guess that did no harm stands": {machine{first: 1, most: 2, cycles: 3000, work: steady(300), grant: 1, crowding: 1.8}, []int{1, 2}},
	} {
		for seed := range uint64(5) {
			counts, _ := c.run(new(Rule), seed)
			require.Equal(t, c.want, counts, "%s, seed %d", name, seed)
		}
	}
}

func TestALongRunComesCloseToTheBetterNumberAndDoesNotFlap(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 1))
		work := math.Pow(1000, random.Float64())
		m := machine{
			most: 2, work: steady(work), grant: work * math.Pow(0.001, random.Float64()),
			crowding: 1.35 + 0.15*random.Float64(), lump: random.Float64(),
		}
		m.cycles, m.first = int(min(20000, 1e6/work)), 1
		_, one := m.run(nil, seed)
		m.first = 2
		_, two := m.run(nil, seed)
		m.first = 1 + random.IntN(2)
		counts, took := m.run(new(Rule), seed)
		require.LessOrEqual(t, len(counts), 4, "seed %d: after the first guess, each number is measured once", seed)
		require.Less(t, took, 1.15*min(one, two)+6*setup.Seconds(), "seed %d had %v", seed, counts)
	}
}

func TestTheFirstNumberFollowsTheWorld(t *testing.T) {
	for tiling, want := range map[lp.Tiling][2]int{
		{Cols: 1, Rows: 1}: {1, 1}, {Cols: 2, Rows: 2}: {1, 1}, {Cols: 3, Rows: 3}: {1, 2}, {Cols: 16, Rows: 1}: {2, 8}, {Cols: 16, Rows: 16}: {4, 64},
	} {
		first, why := ForTiles(tiling, 4)
		require.Equal(t, want, [2]int{first, Most(tiling)})
		require.Equal(t, first < 4, why != "")
	}
	for agents, want := range map[int]int{0: 1, 300: 1, 1500: 3, 100000: 4} {
		first, why := ForAgents(agents, 4)
		require.Equal(t, want, first)
		require.Equal(t, first < 4, why != "")
	}
}
