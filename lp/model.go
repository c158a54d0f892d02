package lp

import (
	"fmt"
	"math"
	"strconv"
)

// A Model describes what an LP has loaded.
type Model struct {
	Engine  string // such as "native" or "GAMA 2025.6.4"
	World   World
	Species []Species // in the order of their turns
	Outputs []string  // the columns of a Plan's rows
	// Parameters has the value in force for each parameter, sorted by name.
	Parameters []Named
	// Tuning has the parameters that cannot change the result, such as Placement's.
	Tuning []Named
	// Placement is nil if placeless agents stay where they start.
	Placement *Placement
	// Serial says that the model runs on one LP, as one tile. Its plans have no turns, since the
	// LP runs each cycle whole as it plans it.
	Serial bool
	// Plane is nil unless a map has put the world on Earth. It is no part of the result's digest.
	Plane *Plane
}

// A Plane places a world in a projection. The world's Y runs against the projection's.
type Plane struct {
	// System is the projection's well-known text, or "" if that could not be found.
	System string
	// Origin is where the world's origin is in the projection, whose Unit is so many metres.
	Origin Point
	Unit   float64
}

// World is the rectangle from the origin to (Width, Height).
type World struct {
	Width, Height float64
	Torus         bool
}

// Distance returns the length of the shortest way from a to b.
func (w World) Distance(a, b Point) float64 {
	dx, dy := math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)
	if w.Torus {
		dx, dy = min(dx, w.Width-dx), min(dy, w.Height-dy)
	}
	// The conversions forbid a fused multiply-add, which Java never uses.
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

// A Point is a position in the world.
type Point struct{ X, Y float64 }

// Species describes one kind of agent.
type Species struct {
	Name       string
	Attributes []string // sorted
	Speed      float64  // furthest move in one turn
	AOI        float64  // furthest that an agent reads or writes
	// Private says that no agent ever sees an agent of this species, so only
	// the owner of its tile holds it.
	Private bool
	// Placeless agents have no position and meet only by message. They are Private,
	// and what is kept as their position only says which LP has them.
	Placeless bool

	// Lookahead is the shortest delay of the messages that it sends, in cycles, or 0
	// if it sends none. MessageBytes is what each counts for as traffic.
	Lookahead, MessageBytes int
	Receives                bool // messages
}

// Reach is how far from its starting point an agent can act in one turn.
func (s Species) Reach() float64 { return s.Speed + s.AOI }

// Slack is the factor by which a distance may exceed its declared bound. It
// absorbs rounding, as in a move of exactly the declared speed.
const Slack = 1 + 1e-9

// An ID names an agent within its species, for life. Agents made by a model's
// init count from 0. Later ones have ids from 2^52 to 2^53, so a float64 holds
// every id exactly.
type ID uint64

// An Agent is the record of one agent.
type Agent struct {
	Species int // index into Model.Species
	ID      ID
	At      Point
	Z       float64 // its height, which plays no part in tiles or reach
	// Next is the first turn in which the agent may still step. It keeps an
	// agent that enters another tile from stepping again in a turn that this tile has yet to run.
	Next  int
	Attrs []Value // in the order of Species.Attributes
	// Load stands in for Attrs in a final state that would be too large as Values.
	Load func(into []Value) []Value `msgpack:"-"`
}

// Values returns the attributes of an agent of a final state. If scratch is not nil, the
// result may be kept there, and is then good only until the next call with it.
func (a Agent) Values(scratch *[]Value) []Value {
	if a.Load == nil {
		return a.Attrs
	} else if scratch == nil {
		return a.Load(nil)
	}
	*scratch = a.Load(*scratch)
	return *scratch
}

// State is an LP's share of the result.
type State struct {
	Agents  []Agent
	Globals []Named // sorted by name, without the parameters
}

// A ReachError says that an agent went beyond what its species declared.
type ReachError struct {
	Species  string
	Agent    ID
	Cycle    int
	Limit    string // "speed", "aoi" or "extent"
	Declared float64
	Needed   float64 // infinite if it is not known
}

func (e *ReachError) Error() string {
	did := map[string]string{"speed": "moved", "aoi": "looked or acted", "extent": "made a shape that extends"}[e.Limit]
	need := "at least " + e.Limit + " = " + roundUp(e.Needed)
	if math.IsInf(e.Needed, 1) {
		need = "more, since the agent it was after is not within that"
	}
	return fmt.Sprintf("%s %d %s further than declared in cycle %d: species %q has %s = %v and needs %s",
		e.Species, e.Agent, did, e.Cycle, e.Species, e.Limit, e.Declared, need)
}

// roundUp gives x to four figures, erring high so that the value is enough.
func roundUp(x float64) string {
	text := strconv.FormatFloat(x, 'g', 4, 64)
	if rounded, _ := strconv.ParseFloat(text, 64); rounded*Slack < x {
		unit := math.Pow(10, math.Floor(math.Log10(x))-3)
		return strconv.FormatFloat(rounded+unit, 'g', 4, 64)
	}
	return text
}
