package lp

import (
	"context"
	"time"
)

// An LP is one logical process. A coordinator calls Open, then Assign, then
// Grant and Report in pairs, then Collect. Grant and Report may be called from
// two goroutines at once; nothing else may.
type LP interface {
	// Open loads the model and describes it.
	Open(ctx context.Context) (Model, error)
	// Assign gives the LP its tiles and runs the model's init.
	Assign(ctx context.Context, a Assignment) (Start, error)
	// Grant queues work and does not wait for it. At most MaxGrants may be
	// waiting for their reports.
	Grant(ctx context.Context, g Grant) error
	// Report waits for the oldest grant to finish. Grants run in order.
	Report(ctx context.Context) (Report, error)
	// Save returns the LP's share of a checkpoint: what is on its own tiles. No grant is
	// under way, and the snapshot is good until the next.
	Save(ctx context.Context) (Snapshot, error)
	// Restore drops the agents that init made. It follows an Assign with Resumed and the
	// grants that replay the world's step. The agents of the snapshot then come as Changes.
	Restore(ctx context.Context, r Restoration) error
	// Collect returns the globals and the agents on the LP's own tiles.
	Collect(ctx context.Context) (State, error)
	// Close releases the LP. It is safe to call at any point.
	Close() error
}

// A Reversible LP can take back what it has done, as optimistic synchronisation needs.
type Reversible interface {
	LP
	// Try carries out the Changes, Mail and Steps of a grant at once. Whether or not
	// it fails, it must later be undone or committed.
	Try(g Grant) (Report, error)
	// Undo takes back the latest Try that is still open, and Commit closes the oldest.
	Undo()
	Commit()
}

// MaxGrants is the number of unreported grants that an LP must accept.
const MaxGrants = 16

// An Assignment tells an LP its place in a run.
type Assignment struct {
	Partition Partition
	Self, LPs int // this LP's number in the partition, and how many there are
	Cycles    int // the run ends after this many, unless the model stops sooner
	// Resumed says that the model has already written and saved what it does up to Restore.
	Resumed bool
	// Compare asks even a lone LP for a Fingerprint.
	Compare bool `msgpack:"-"`
}

// Start is what an LP has after the model's init.
type Start struct {
	Population int // on its own tiles
	// Everyone counts the agents of the whole world, or is 0 if the LP does not say.
	Everyone int `msgpack:"-"`
	// Fingerprint is a hash of part of the whole initial world, or empty. It shows
	// up an init that gives each LP another world.
	Fingerprint string
	// Residents are the agents on its tiles that can be sent messages.
	Residents []Address
}

// A Grant is permission to do the following, in this order.
type Grant struct {
	// Changes were made by other LPs to agents that this one holds or now gains.
	Changes []Change
	// Mail is for agents that the LP may own in the cycle of its stamp.
	Mail []Message
	// Handover and Moves come only when no LP has another grant.
	Handover *Handover
	Moves    []Move
	// Steps are safe to run. With Weigh, the report has their Loads.
	Steps []Step
	Weigh bool
	// Gather says that all LPs have finished every planned turn, so the LP can
	// give its Partial for the meeting at which the plan ends.
	Gather bool
	// Answer ends that meeting.
	Answer *Answer
	// Plan is the largest number of cycles to add to the plan. When it is
	// positive the report has a Plan.
	Plan int
	// Peek comes only in a grant with no steps and no handover. The report then has a Sample.
	Peek *Peek
	// Finished is the number of turns that will never be granted again, and
	// Expired the number of such cycles.
	Finished, Expired int
	// Survey asks for one in the report. An LP that gives none keeps to its neighbours' pace.
	Survey bool `msgpack:"-"`
	// UntilDeparture makes the last step the first that puts an agent on another LP's tile. It
	// is only for an LP whose Survey has Stops.
	UntilDeparture bool `msgpack:"-"`
}

// A Handover changes the partition. The LP reports the agents on the tiles that
// [Holding.Released] names, and drops those that it no longer holds. The agents that
// it gains come with its next grant.
type Handover struct {
	Partition Partition
	Done      []int // by tile: the turns that it has run
}

// A Step runs one turn on tiles that cannot affect each other.
type Step struct {
	Turn  int // counted from the start of the run
	Tiles []Tile
}

// A Report is the outcome of a Grant.
type Report struct {
	// Changes lists what happened in the band, in order.
	Changes []Change
	// Mail has the messages that the LP cannot be sure of delivering itself.
	Mail []Message
	// Output is nil if the LP's output times have not changed.
	Output *OutputTimes
	// Traffic covers placeless agents, if the model has a Placement.
	Traffic []Traffic
	// Loads has the work on each tile of each step, in a unit in which visiting an
	// empty tile would be 1.
	Loads []int32
	Plan  *Plan
	// Partial is set when the LP stands at a meeting with no turn left to run.
	Partial *Partial
	Sample  *Sample
	Survey  *Survey `msgpack:"-"`
	// Unrun is the number of steps that UntilDeparture cut off.
	Unrun int `msgpack:"-"`

	Stepped, Born, Died int
	// Busy is the time that the grant took, and Stepping the part of it in which agents stepped.
	Busy, Stepping time.Duration
}

// A Plan continues the list of turns.
type Plan struct {
	Turns []Turn
	// Rows has the outputs of each cycle whose world step is now complete.
	Rows [][]Value
	Next Next
}

// Next says what follows the last turn of a Plan.
type Next uint8

// The ways in which a Plan ends.
const (
	More    Next = iota // further cycles can be planned at once
	Meeting             // the world needs an Answer
	End                 // the run is over
)

// A Turn is one action by each agent of a species.
type Turn struct {
	Cycle int
	// Reach bounds how far from its starting point an agent acts in this turn.
	Reach float64
	// Lookahead is the shortest delay of its messages, or 0 if it sends none.
	Lookahead int
	// Private says that no step of the turn uses what another changes, so that its tiles need
	// not wait for each other.
	Private bool    `msgpack:"-"`
	Conduct Conduct `msgpack:"-"`
}

// Fate says what a Change did to an agent.
type Fate uint8

// The fates of an agent.
const (
	Updated Fate = iota
	Created
	Deleted
)

// A Change carries an agent's new state to the other LPs that hold it. An LP
// that does not hold the agent's new position destroys its copy.
type Change struct {
	Agent
	Fate Fate
	// From is where the agent stood before.
	From Point
	// Fields, if not nil, says that Attrs has only the attributes with these
	// indices. Such a change is only for LPs that already hold the agent.
	Fields []int
}
