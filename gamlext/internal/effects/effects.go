// Package effects finds what the steps of each turn read and write, by species and attribute and
// from how far, and what in a model cannot be split exactly.
//
// A walker follows the typed tree from each place where code can start: init, the world's step,
// and each species' turn. As it goes it learns facts, such as which attributes ever change, and it
// walks again until it learns no more. The last walk is the result.
//
// Init runs whole on every LP, so it needs no rules except that it be repeatable.
//
// A model that cannot be split is walked again, by a tracer, to be run serially: see [Order].
package effects

import (
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
)

// Options are the choices under which a model is analysed.
type Options struct {
	// Totals says how each global that agents add to is combined: sum, count, min, max, and, or.
	Totals map[string]string
	// Replicated has the species that every LP runs for itself, in the world's step.
	Replicated map[*types.Species]bool
}

// Effects are those of a whole model.
type Effects struct {
	*Constants
	World   *Species
	Species []*Species // by number
	// Scheduled has those that step after the world, in that order.
	Scheduled []*Species
	Turns     []*Turn
	Sites
	// Order is set in place of Scheduled and Turns by AnalyseOrder.
	Order *Order

	// AddedTo has the globals that agents only add to, and that are not among the Totals.
	AddedTo []Total
	// Spares says that a draw in an agent's step may leave a number in hand.
	Spares bool
	// Problems are in the order in which they were met.
	Problems []Problem

	facts   *facts
	mutated map[holder][]mutation
}

// A Total is a global that agents add to.
type Total struct{ Name, Combine string }

// A Mode is a part of a run in which code runs, or a set of them.
type Mode uint8

// The modes.
const (
	InInit   Mode = 1 << iota
	InWorld       // the world's step, which every LP runs
	InAgent       // an agent's step
	InGather      // the expression of an aggregate, or the filter of a turn, for each agent
)

// A Turn is a species' own step, or the world's ask of a whole species.
type Turn struct {
	Number  int
	Species *Species
	Ask     *types.Ask
	Filters []Lambda       // from `ask species where ...`
	Locals  []*types.Local // of the world, which the ask reads

	// Accesses are in the order in which they were met, each with its first place.
	Accesses []Access
	Creates  bool
	// Leaves says that the acting agent may die, Kills that another may, and Says that a step may write a line.
	Leaves, Kills, Says bool
	// Draws says that the outcome of a step may depend on its stream.
	Draws bool
	stream
	// picks has the species of which a step draws an agent from anywhere. A newborn's draw is
	// left out, since its parent mostly replaces it.
	picks []*Species
	// Speed and Radius are the largest constants in its moves and its queries.
	Speed, Radius float64

	accessed map[Access]bool
	read     map[*types.Local]bool
}

// An Access is a use of an attribute by the steps of a turn.
type Access struct {
	Species *Species
	Attr    string // "" for any
	Write   bool
	From    Distance
	At      syntax.Span
}

// A Distance says how far an agent that is used may be from the acting one.
type Distance uint8

// The distances.
const (
	Own      Distance = iota // it is the acting agent
	Found                    // a query finds it, within its own radius
	Near                     // it has been found or checked
	Checked                  // it may be far, so its distance is checked
	Anywhere                 // every LP has what is read
)

// A Lambda is the second operand of an iterator.
type Lambda struct {
	Each *types.Local
	Body types.Expr
}

// Sites says what was found at each place in the code, over all the contexts in which it runs.
type Sites struct {
	// Run and Evaluated have the statements and the expressions that can run.
	Run       map[types.Stmt]Mode
	Evaluated map[types.Expr]Mode
	// Known has the conditions that are the same throughout the run.
	Known map[types.Expr]bool
	// Checked has the expressions whose agents must be within reach.
	Checked map[types.Expr][]*Species
	// NoAgent has those that must not hold an agent, and NoIndex those that must not be a number or a point.
	NoAgent, NoIndex map[types.Expr]bool
	// NoClock has the texts, and the lists of texts, that become dates and must not be "now" or empty.
	NoClock map[types.Expr]bool
	// ByOthers has the reads of an attribute of self where, in a step, that may not be the acting agent.
	ByOthers map[types.Expr]bool
	// Indexed has those that give the index of an agent that can change LP.
	Indexed map[types.Expr]bool
	// SavesAgents has the saves whose data, or its first column, may hold agents.
	SavesAgents map[*types.Save]bool
	// Primitives has the statements that run one of GAMA's own actions, and who runs them.
	Primitives map[*types.Do][]*Species

	Queries       []*Query
	Aggregates    map[*types.Apply]*Aggregate
	Contributions map[*types.Assign]Contribution
	Remotes       []*Remote
}

// A Query is a search for agents by place, whose answer GAMA would give differently on each LP.
type Query struct {
	Site *types.Apply
	Op   string
	// Whole is the species that is searched, narrowed afterwards by Filters. It is nil if the
	// left side is a list, or the centre of a neighbors_at.
	Whole   *Species
	Filters []Lambda
	// Extreme marks closest_to or farthest_to over a list, which searches nothing.
	Extreme          bool
	Targets, Sources []*Species
	Turns            []*Turn
	// ByOthers says that an agent other than the acting one may ask it.
	ByOthers bool
	// Unordered says that the order of its answer cannot matter, and Unshuffled that neither can
	// the stream after it.
	Unordered, Unshuffled bool
}

// An Aggregate is the world's figure over the agents of a species that pass its Filters.
type Aggregate struct {
	Species *Species
	Filters []Lambda
	Op      lp.Op
	// Term is what is combined, or if Counts, the test of those that count. Its Body is nil if all do.
	Term   Lambda
	Counts bool
	// Failing counts those that fail the test. None and Some make a truth value of the count.
	Failing, None, Some bool
	// Whole says that the figure is an int.
	Whole bool
}

// A Contribution is an agent's `total <- total + Term`, or the like.
type Contribution struct {
	Total   string
	Term    types.Expr
	Negated bool
}

// A Remote is a statement by which an agent's step changes an attribute of another agent.
type Remote struct {
	Site  types.Stmt
	Owner types.Expr
	Attr  string
	Kinds []*Species
}

// Analyse walks a model until a walk finds no new fact.
func Analyse(m *types.Model, o Options) *Effects {
	known, constants := newFacts(m, o), newConstants(m)
	for {
		before, farBefore := known.count, len(known.far)
		w := newWalker(m, o, known, constants)
		w.walkModel()
		if known.count > before {
			clear(known.far) // what is far depends on the other facts, and not steadily
		} else if len(known.far) == farBefore {
			w.checkAliases()
			w.checkRereads()
			w.judgeStreams()
			return w.Effects
		}
	}
}

// Holds returns the species whose agents an attribute of s may have, if it is taken to be of a type.
func (e *Effects) Holds(s *Species, attr string, t *value.Type) []*Species {
	return e.facts.load(store{attr, s.IsWorld()}, t).kinds
}

// Mutated reports whether an attribute of s, or one of its name, is changed in place after init.
func (e *Effects) Mutated(s *Species, attr string) bool {
	return len(e.mutated[store{attr, s.IsWorld()}]) > 0
}

// note records an access, unless the turn has one like it.
func (t *Turn) note(a Access) {
	like := a
	if like.At = (syntax.Span{}); !t.accessed[like] {
		t.accessed[like], t.Accesses = true, append(t.Accesses, a)
	}
}
