// Package plan decides how a model runs on LPs: its turns, its meetings, what each LP holds and
// what must be checked on the way. Staging and compiling both follow one plan, so they give one result.
package plan

import (
	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/types"
	"github.com/gamapar/gamapar/lp"
)

// Unbounded is an AOI that no agent exceeds. With it, a closest_to that finds nobody gives nil.
const Unbounded = 1e100

// A Plan is for a model that is split into tiles, or else is serial.
type Plan struct {
	Model *types.Model
	Seed  int64
	Torus bool
	// Measure says that reach is recorded, and none is enforced.
	Measure bool

	World   *Species
	Species []*Species // by number, and so with mail's last
	// Scheduled has those that step after the world, in that order.
	Scheduled []*Species
	Turns     []*Turn
	Totals    []*Total
	// Parameters and Globals are those of the digest, each sorted by name.
	Parameters, Globals []*types.Attr

	Sites
	// Order is set in a serial plan, which has no Scheduled, Turns or Totals. Unsplit then says what
	// kept the model from being split, unless the options did.
	Order   *effects.Order
	Unsplit Problems
	// Effects are what the plan was made from.
	Effects *effects.Effects
}

// A Species is what the plan knows of one, or of the world.
type Species struct {
	*types.Species
	// Info is how an LP describes it. Info.Attributes is an agent's record.
	Info   lp.Species
	Record []*types.Attr // those of Info.Attributes; gp_entered is effects.Entered
	Extent float64       // as declared
	Turn   *Turn         // of its own step, or nil
	// Written has the attributes that change once the agent is made.
	Written map[string]bool

	Mobile, Born, Dies bool // after init
	Replicated         bool // every LP has its agents, and they step with the world
	Searched           bool // by a Query
	Referenced         bool // by an attribute or a global
	Named              bool // its agents' names are read after init
	Extended           bool // its agents may be larger than a point
	Measured           bool // a Query allows for its extent
	Seen               bool // other agents look at it
	Acts               bool // it has a turn, its own or the world's ask
}

// Frozen species keep the agents and the places that init gave them, and every LP has all of them.
func (s *Species) Frozen() bool { return !s.Mobile && !s.Born && !s.Dies }

// A Turn is a species' own step, or the world's ask of a whole species.
type Turn struct {
	Number  int
	Species *Species
	Ask     *types.Ask
	Filters []Lambda       // from `ask species where ...`, in the world's scope
	Locals  []*types.Local // of the world, which the ask reads

	Looks, Creates, Kills bool
	// Private says that its steps may run in any order, with no line of output out of place.
	Private bool
	// Draws says that each step needs its own stream.
	Draws bool
	// Writes has the acting agent's own attributes, and WritesOthers those of any other.
	Writes, WritesOthers []string
}

// A Lambda is the second operand of an iterator.
type Lambda = effects.Lambda

// A Total is a global that agents add to.
type Total struct {
	Number  int
	Attr    *types.Attr
	Combine string // sum, count, min, max, and, or
}

// Sites says which places in the model's code do more than GAML says, once init is over. A
// place that needs this in any context has it in all.
type Sites struct {
	// Reached has the statements that can run, and Known the conditions that are the same
	// throughout the run: those of an if, a when, or the left side of an and.
	Reached map[types.Stmt]bool
	Known   map[types.Expr]bool
	// Checked has the expressions whose agents must be within the acting agent's reach.
	Checked map[types.Expr]bool
	// NoAgent has those that must not hold an agent, and NoIndex those that must not be a number or a point.
	NoAgent, NoIndex map[types.Expr]bool
	// Indexed has the reads of `index`, and the casts of an agent to an int, that give the agent's id.
	Indexed map[types.Expr]bool

	Queries       map[*types.Apply]*Query
	Aggregates    map[*types.Apply]*Aggregate
	Asks          map[*types.Ask]*Turn
	Contributions map[*types.Assign]*Contribution
}

// A Query gives its agents sorted by id and then shuffled with the acting agent's stream. A
// search that has no Query is GAMA's own.
type Query struct {
	Number int // -1 if Extreme
	// Op is the first name of its operator, such as at_distance or overlapping.
	Op string
	// Whole is the species that is searched, narrowed afterwards by Filters. It is nil if the
	// left side is a list, or the centre of a neighbors_at.
	Whole   *Species
	Filters []Lambda
	// Extreme marks closest_to or farthest_to over a list, which searches nothing.
	Extreme          bool
	Targets, Sources []*Species
	// Unordered says that its answer need not be sorted. Unshuffled says that it need not be
	// shuffled either, and that nothing after it in the step uses the stream.
	Unordered, Unshuffled bool
}

// An Aggregate is a meeting over the agents of a species that pass its Filters.
type Aggregate struct {
	Species *Species
	Filters []Lambda
	Op      lp.Op
	// Term is what is combined, or if Counts, the test of those that count. Its Body is nil if all do.
	Term   Lambda
	Counts bool
	// Failing counts those that fail the test. None and Some make a truth value of the count.
	Failing, None, Some bool
	// Whole says that the figure is an int, and must fit in one.
	Whole bool
}

// A Contribution is an agent's `total <- total + Term`, or the like.
type Contribution struct {
	Total   *Total
	Term    types.Expr
	Negated bool
}
