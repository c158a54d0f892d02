// Package native is an LP that runs models written in Go.
//
// A model is a [Model] with some [Species]. Its Cycle function is the world's
// step: it gives turns with [Species.Ask] and reads figures from all agents
// with [Species.Reduce]. The package example is a whole model.
//
// Three rules keep a result independent of the partition:
//
//   - Every LP needs a Model of its own, and each runs all of Init and Cycle.
//   - The function given to Ask runs later, perhaps after Cycle has moved on. It
//     must capture a copy of any global that changes.
//   - An agent changes only through [Agent.Write], [Step.MoveTo] and [Agent.Displace],
//     and draws only from [Step.Rand].
//
// Agents find their neighbours with [Species.Around], or with [Species.Near] where the
// order must be random. Those that are not neighbours talk through [Species.Send] and [Step.Inbox].
package native

import "github.com/gamapar/gamapar/lp"

// A Model is a simulation for the native engine. Row and Globals may be nil.
type Model struct {
	World      lp.World
	Parameters []lp.Named
	Outputs    []string
	// Tuning and Placement are as in lp.Model.
	Tuning    []lp.Named
	Placement *lp.Placement
	// Displaces must be set if any turn has [lp.MayDisplace].
	Displaces bool

	// Init creates the first agents.
	Init func(*Step)
	// Cycle is the world's step.
	Cycle func(*World)
	// Row returns the Outputs at the end of a cycle.
	Row func() []lp.Value
	// Globals returns the final state of the world.
	Globals func() []lp.Named

	species []population
	totals  []*Total
}

// population is a Species without its type parameter.
type population interface {
	describe() lp.Species
	attach(*engine)
	apply(lp.Change) error
	flush(changes []lp.Change) []lp.Change
	departed() bool
	size() int
	records(agents []lp.Agent) []lp.Agent
	residents(addresses []lp.Address) []lp.Address
	export(changes []lp.Change, tiles []lp.Tile) []lp.Change
	sample(stride int, attributes []int) lp.SpeciesSample
	spots([]lp.Spot) []lp.Spot
	prune()
	empty()
	talked(id lp.ID, bytes int)
	move(lp.Move)
	journal() (length int)
	undo(n int)
	commit(n int)
}

// A Total is a global that agents add to.
type Total struct {
	value   float64
	pending lp.Partial
	turns   int // the length of the plan when value was last brought up to date
}

// NewTotal adds a Total to the model.
func (m *Model) NewTotal() *Total {
	t := &Total{}
	m.totals = append(m.totals, t)
	return t
}

// Add adds x. It is for agents to call.
func (t *Total) Add(x float64) { t.pending.Add(x) }

// Read returns the total over all LPs. It is a meeting, unless no turn has been
// given since the last Read.
func (t *Total) Read(w *World) float64 {
	if t.turns != w.turns {
		t.turns = w.turns
		t.value += w.meet(func() lp.Partial {
			share := t.pending
			t.pending = lp.Partial{}
			return share
		}).Value
	}
	return t.value
}

// Final returns the total once the run is over.
func (t *Total) Final() float64 { return t.value }
