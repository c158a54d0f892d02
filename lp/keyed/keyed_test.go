package keyed

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gamapar/gamapar/lp"
)

func draw(seed int64, id lp.ID, cycle, nth int) float64 {
	var r Rand
	r.Seed(Agent(0, id) * Run(seed).Turn(cycle, 1).Key())
	for range nth {
		r.Float()
	}
	return r.Float()
}

// evenness returns the p-value of a chi-square test that pairs fill the unit
// square evenly, which needs both uniformity and independence.
func evenness(pair func(i int) (x, y float64)) float64 {
	const side, n = 16, 100_000
	var counts [side * side]float64
	for i := range n {
		x, y := pair(i)
		counts[int(x*side)*side+int(y*side)]++
	}
	expected, chi2 := float64(n)/(side*side), 0.0
	for _, c := range counts {
		chi2 += (c - expected) * (c - expected) / expected
	}
	return distuv.ChiSquared{K: side*side - 1}.Survival(chi2)
}

func TestFirstDrawsOfNeighbouringKeysAreUniformAndIndependent(t *testing.T) {
	for name, pair := range map[string]func(i int) (float64, float64){
		"ids":                  func(i int) (float64, float64) { return draw(1, lp.ID(2*i), 0, 0), draw(1, lp.ID(2*i+1), 0, 0) },
		"cycles":               func(i int) (float64, float64) { return draw(1, 7, 2*i, 0), draw(1, 7, 2*i+1, 0) },
		"seeds":                func(i int) (float64, float64) { return draw(int64(2*i), 0, 0, 0), draw(int64(2*i+1), 0, 0, 0) },
		"two agents over time": func(i int) (float64, float64) { return draw(1, 0, i, 0), draw(1, 1, i, 0) },
		"two cycles over agents": func(i int) (float64, float64) {
			return draw(1, lp.ID(i), 0, 0), draw(1, lp.ID(i), 1, 0)
		},
		"first and second draw": func(i int) (float64, float64) {
			return draw(1, lp.ID(i), 3, 0), draw(1, lp.ID(i), 3, 1)
		},
	} {
		require.InDelta(t, 0.5, evenness(pair), 0.499, name)
	}
}

func TestUnmixedKeysFailTheSameTest(t *testing.T) {
	p := evenness(func(i int) (float64, float64) {
		var a, b Rand
		a.Seed(float64(2*i + 1))
		b.Seed(float64(2*i + 2))
		return a.Float(), b.Float()
	})
	require.Less(t, p, 1e-6)
}

func TestChildrenHaveDistinctIDsThatFitAFloat(t *testing.T) {
	seen := map[lp.ID]bool{}
	for cycle := range 20 {
		turn := Run(5).Turn(cycle, 1)
		for parent := range lp.ID(1000) {
			for n := range 5 {
				id := turn.Child(n%2, parent, n/2)
				if seen[id] || id < 1<<52 || id >= 1<<53 {
					t.Fatalf("child %d of %d in cycle %d has the id %d", n, parent, cycle, id)
				}
				seen[id] = true
			}
		}
	}
}
