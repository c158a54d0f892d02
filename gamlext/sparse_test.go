package gamlext_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/lp"
)

// onEachEngine gives a test the way to make LPs of a model, compiled and on GAMA.
func onEachEngine(t *testing.T, test func(t *testing.T, newLP func(gamlext.Source) lp.LP)) {
	closing := func(t *testing.T, l lp.LP) lp.LP {
		t.Cleanup(func() { require.NoError(t, l.Close()) })
		return l
	}
	t.Run("native", func(t *testing.T) {
		test(t, func(s gamlext.Source) lp.LP {
			compiled, err := gamlext.Compile(s)
			require.NoError(t, err)
			return closing(t, compiled.NewLP(gamlext.NativeOptions{}))
		})
	})
	t.Run("on real GAMA", func(t *testing.T) {
		address := referenceGAMA(t)
		test(t, func(s gamlext.Source) lp.LP {
			staged, err := gamlext.Stage(s)
			require.NoError(t, err)
			return closing(t, bridge.NewLP(staged, bridge.LPOptions{Address: address}))
		})
	})
}

func withMail(text string, species ...gamlext.Species) gamlext.Source {
	return gamlext.Source{Path: "../gaml/sparse.gaml", Seed: 1, Species: species, Read: func(path string) (string, error) {
		if filepath.Base(path) == "sparse.gaml" {
			return text, nil
		}
		text, err := os.ReadFile(path)
		return string(text), err
	}}
}

// A steady LP takes no real time, so the grants are the same in every run.
type steady struct{ lp.LP }

func (s steady) Report(ctx context.Context) (lp.Report, error) {
	r, err := s.LP.Report(ctx)
	r.Busy = time.Microsecond
	return r, err
}

// Each of these crosses the middle of the world from afar, where a few trees watch.
var crossings = map[string]string{
	"walking": `location <- location + {0.9, 0};`,
	"by births": `create ant with: (location: location + {1.8, 0}, friend: friend, heard: heard);
		do die;`,
	"pushing one who has mail": `location <- location + {0.9, 0};
		ask pip at_distance 1 { location <- myself.location + {0.05, 0}; }`,
}

func TestASparseWorldSkipsItsBandAndGivesOneResult(t *testing.T) {
	for name, crossing := range crossings {
		s := withMail(fmt.Sprintf(`model sparse
			import "mail.gaml"
			global { geometry shape <- rectangle(100, 17);
				init {
					loop i from: 0 to: 2 {
						create pip with: (location: {26 + 1.3 * i, 2 + 6 * i}) returns: made;
						create ant with: (location: {25.5 + 1.3 * i, 2 + 6 * i}, friend: first(made));
					}
					create tree number: 6 with: (location: {62, 2});
					create tree with: (location: {55, 8});
				}
			}
			species tree { int met; reflex watch { met <- met + length(ant at_distance 1.5); } }
			species pip parent: correspondent { int news; reflex listen { news <- 3 * news mod 1000 + (inbox sum_of int(each)) + 1; } }
			species ant parent: correspondent { pip friend; int heard;
				reflex go { heard <- heard + length(tree at_distance 1); do post(friend, cycle, 9); %s }
			}`, crossing),
			gamlext.Species{Name: "ant", Speed: 1, AOI: 1, Lookahead: 9}, gamlext.Species{Name: "tree", AOI: 1.5})
		const cycles = 40
		alone, err := runNatively(t.Context(), t, s, cycles, 1, gamlext.NativeOptions{})
		require.NoError(t, err, name)
		t.Run(name, func(t *testing.T) {
			onEachEngine(t, func(t *testing.T, newLP func(gamlext.Source) lp.LP) {
				o := coordinator.Options{Seed: s.Seed, Cycles: cycles, Fixed: true, Simulate: &coordinator.Links{Delay: time.Second}}
				split, err := coordinator.Run(t.Context(), []lp.LP{steady{newLP(s)}, steady{newLP(s)}}, o)
				require.NoError(t, err)
				require.Equal(t, alone.Digest(), split.Digest(), firstDifference(alone, split))
				require.Greater(t, split.Stats.Skipped, split.Stats.BandSteps/2)
			})
		})
	}
}

