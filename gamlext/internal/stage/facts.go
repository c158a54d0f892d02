package stage

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
)

// Facts only grow from one walk to the next, which is why the walks end.
type facts struct {
	set map[fact]bool
	// far has the holders that may have an agent that is out of reach.
	far map[holder]bool
	// replicated species live on every LP and step with the world.
	replicated map[*model.Species]bool
}

type fact struct {
	kind    factKind
	species *model.Species
	name    string
	holder  holder
}

type factKind uint8

const (
	written     factKind = iota // the attribute changes after the agent's creation
	initialised                 // the attribute is assigned while the agent is created
	changes                     // some attribute is written
	born                        // agents are created after init
	dies                        // agents die after init
	named                       // the species' names are read after init
	holdsKind                   // the holder may have an agent of the species
)

// A holder is anything that keeps a value: a store, or the declaration of a
// local variable, a parameter or an action.
type holder any

// A store is an attribute or a global. Attributes of one name count as one.
type store struct {
	name   string
	global bool
}

func (f *facts) add(kind factKind, s *model.Species, name string) {
	f.set[fact{kind, s, name, nil}] = true
}

func (f *facts) has(kind factKind, s *model.Species, name string) bool {
	return f.set[fact{kind, s, name, nil}]
}

func (f *facts) mobile(s *model.Species) bool {
	return f.has(written, s, "location") || f.has(written, s, "shape")
}

// frozen species keep the agents and places that init gave them. Every LP has
// all of them, so what never changes in them can be read from anywhere.
func (f *facts) frozen(s *model.Species) bool {
	return !f.has(born, s, "") && !f.has(dies, s, "") && !f.mobile(s)
}

// everywhere reports whether every LP has every agent of s, in its true place.
func (f *facts) everywhere(s *model.Species) bool { return f.replicated[s] || f.frozen(s) }

// fixed reports whether any LP can read an attribute of any agent of s. The
// name "" stands for all attributes.
func (f *facts) fixed(s *model.Species, name string) bool {
	if name == "" {
		return f.replicated[s] || f.frozen(s) && !f.has(changes, s, "")
	}
	return f.replicated[s] || f.frozen(s) && !f.has(written, s, name)
}

// extended reports whether agents of s may be larger than a point.
func (f *facts) extended(s *model.Species) bool {
	return s.IsGrid() || len(s.Attr("shape").Decls) > 0 || f.has(initialised, s, "shape") || f.has(written, s, "shape")
}

func all[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

func union[T comparable](lists ...[]T) (joined []T) {
	for _, item := range slices.Concat(lists...) {
		if !slices.Contains(joined, item) {
			joined = append(joined, item)
		}
	}
	return joined
}
