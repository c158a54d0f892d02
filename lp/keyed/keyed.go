// Package keyed derives random streams and newborns' ids from a run's seed.
//
// The GAML library repeats this arithmetic, so it uses only what GAML has:
// 32-bit integers that wrap, with no shifts or exclusive or, and floats.
// Changing any of it changes every digest.
package keyed

import (
	"math"

	"github.com/gamapar/gamapar/lp"
)

// A Pair is 64 bits of key material.
type Pair struct{ A, B int32 }

// Run returns the key material of a run.
func Run(seed int64) Pair { return Pair{int32(seed >> 32), int32(seed)}.scramble() }

// Turn takes a run's key material to that of the nth turn of a cycle, counted from 1.
// The world's own step is turn 0, and init is turn 0 of cycle -1.
func (p Pair) Turn(cycle, n int) Pair {
	return Pair{p.A + int32(cycle), p.B + int32(n)}.scramble()
}

// Agent returns the key of an agent. Its stream in a turn is seeded with the
// product of this key and the turn's, which costs GAML a single operation.
func Agent(species int, id lp.ID) float64 { return split(species, id).scramble().Key() }

// Child returns the id of the nth agent that parent creates in the turn with this key material.
func (p Pair) Child(species int, parent lp.ID, n int) lp.ID {
	q := split(species, parent)
	q = Pair{q.A + p.A, q.B + p.B}.scramble()
	q.B += int32(n)
	return lp.ID(1<<52 + q.scramble().low52())
}

// Key turns key material into a float from 1 to 2^257. GAMA's "java" generator
// reads only the top 48 bits of its seed, so the exponent has to vary too.
func (p Pair) Key() float64 {
	exponent := abs(p.A/half) + 32*(abs(p.B/half)%8)
	return math.Ldexp(float64(1<<52+p.low52()), int(exponent)-52)
}

const half = 1 << 26

// split puts the species in the bits that an id leaves free.
func split(species int, id lp.ID) Pair {
	return Pair{int32(id/half) + int32(species%32)*2*half, int32(id%half) + int32(species/32)*half}
}

func (p Pair) low52() int64 { return int64(abs(p.A%half))*half + int64(abs(p.B%half)) }

func abs(n int32) int32 { return max(n, -n) }

// scramble is a four-round Feistel network, so distinct pairs stay distinct.
func (p Pair) scramble() Pair {
	for round := int32(1); round <= 4; round++ {
		x := (p.B + round) * 1540483477
		x = (x + x/65536) * 668265263
		p = Pair{p.B, p.A + x + x/32768}
	}
	return p
}
