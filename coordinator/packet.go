package coordinator

import (
	"time"

	"github.com/gamapar/gamapar/lp"
)

// Frames are arrays of fields, so LocalVersion rises whenever a type in this file changes, or the form of a parcel.

// A charter is the first frame on a line. It makes a local core, at a moment when no LP has a grant.
type charter struct {
	Seed      int64
	Species   []lp.Species
	Partition lp.Partition
	LPs       int // of the whole run
	Wards     []ward
	// Weigh and Place say that the main core has a balancer and a placer.
	Lockstep, Weigh, Place bool

	// The rest is the state of the run. Turns are those that are planned, from Finished on.
	Finished, Cycles int
	Turns            []lp.Turn
	Advice           []advice
	Done             []int
	Residents        []resident
	Copies           []lp.Message
}

// A ward is an LP that a local core is given.
type ward struct {
	LP     int
	Output lp.OutputTimes
	Inbox  []lp.Change
	Mail   []lp.Message
}

type resident struct {
	Agent lp.Address
	LP    int
}

// A packet goes along a wire, either way. Its parts take effect in this order, so a core hears
// that a tile has moved on only after all that the tile did.
type packet struct {
	Pieces  []*lp.Plan // only up
	Advice  []advice   // for their turns
	Changes []byte     // parcels
	Mail    []letter
	Marks   []mark
	Charts  []chart
	Front   front

	Command *command // in each packet down
	Account *account // in a packet up
}

// A letter is a message with the LP that sent it.
type letter struct {
	From    int
	Message lp.Message
}

// A front bounds all the tiles on one side of a wire.
type front struct {
	Slot   slot // the earliest that has not been reported
	Output int  // the smallest stamp that they can still send
	Begun  int  // the cycles that any has been found safe for; only up
}

// A command is what the main core wants of a local one.
type command struct {
	Regime regime
	// Orders are grants with no steps, for one LP or for everyone. Asked counts all of them so
	// far, and each pause.
	Orders []addressed
	Asked  int
	// The times of the cycles from Fresh up to Cycles are for the balancer, which wants them now if Weigh.
	Fresh, Cycles int
	Weigh, Survey bool
}

// A regime says which steps may be granted.
type regime struct {
	Fence   int // the first cycle that no tile may start
	Paused  bool
	Sharing bool // a handover is under way
}

// An account is what a local core tells the main one, besides what is for other LPs.
type account struct {
	Partial *lp.Partial // of all its LPs
	Traffic []traffic
	Samples []sample
	Tally   *tally
	Weights *weights
	Survey  *survey
	// Surveyed says that the survey was asked for. One also comes with each answer in a pause.
	Surveyed bool
	// Answer comes once all that was asked has been done.
	Answer *answer
}

type answer struct {
	Asked       int
	Undelivered bool // some LP has changes or mail to come
}

type traffic struct {
	LP      int
	Traffic []lp.Traffic
}

type sample struct {
	LP     int
	Sample lp.Sample
}

// A tally has what a local core has counted since its last.
type tally struct {
	Grants, Reports, Changes, Transfers, Born, Died, Lead, Messages, BandSteps, Skipped int

	LPs        map[int]LPStats
	CrossFrom  int // the cycle of the first of CrossBytes
	CrossBytes []int
	Handover   time.Duration // the longest that an LP took over one
}

// Weights are what a local core's balancer has measured since they were last asked for.
type weights struct {
	Tiles          []lp.Tile
	Times          []time.Duration
	Busy, Exchange time.Duration
}

// A survey says where a local core's tiles and LPs stand.
type survey struct {
	Marks  []mark
	States []State // likewise by tile
	Agents []undelivered
	Waits  []Wait // by LP of the PC
}

type undelivered struct {
	Agent lp.Address
	State State
}
