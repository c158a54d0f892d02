package coordinator

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

// The trials from lonelyFrom on have only a few agents that run on undisturbed, so that LPs venture far.
const lonelyFrom, sparseTrials = 60, 80

// newSparseTrial has few agents in a large world, so that the band is often empty.
func newSparseTrial(seed uint64) *trial {
	t := newTrial(seed)
	r, toy := t.random, &t.toy
	t.sync = AOI
	toy.world.Width, toy.world.Height = 30+50*r.Float64(), 15+25*r.Float64()
	toy.cycles, toy.agents = 12+r.IntN(20), 1+r.IntN(6)
	toy.period, toy.hasty, toy.strays = []int{1, 7, 100, 100}[r.IntN(4)], r.IntN(4) > 0, r.IntN(2) == 0
	if r.IntN(5) == 0 {
		toy.huddle, toy.agents = lp.Few+2, 2*(lp.Few+2)
	}
	if len(toy.species) > 1 {
		toy.idle = r.IntN(2) * r.IntN(2)
	}
	silent := r.IntN(3) > 0
	for i := range toy.species {
		may := []lp.Deeds{0, lp.MayMove, lp.MayMove, lp.MayMove, lp.MayCreate, lp.MayMove | lp.MayCreate}[r.IntN(6)]
		if toy.sees[i] != i && r.IntN(2) == 0 {
			may |= lp.MayDisplace
		}
		if r.IntN(2) == 0 {
			may |= lp.MayAlter
		}
		if toy.deeds = append(toy.deeds, may); silent {
			toy.species[i].Lookahead = 0
		}
	}
	light, mute := r.IntN(2) == 0, r.IntN(6) == 0
	if seed >= lonelyFrom {
		light, toy.period, toy.hasty, toy.huddle, toy.agents = true, toy.cycles, true, 0, 1+r.IntN(2)
		for i := range toy.species {
			toy.species[i].Lookahead, toy.deeds[i] = 0, toy.deeds[i]&^lp.MayDisplace|lp.MayMove
		}
	}
	t.edit = func(report *lp.Report) {
		if light {
			report.Busy = time.Microsecond
		}
		if mute && r.IntN(8) == 0 {
			report.Survey = nil
		}
	}
	return t
}

// also has a trial do more with each report.
func (t *trial) also(edit func(*lp.Report)) {
	before := t.edit
	t.edit = func(r *lp.Report) {
		before(r)
		edit(r)
	}
}

// widestGap returns the most turns by which a tile has been granted ahead of a neighbour on another LP.
func widestGap(s *schedule) (turns int) {
	for _, tile := range s.own {
		for i := 0; s.band[tile] && i < len(s.neighbours[tile]); i++ {
			if other := s.neighbours[tile][i]; s.partition.Owner[other] != s.partition.Owner[tile] {
				turns = max(turns, s.granted[tile]-s.done[other])
			}
		}
	}
	return turns
}

func TestSkippedBandsMatchTheSequentialOracle(t *testing.T) {
	// Without skipping, no gap is over 1.
	const wide = 4
	skipped := map[string]int{}
	for seed := range uint64(sparseTrials) {
		trial, gap, cut := newSparseTrial(seed), 0, false
		var schedules []*schedule
		trial.shrink = func(s *schedule) { schedules = append(schedules, s) }
		trial.also(func(r *lp.Report) {
			cut = cut || r.Unrun > 0
			for i := 0; i < len(schedules) && gap < wide && r.Survey != nil; i++ {
				gap = max(gap, widestGap(schedules[i]))
			}
		})
		require.NoError(t, trial.run(), "seed %d", seed)
		toy, stats := trial.toy, trial.stats
		for what, happened := range map[string]bool{
			"births": stats.Born > 0, "displacement": trial.oracle.pushes > 0, "transfers": stats.Transfers > 0, "messages": len(trial.oracle.mail) > 0,
			"a torus": toy.world.Torus, "strays": toy.strays && !toy.world.Torus, "crowds": toy.huddle > 0, "an idle species": toy.idle > 0,
			"a grant cut short": cut, "meetings": toy.period < toy.cycles, "handovers": stats.TilesMoved > 0, "resumes": trial.resumes > 0, "two levels": trial.locals > 1,
		} {
			if skipped[what] += 0; happened && gap >= wide {
				skipped[what]++
			}
		}
	}
	for what, trials := range skipped {
		require.GreaterOrEqual(t, trials, 3, "trials with skipped bands and %s", what)
	}
}

