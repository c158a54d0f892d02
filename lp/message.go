package lp

import (
	"fmt"
	"math"
)

// An Address names an agent, wherever it is.
type Address struct {
	Species int
	ID      ID
}

// A Message is read by its recipient in one cycle, and is gone after it. So a spare
// copy does no harm, and an LP may be sent one for an agent that it does not hold.
type Message struct {
	To, From Address
	Stamp    int // the cycle in which it is read
	// Turn is the one in which it was sent, and Number counts the sender's messages in
	// that turn. With From, they identify the message and give the order of reading.
	Turn, Number int
	// Forwarded marks a copy that follows its recipient to another LP.
	Forwarded bool
	Body      Value
}

// Never is the output time of a tile that will send nothing more.
const Never = math.MaxInt32

// OutputTimes are the two smallest stamps that the tiles of an LP can still send.
type OutputTimes struct {
	First, Second int
	Holder        Tile // of First
}

// A LookaheadError says that an agent sent a message with too short a delay.
type LookaheadError struct {
	Species         string
	Agent           ID
	Cycle           int
	Declared, Delay int
}

func (e *LookaheadError) Error() string {
	remedy := fmt.Sprintf("species %q has lookahead = %d and needs lookahead = %d", e.Species, e.Declared, e.Delay)
	if e.Delay < 1 {
		remedy = "a message takes at least 1 cycle"
	}
	return fmt.Sprintf("%s %d sent a message with a delay of %d in cycle %d: %s", e.Species, e.Agent, e.Delay, e.Cycle, remedy)
}

// Placement says how placeless agents are moved to the LPs that they talk to.
type Placement struct {
	// MaxSwaps is the most agents that two LPs exchange after a cycle.
	MaxSwaps int
	// Memory is the weight of the past in the estimate of an agent's traffic, below 1.
	// If it is negative the estimate is the mean of all cycles.
	Memory float64
	// AgentBytes is the cost of moving an agent, which it must save within Payback cycles.
	AgentBytes, Payback int
}

// Traffic is what an agent sent to and received from agents of its own LP.
type Traffic struct {
	Agent Address
	Bytes int
}

// A Move sends a placeless agent to the LP that owns a position.
type Move struct {
	Agent Address
	To    Point
}
