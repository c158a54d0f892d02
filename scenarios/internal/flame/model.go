package flame

import (
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

const (
	// forever is the maintain of a state that only a function ends, and anyCount the count of a
	// function that does not wait for one.
	forever, anyCount = math.MaxInt32, -1
	// none stands for a missing group, slot, state or recipient.
	none = -1
)

// A model is a checked file. Its expressions are bound to one machine.
type model struct {
	path               string
	cycles, countEvery int
	constants          record
	species            []*species
	classes            []*class // each before its exceptions
	boards             []*board
	passes             []*function // in the order of a cycle
	columns            []string    // one for each state of each species
}

// A record lists variables. Their values are each an int, a float64, a bool or a string.
type record struct {
	names    []string
	kinds    []lp.Kind
	defaults []any
}

func (r *record) slot(name string) int { return slices.Index(r.names, name) }

func (r *record) add(name string, kind lp.Kind, value any) int {
	r.names, r.kinds, r.defaults = append(r.names, name), append(r.kinds, kind), append(r.defaults, value)
	return len(r.names) - 1
}

// A species has the variables and the states of all the classes with one name.
type species struct {
	record
	name    string
	number  int
	states  []string
	column  int   // of its first state
	x, y    int   // slots
	members []any // its agents, for expressions
}

// A class is an agentClass, or an exception within one, with all that it inherits.
type class struct {
	*species
	line         int
	first, count int // of its ids
	group        int
	exception    bool

	memory    map[int]any // the first values that it gives, by slot
	initNode  *node
	init      script
	stateList []state
	functions []*function

	// These are by state, and by function.
	rules  [][]*function
	counts map[*function]int
	// listens says that it has an input with a range.
	listens bool
}

type state struct{ number, maintain, line int }

// A function is one transition, with the agents that wait for it.
type function struct {
	node    *node
	name    string
	species *species
	users   []*class
	place   int // in the file, or that of the function that it replaces
	rank    int // in a cycle

	from, to, count int
	condition       *expression
	inputs          []input
	body            script
	outputs         []output
	access

	waiting
}

// access is what a function may touch, which decides what it needs from the other LPs.
//
//   - One that touches only its own agent, or its own group, needs nothing: a group is on one LP.
//   - A readonly one may read any agent. Since nothing changes during its pass, each LP runs its
//     own agents against the replicas.
//   - Any other that reaches beyond a group is serial. Each agent must see what those before it
//     wrote, so every LP runs the whole pass.
type access struct {
	readonly bool
	// The lines of the first calls of agent, agents and group, or 0.
	byID, bySpecies, byGroup int
	readsStates              bool // of other agents

	looksFar, serial bool
}

type input struct {
	board     *board
	from      string
	radius    float64 // or none
	condition *expression
}

// Whose messages an input takes.
const fromAll, fromGroup, fromSelf = "all", "group", "self"

type output struct {
	board         *board
	condition, to *expression
	body          script
	line          int
}
