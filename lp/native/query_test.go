package native_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

// Queries are checked against a scan of everybody. The larger crowd is one that gets gathered.
func TestQueriesFindExactlyThoseWithinTheRadius(t *testing.T) {
	type dot struct {
		N int `attr:"n"`
	}
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 0))
		world := lp.World{Width: 3 + 20*random.Float64(), Height: 3 + 20*random.Float64(), Torus: seed%2 == 0}
		speed, aoi, crowd := float64(seed/2%2), 0.5+2*random.Float64(), 150
		if seed < 4 {
			crowd = 9000
		}
		m := &native.Model{World: world}
		dots := native.NewSpecies[dot](m, lp.Species{Name: "dot", Speed: speed, AOI: aoi})
		var places []lp.Point
		m.Init = func(s *native.Step) {
			for range crowd {
				places = append(places, lp.Point{X: s.Rand.Between(0, world.Width), Y: s.Rand.Between(0, world.Height)})
				dots.Create(s, places[len(places)-1], dot{})
			}
		}
		checked := 0
		m.Cycle = func(w *native.World) {
			dots.Ask(w, func(s *native.Step, a *native.Agent[dot]) {
				if radius := aoi * []float64{1, 0.4}[a.ID()%2]; a.ID() < 150 {
					var want []lp.ID
					for id, at := range places {
						if lp.ID(id) != a.ID() && world.Distance(at, a.At()) <= radius {
							want = append(want, lp.ID(id))
						}
					}
					require.Equal(t, fmt.Sprint(want), sortedIDs(dots.Near(s, radius)), seed)
					require.Equal(t, fmt.Sprint(want), sortedIDs(dots.Around(s, radius)), seed)
					checked++
				}
				s.MoveTo(lp.Point{X: a.At().X + speed*s.Rand.Between(-0.7, 0.7), Y: a.At().Y + speed*s.Rand.Between(-0.7, 0.7)})
				places[a.ID()] = a.At()
			})
		}
		runAlone(t, m, 3)
		require.Equal(t, 3*150, checked)
	}
}

func sortedIDs[T any](agents []*native.Agent[T]) string {
	var ids []lp.ID
	for _, a := range agents {
		ids = append(ids, a.ID())
	}
	slices.Sort(ids)
	return fmt.Sprint(ids)
}

// runAlone grants every turn of a world that is one tile.
func runAlone(t *testing.T, m *native.Model, cycles int) {
	engine := native.New(m, 1)
	defer engine.Close()
	_, err := engine.Assign(t.Context(), lp.Assignment{Partition: lp.Partition{Tiling: lp.Tiling{World: m.World, Cols: 1, Rows: 1}, Owner: []int{0}}, LPs: 1, Cycles: cycles})
	require.NoError(t, err)
	grants := []lp.Grant{{Plan: cycles}}
	for turn := range cycles {
		grants = append(grants, lp.Grant{Steps: []lp.Step{{Turn: turn, Tiles: []lp.Tile{0}}}})
	}
	for _, g := range grants {
		require.NoError(t, engine.Grant(t.Context(), g))
		_, err := engine.Report(t.Context())
		require.NoError(t, err)
	}
}