func TestMailFollowsAnAgentThatAnotherLPTakesAway(t *testing.T) {
	s := withMail(`model sparse
		import "mail.gaml"
		global { geometry shape <- rectangle(41, 5);
			init { create pip with: (location: {20.2, 2}); create ant with: (location: {21, 2}); create tree with: (location: {1, 2}, friend: first(pip)); }
		}
		species pip parent: correspondent { int news; reflex listen { news <- news + (inbox sum_of int(each)); } }
		species tree parent: correspondent { pip friend; reflex tell { do post(friend, 1, 5); } }
		species ant { reflex take when: cycle = 3 { ask pip at_distance 2 { location <- myself.location; } } }`,
		gamlext.Species{Name: "ant", AOI: 2})
	onEachEngine(t, func(t *testing.T, newLP func(gamlext.Source) lp.LP) {
		r, err := coordinator.Run(t.Context(), []lp.LP{newLP(s), newLP(s)}, coordinator.Options{Seed: s.Seed, Cycles: 10, Fixed: true})
		require.NoError(t, err)
		pip := r.Agents[1]
		require.Equal(t, 1, r.Stats.Transfers)
		require.Equal(t, lp.Int(5), pip.Values(nil)[slices.Index(r.Model.Species[pip.Species].Attributes, "news")])
	})
}

func TestOneGrantReportsAnAgentThatLeavesTheBandAndThenDies(t *testing.T) {
	s := withMail(`model sparse
		global { geometry shape <- rectangle(40, 5); init { create ant with: (location: {19, 2}); create tree number: 5 with: (location: {1, 2}); } }
		species tree { int met; reflex watch { met <- met + length(ant at_distance 1); } }
		species ant { reflex go { location <- location - {2, 0}; if location.x < 12 { do die; } } }`,
		gamlext.Species{Name: "ant", Speed: 2}, gamlext.Species{Name: "tree", AOI: 1})
	onEachEngine(t, func(t *testing.T, newLP func(gamlext.Source) lp.LP) {
		l := newLP(s)
		m, err := l.Open(t.Context())
		require.NoError(t, err)
		p := lp.Partition{Tiling: lp.Tiling{World: m.World, Cols: 8, Rows: 1}, Owner: []int{0, 0, 0, 0, 1, 1, 1, 1}}
		_, err = l.Assign(t.Context(), lp.Assignment{Partition: p, LPs: 2, Cycles: 5})
		require.NoError(t, err)
		do := func(g lp.Grant) lp.Report {
			require.NoError(t, l.Grant(t.Context(), g))
			r, err := l.Report(t.Context())
			require.NoError(t, err)
			return r
		}
		index := func(name string) int {
			return slices.IndexFunc(m.Species, func(s lp.Species) bool { return s.Name == name })
		}
		first, crowd := do(lp.Grant{Plan: 5, Survey: true}), lp.Spot{Species: index("tree"), At: lp.Point{X: 1, Y: 2}, Crowd: true}
		require.ElementsMatch(t, []lp.Spot{crowd, {Species: index("ant"), At: lp.Point{X: 19, Y: 2}}}, first.Survey.Spots)
		require.ElementsMatch(t, []lp.Conduct{{Known: true, Species: index("tree")}, {Known: true, Species: index("ant"), May: lp.MayMove}},
			[]lp.Conduct{first.Plan.Turns[0].Conduct, first.Plan.Turns[1].Conduct})

		g := lp.Grant{Survey: true}
		for turn := range first.Plan.Turns {
			for tile := range lp.Tile(4) {
				g.Steps = append(g.Steps, lp.Step{Turn: turn, Tiles: []lp.Tile{tile}})
			}
		}
		last := do(g)
		require.Equal(t, []lp.Spot{crowd}, last.Survey.Spots)
		require.Len(t, last.Changes, 1)
		require.Equal(t, []any{lp.Deleted, lp.Point{X: 19, Y: 2}}, []any{last.Changes[0].Fate, last.Changes[0].From})
	})
}
