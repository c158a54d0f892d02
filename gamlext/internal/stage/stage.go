// Package stage rewrites a model so that a stock GAMA can run it as an LP.
//
// A walker follows the model's code from each place where it can start: init,
// the world's step, and each species' turn. As it goes it learns facts, such as
// which attributes ever change, and it walks again until it learns no more. The
// last walk leaves a list of problems and a list of edits. The edited model and
// the library in this folder are then written out as one file.
//
// Every edit must be harmless in init, where a routine may also be called. Init
// runs whole on every LP, so it needs no rules except that it be repeatable.
package stage

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/lp"
)

// Options are what a scenario adds to a model.
type Options struct {
	Experiment string
	Seed       int64
	Species    []Declared
	Totals     []Total
	Parameters []lp.Named
	// Trace makes the model record the line that it is running, at some cost.
	Trace bool
	// Measure makes it record how far agents reach in NeedsGlobal, and enforce nothing.
	Measure bool
}

// NeedsGlobal is a map from a limit and a species' number, as in "speed 0", to a distance.
const NeedsGlobal = "gp_needs"

// Declared is what a scenario says of a species.
type Declared struct {
	Name               string
	Speed, AOI, Extent float64
	Lookahead          int
}

// A Total is a global that agents add to.
type Total struct {
	Name    string
	Combine string // sum, count, min, max, and, or
}

// A Problem is something that cannot be split exactly.
type Problem struct {
	File   string
	Line   int
	Reason string // the same for every instance, so that problems can be counted
	Detail string
	Remedy string
}

// Problems is the error that refuses a model.
type Problems []Problem

func (ps Problems) Error() string { return fmt.Sprint([]Problem(ps)) }

// Stage analyses and rewrites a model.
func Stage(m *model.Model, o Options) (*Program, error) {
	s, err := newSetting(m, o)
	if err != nil {
		return nil, err
	}
	w := analyse(s)
	program, err := w.generate()
	if len(w.problems) > 0 {
		slices.SortStableFunc(w.problems, func(a, b Problem) int { return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line) })
		return nil, w.problems
	}
	return program, err
}

// analyse decides which species every LP runs for itself. It tries each that
// might gain from that, and drops those that turn out to need the rest.
func analyse(s *setting) *walker {
	spatial := settle(s, nil)
	replicated := spatial.replicable()
	for len(replicated) > 0 {
		w := settle(s, replicated)
		if len(w.conflicts) == 0 {
			return w
		}
		maps.DeleteFunc(replicated, func(species *model.Species, _ bool) bool { return w.conflicts[species] })
	}
	return spatial
}

// settle walks the model until a walk finds no new fact.
func settle(s *setting, replicated map[*model.Species]bool) *walker {
	known := &facts{set: map[fact]bool{}, far: map[holder]bool{}, replicated: replicated}
	for {
		before, farBefore := len(known.set), len(known.far)
		w := newWalker(s, known)
		w.walkModel()
		if len(known.set) > before {
			clear(known.far) // what is far depends on the other facts, and not steadily
		} else if len(known.far) == farBefore {
			w.checkAliases()
			return w
		}
	}
}

// A rule is a reason for refusing a model, with its remedy.
type rule struct{ reason, remedy string }

func (w *walker) report(at syntax.Span, r rule, detail string) {
	p := Problem{at.Source.Path, at.Line(), r.reason, detail, r.remedy}
	if !slices.Contains(w.problems, p) {
		w.problems = append(w.problems, p)
	}
}
