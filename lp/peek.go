package lp

import "time"

// A Peek asks an LP for a sample of the agents on its tiles. It changes nothing.
type Peek struct {
	Most       int     // of each species
	Attributes [][]int // by species
}

// Stride returns n, if every nth of so many agents is to be taken.
func (p Peek) Stride(count int) int { return 1 + count/max(1, p.Most) }

// A Sample answers a Peek.
type Sample struct {
	Species []SpeciesSample
	Took    time.Duration
}

// A SpeciesSample has some of so many agents. A placeless one is at the origin.
type SpeciesSample struct {
	Count int
	At    []Point
	// Columns has, for each attribute that was asked for, every agent's value as [Value.Plain] gives it.
	Columns [][]string
}

// Add includes an agent, given all its attributes.
func (s *SpeciesSample) Add(at Point, values []Value, attributes []int) {
	if s.At = append(s.At, at); s.Columns == nil {
		s.Columns = make([][]string, len(attributes))
	}
	for i, attribute := range attributes {
		s.Columns[i] = append(s.Columns[i], values[attribute].Plain())
	}
}

// Plain is [Value.String], but with no quotes around a text, and nothing for nil.
func (v Value) Plain() string {
	if v.Kind == KindText || v.Kind == KindNil {
		return v.Text
	}
	return v.String()
}