func TestTheOracleCatchesABandThatIsSkippedWrongly(t *testing.T) {
	turns := func(edit func(*lp.Turn)) func(*trial) {
		return func(t *trial) {
			t.also(func(r *lp.Report) {
				for i := 0; r.Plan != nil && i < len(r.Plan.Turns); i++ {
					edit(&r.Plan.Turns[i])
				}
			})
		}
	}
	for name, weaken := range map[string]func(*trial){
		"speeds at 70%": func(t *trial) {
			t.shrink = func(s *schedule) {
				s.outlook.species = slices.Clone(s.outlook.species)
				for i := range s.outlook.species {
					s.outlook.species[i].Speed *= 0.7
				}
			}
		},
		"no seam":              func(t *trial) { t.shrink = func(s *schedule) { s.outlook.tiling.World.Torus = false } },
		"no births":            turns(func(t *lp.Turn) { t.Conduct.May &^= lp.MayCreate }),
		"no displacement":      turns(func(t *lp.Turn) { t.Conduct.May &^= lp.MayDisplace }),
		"no changes to others": turns(func(t *lp.Turn) { t.Conduct.May &^= lp.MayAlter }),
		"little reach":         turns(func(t *lp.Turn) { t.Reach /= 10 }),
		"no agents on their way": func(t *trial) {
			t.tamper = func(p *packet) {
				for i := range p.Charts {
					p.Charts[i].Left = nil
				}
			}
		},
	} {
		caught := false
		for seed := uint64(0); seed < sparseTrials && !caught; seed++ {
			trial := newSparseTrial(seed)
			weaken(trial)
			caught = trial.run() != nil
		}
		require.True(t, caught, name)
	}
}

// A quiet LP is one that gives no survey.
type quiet struct{ lp.LP }

func (q quiet) Report(ctx context.Context) (lp.Report, error) {
	r, err := q.LP.Report(ctx)
	r.Survey = nil
	return r, err
}

// A counting LP counts its surveys.
type counting struct {
	lp.LP
	surveys *int
}

func (c counting) Grant(ctx context.Context, g lp.Grant) error {
	if g.Survey {
		*c.surveys++
	}
	return c.LP.Grant(ctx, g)
}

func TestABandChangesHandsOnlyWhereItMust(t *testing.T) {
	const cycles = 100
	run := func(xs []float64, wrap func(lp.LP) lp.LP) Stats {
		var lps []lp.LP
		for range 2 {
			m := &native.Model{World: lp.World{Width: 64.1, Height: 8.1}}
			ants := native.NewSpecies[toyState](m, lp.Species{Name: "ant", Speed: 0.1, AOI: 0.9})
			m.Init = func(s *native.Step) {
				random := rand.New(rand.NewPCG(1, 0))
				for i := range 40 * len(xs) {
					ants.Create(s, lp.Point{X: xs[i%len(xs)], Y: 8 * random.Float64()}, toyState{})
				}
			}
			m.Cycle = func(w *native.World) { ants.AskOnly(w, lp.MayMove, func(*native.Step, *native.Agent[toyState]) {}) }
			lps = append(lps, wrap(native.New(m, 1)))
		}
		result, err := Run(t.Context(), lps, Options{Cycles: cycles, Fixed: true, Simulate: &Links{Delay: time.Second}})
		require.NoError(t, err)
		return result.Stats
	}
	apart := run([]float64{10, 54}, func(l lp.LP) lp.LP { return l })
	require.Greater(t, apart.Skipped, apart.BandSteps*9/10)
	require.Less(t, apart.RoundTrips, cycles/4)

	unsaid := run([]float64{10, 54}, func(l lp.LP) lp.LP { return quiet{l} })
	require.Zero(t, unsaid.Skipped)
	require.Greater(t, unsaid.RoundTrips, cycles)

	surveys := 0
	crowded := run([]float64{31.5, 32.5}, func(l lp.LP) lp.LP { return counting{l, &surveys} })
	require.Less(t, crowded.Skipped, crowded.BandSteps/20)
	require.LessOrEqual(t, surveys, 2*4, "each LP is tried in the cycles 0, 4, 16 and 64")
}
