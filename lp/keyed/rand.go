package keyed

import (
	"math"
	"math/bits"
)

// Rand draws the same numbers as GAMA's "java" generator and GAML's operators.
type Rand struct{ state uint64 }

// The constants of java.util.Random, from its specification.
const (
	multiplier = 0x5DEECE66D
	increment  = 11
	mask       = 1<<48 - 1
)

// Seed is GAML's `seed <- key` for a key of at least 1.
func (r *Rand) Seed(key float64) {
	r.state = (bits.ReverseBytes64(math.Float64bits(key)) ^ multiplier) & mask
}

func (r *Rand) next(n uint) uint64 {
	r.state = (r.state*multiplier + increment) & mask
	return r.state >> (48 - n)
}

// Float is GAML's rnd(1.0).
func (r *Rand) Float() float64 {
	return float64(float64(int64(r.next(26)<<27+r.next(27))) * 0x1p-53)
}

// Between is GAML's rnd(low, high) for floats.
func (r *Rand) Between(low, high float64) float64 {
	return float64(low) + float64((float64(high)-float64(low))*r.Float())
}

// Intn returns 0 to n-1, as GAML's rnd(n - 1) does.
func (r *Rand) Intn(n int) int { return int(float64(n) * r.Float()) }

// Flip is GAML's flip(p).
func (r *Rand) Flip(p float64) bool { return p > r.Float() }

// Shuffle is GAML's shuffle, in place.
func Shuffle[T any](r *Rand, items []T) {
	for n := len(items); n > 1; n-- {
		j := r.Intn(n)
		items[n-1], items[j] = items[j], items[n-1]
	}
}
