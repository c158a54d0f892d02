package lp

import (
	"math"
	"math/big"
	"slices"
)

// Op is a way to combine numbers from all LPs. With 0 for false and 1 for true,
// Min is "and", Max is "or" and Sum is a count.
type Op uint8

// The reductions.
const (
	Sum Op = iota
	Mean
	Min
	Max
)

// A Partial is one LP's share of a reduction. No digit is dropped until
// [Combine], so the answer does not depend on how the numbers were grouped.
type Partial struct {
	Op    Op
	Count int
	// Terms add up exactly to the sum, or hold the extreme so far.
	Terms []float64
	// Huge has the numbers that could overflow a running sum, untouched.
	Huge []float64
	// Tally has counts that travel with the share, and are added up place by place.
	Tally []int
}

// An Answer is the result of a reduction over Count numbers. With none, Value is 0.
type Answer struct {
	Value float64
	Count int
	Tally []int
}

const huge = 0x1p960

// Add includes x.
func (p *Partial) Add(x float64) {
	p.Count++
	switch {
	case p.Op == Min && len(p.Terms) > 0:
		p.Terms[0] = min(p.Terms[0], x)
	case p.Op == Max && len(p.Terms) > 0:
		p.Terms[0] = max(p.Terms[0], x)
	case p.Op == Min || p.Op == Max:
		p.Terms = []float64{x}
	case math.Abs(x) < huge:
		p.Terms = grow(p.Terms, x)
	default:
		p.Huge = append(p.Huge, x)
	}
}

// grow adds x to a sum kept as non-overlapping floats (Shewchuk's expansion).
func grow(terms []float64, x float64) []float64 {
	kept := terms[:0]
	for _, term := range terms {
		sum := x + term
		fromTerm := sum - x
		if lost := (x - (sum - fromTerm)) + (term - fromTerm); lost != 0 {
			kept = append(kept, lost)
		}
		x = sum
	}
	return append(kept, x)
}

// Merge returns one share that stands for several, and has no memory in common with them.
func Merge(parts ...Partial) (whole Partial) {
	count := 0
	for _, part := range parts {
		whole.Op, whole.Tally, count = part.Op, addTally(whole.Tally, part.Tally), count+part.Count
		for _, term := range slices.Concat(part.Terms, part.Huge) {
			whole.Add(term)
		}
	}
	whole.Count = count
	return whole
}

// Combine finishes a reduction. A sum is the exact sum, rounded once.
func Combine(parts ...Partial) (answer Answer) {
	var op Op
	var terms []float64
	for _, part := range parts {
		op, answer.Count, answer.Tally = part.Op, answer.Count+part.Count, addTally(answer.Tally, part.Tally)
		terms = append(append(terms, part.Terms...), part.Huge...)
	}
	switch {
	case len(terms) == 0:
	case op == Sum:
		answer.Value = exactSum(terms)
	case op == Mean:
		answer.Value = exactSum(terms) / float64(answer.Count)
	default:
		extreme := Partial{Op: op}
		for _, term := range terms {
			extreme.Add(term)
		}
		answer.Value = extreme.Terms[0]
	}
	return answer
}

func addTally(sum, tally []int) []int {
	for i, count := range tally {
		if i == len(sum) {
			sum = append(sum, 0)
		}
		sum[i] += count
	}
	return sum
}

func exactSum(terms []float64) float64 {
	const everyBit = 2200 // spans the smallest and the largest float64, with room to carry
	sum := new(big.Float).SetPrec(everyBit)
	var nonFinite float64
	for _, term := range terms {
		if math.IsInf(term, 0) || math.IsNaN(term) {
			nonFinite += term
		} else {
			sum.Add(sum, big.NewFloat(term))
		}
	}
	if nonFinite != 0 {
		return nonFinite
	}
	rounded, _ := sum.Float64()
	return rounded
}
