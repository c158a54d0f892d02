package lp

// A Conduct bounds what the steps of a turn do to agents. With it and with surveys, the coordinator
// knows for how long a band can be left alone. The zero value promises nothing.
type Conduct struct {
	Known   bool
	Species int // whose agents step
	May     Deeds
}

// Deeds is a set of the things that a step can do besides reading, changing its own state and dying.
type Deeds uint8

// The deeds.
const (
	MayMove     Deeds = 1 << iota // itself, by up to its Speed
	MayCreate                     // agents of any species, within its reach
	MayDisplace                   // agents of other species, within its reach
	MayAlter                      // the state of other agents within its reach, or kill them
)

// A Survey says where the agents on an LP's own tiles are at the end of a grant. It may
// leave out a species that never has a turn.
type Survey struct {
	Spots []Spot
	Stops bool // the LP heeds [Grant.UntilDeparture]
}

// A Spot is where an agent is. With Crowd, it stands for all of its species on that tile.
type Spot struct {
	Species int
	At      Point
	Crowd   bool
}

// Few is the most agents of a species on one tile that are worth a Spot each.
const Few = 4
