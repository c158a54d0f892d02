package coordinator

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
)

// A stepper holds a run every few cycles, and peeks all the time.
type stepper struct {
	t                *testing.T
	peek             *lp.Peek
	until, every     int
	heldAt           []int
	steers, glimpses int
}

func (s *stepper) Steer(int) Wish {
	wish := Wish{Hold: true, Until: s.until, View: true}
	if s.steers++; s.steers%7 == 0 {
		wish.Peek = s.peek
	}
	return wish
}

func (s *stepper) See(p Progress) {
	if p.Held && len(p.Series) >= s.until {
		require.Equal(s.t, slices.Repeat([]int{s.until}, p.LPs), p.Clocks())
		s.heldAt, s.until = append(s.heldAt, len(p.Series)), s.until+s.every
	}
}

func (s *stepper) Glimpse(byLP []lp.Sample) {
	for _, sample := range byLP {
		for _, species := range sample.Species {
			require.Len(s.t, species.At, (species.Count+s.peek.Stride(species.Count)-1)/s.peek.Stride(species.Count))
			require.LessOrEqual(s.t, len(species.At), s.peek.Most)
			s.glimpses += len(species.At)
		}
	}
}

func TestAWatcherHoldsARunAtExactCyclesAndChangesNothing(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 2))
		toy := randomToy(random)
		watcher := &stepper{t: t, every: 1 + random.IntN(4), peek: &lp.Peek{Most: 9, Attributes: slices.Repeat([][]int{{1}}, len(toy.species))}}
		result, err := toy.runAnywhere(t.Context(), random, Options{Watcher: watcher})
		require.NoError(t, err, "seed %d", seed)
		require.NoError(t, runOracle(toy, result.Tiling).compare(result), "seed %d", seed)
		var want []int
		for cycle := 0; cycle < toy.cycles; cycle += watcher.every {
			want = append(want, cycle)
		}
		require.Equal(t, want, watcher.heldAt, "seed %d", seed)
		require.Positive(t, watcher.glimpses)
	}
}
