package effects

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/builtin"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
)

// A turn's steps need their streams only if the outcome of some draw can matter. A search, and a
// cell's neighbors, draw only to shuffle what they give, which code that just counts cannot see.

// A stream is what a walk has seen of the draws of a turn.
type stream struct {
	// beat numbers the statements that run one after another and at most once. All that runs
	// within a loop, an ask or an expression has the beat of that statement.
	beat int
	// drawn is the last beat with a draw whose outcome may matter, and again the last that runs
	// code which was walked before. Each is 0 if there is none.
	drawn, again int
	shuffles     []shuffle
}

// A shuffle is an expression that gives agents in a random order.
type shuffle struct {
	site types.Expr
	beat int
}

func (f frame) nextBeat() {
	if f.mode == InAgent && f.straight {
		f.turn.beat++
	}
}

// needStream notes code that may draw.
func (f frame) needStream() {
	if f.mode == InAgent {
		f.turn.drawn = f.turn.beat
	}
}

func (f frame) shuffle(site types.Expr) {
	if f.mode == InAgent {
		f.turn.shuffles = append(f.turn.shuffles, shuffle{site, f.turn.beat})
	}
}

// noteSearch notes the draws of a search. A tie for the closest is drawn, and on a torus GAMA
// finds only one of the agents that are alike.
func (w *walker) noteSearch(f frame, e *types.Apply, extreme bool, found []*Species) {
	torus, _ := w.Constant(w.World.Facets["torus"])
	if f.shuffle(e); extreme || len(found) == 0 || torus != 0 && !all(found, func(s *Species) bool { return s.IsGrid() }) {
		f.needStream()
	}
}

// mayDraw trusts the row only of an overload whose draws a native function has had to repeat.
func mayDraw(e *types.Apply) bool {
	routed := func(e types.Expr) bool { return slices.Contains([]string{"graph", "topology", "path"}, e.Type().Name) }
	return e.Row.Has(builtin.Draws|builtin.Spares|builtin.Searches) || e.Row.Native == nil || routed(e) || slices.ContainsFunc(e.Args, routed)
}

// looksUp reports whether a cast may search for an agent, as that of a point does.
func looksUp(e *types.Convert) bool {
	isAgent := func(t *value.Type) bool { return t.Kind == value.KindAgent }
	return anyLeaf(e.Of, isAgent) && !isNil(types.Bare(e.Value)) && anyLeaf(e.Value.Type(), func(t *value.Type) bool { return !isAgent(t) })
}

// judgeStreams works out which turns need their streams, and which queries their order.
func (w *walker) judgeStreams() {
	unordered := w.unordered()
	for _, t := range w.Turns {
		for _, s := range t.shuffles {
			if !unordered[s.site] {
				t.drawn = max(t.drawn, s.beat)
			}
		}
		t.Draws = t.drawn > 0
	}
	for _, q := range w.Queries {
		q.Unordered = unordered[q.Site] && w.Evaluated[q.Site] == InAgent
		q.Unshuffled = q.Unordered && all(q.Turns, func(t *Turn) bool {
			return all(t.shuffles, func(s shuffle) bool { return s.site != q.Site || !t.Draws || s.beat > max(t.drawn, t.again) })
		})
	}
}
