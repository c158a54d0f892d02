package native

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
)

func TestAStepFailsAtADeedThatItsTurnLacks(t *testing.T) {
	type state struct {
		N int `attr:"n"`
	}
	const all = lp.MayMove | lp.MayCreate | lp.MayDisplace | lp.MayAlter
	here, there := lp.Point{X: 5, Y: 5}, lp.Point{X: 5.5, Y: 5}
	for what, deed := range map[string]struct {
		needs lp.Deeds
		do    func(*Step, *Species[state], *Agent[state])
	}{
		"move":                {lp.MayMove, func(s *Step, _ *Species[state], _ *Agent[state]) { s.MoveTo(there) }},
		"create agents":       {lp.MayCreate, func(s *Step, seeds *Species[state], _ *Agent[state]) { seeds.Create(s, there, state{}) }},
		"displace agents":     {lp.MayDisplace, func(s *Step, _ *Species[state], seed *Agent[state]) { seed.Displace(s, there) }},
		"change other agents": {lp.MayAlter, func(s *Step, _ *Species[state], seed *Agent[state]) { seed.Write(s).N++ }},
		"kill other agents":   {lp.MayAlter, func(s *Step, _ *Species[state], seed *Agent[state]) { seed.Die(s) }},
	} {
		run := func(may lp.Deeds) error {
			m := &Model{World: lp.World{Width: 10, Height: 10}, Displaces: true}
			ants, seeds := NewSpecies[state](m, lp.Species{Name: "ant", Speed: 1, AOI: 1}), NewSpecies[state](m, lp.Species{Name: "seed"})
			m.Init = func(s *Step) {
				ants.Create(s, here, state{})
				seeds.Create(s, here, state{})
			}
			m.Cycle = func(w *World) {
				ants.AskOnly(w, may, func(s *Step, a *Agent[state]) {
					a.Write(s).N++
					deed.do(s, seeds, seeds.Around(s, 1)[0])
				})
			}
			l := New(m, 1)
			defer l.Close()
			p := lp.Partition{Tiling: lp.Tiling{World: m.World, Cols: 1, Rows: 1}, Owner: []int{0}}
			_, err := l.Assign(t.Context(), lp.Assignment{Partition: p, LPs: 1, Cycles: 1})
			for _, g := range []lp.Grant{{Plan: 1}, {Steps: []lp.Step{{Tiles: []lp.Tile{0}}}}} {
				require.NoError(t, err)
				require.NoError(t, l.Grant(t.Context(), g))
				_, err = l.Report(t.Context())
			}
			return err
		}
		require.NoError(t, run(deed.needs), what)
		require.ErrorContains(t, run(all&^deed.needs), "the step of ant 0 in cycle 0: its turn may not "+what)
	}
}
