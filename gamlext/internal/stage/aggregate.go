package stage

import (
	"fmt"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
	"github.com/gamapar/gamapar/lp"
)

// A selection is a whole species, narrowed by any number of `where`.
type selection struct {
	species *model.Species
	filters []*syntax.Expr
}

func (w *walker) selection(f frame, e *syntax.Expr) (selection, bool) {
	switch e = e.Bare(); {
	case e.Kind == syntax.Name:
		_, attr := w.resolve(f, e.Op)
		s := w.Find(e.Op)
		return selection{species: s}, s != nil && attr == nil && f.scope.find(e.Op) == nil
	case e.Kind == syntax.Call && (e.Op == "list" || e.Op == "shuffle") && len(e.Args) == 1,
		e.Kind == syntax.Cast && e.Type.Name == "list" && len(e.Args) == 1,
		e.Kind == syntax.Dot && e.Args[1].IsName("population"):
		return w.selection(f, e.Args[0])
	case (e.Op == "where" || e.Op == "select") && len(e.Args) == 2:
		p, ok := w.selection(f, e.Args[0])
		p.filters = append(p.filters, e.Args[1])
		return p, ok
	}
	return selection{}, false
}

// filtered applies a selection's filters to a list.
func (w *walker) filtered(list string, filters []*syntax.Expr) string {
	for _, filter := range filters {
		list = "(" + list + " where " + w.text(filter.Span) + ")"
	}
	return list
}

var reductionOps = map[string]lp.Op{
	"sum": lp.Sum, "sum_of": lp.Sum, "mean": lp.Mean, "mean_of": lp.Mean,
	"min": lp.Min, "min_of": lp.Min, "max": lp.Max, "max_of": lp.Max,
}

// counts gives each way of counting as a test of n, the agents that pass.
var counts = map[string]string{
	"length": "", "count": "", "empty": " = 0", "none_matches": " = 0", "none_verifies": " = 0",
	"one_matches": " > 0", "one_verifies": " > 0", "all_match": " = 0", "all_verify": " = 0",
}

// aggregate turns the world's length, count, sum, mean, min or max over a species
// into a meeting of all LPs.
func (w *walker) aggregate(f frame, e *syntax.Expr) (value, bool) {
	op, reduces := reductionOps[e.Op]
	test, isCount := counts[e.Op]
	args := e.Args
	if reduces && len(args) == 1 && args[0].Bare().Op == "collect" {
		args = args[0].Bare().Args
	}
	if f.mode != inWorld || !reduces && !isCount || len(args) == 0 || reduces && len(args) != 2 {
		return value{}, false
	}
	p, ok := w.selection(f, args[0])
	if !ok || w.needsNoMeeting(p.species, e, len(p.filters)+len(args) == 1) {
		return value{}, false
	}
	if len(f.replica) > 0 {
		w.refuse(f, e.Span, wholePopulation, "%s", excerpt(e.Span))
	}

	gather, each := f, agents(p.species, other)
	gather.mode = inGather
	for _, filter := range p.filters {
		w.lambda(gather, filter, each)
	}
	t := intType
	if len(args) == 2 {
		if term := w.lambda(gather, args[1], each).typ; reduces {
			t = term
		}
	}
	if !isNumber(t) {
		w.refuse(f, e.Span, untypedAggregate, "%s", excerpt(e.Span))
	} else if op == lp.Mean {
		t = floatType
	}
	w.wrap(e.Span, replacement, func(inner string) string {
		own := w.filtered(fmt.Sprintf("world.gp_on_tiles_%d(gp_own_tiles)", p.species.Number), p.filters)
		var terms string
		switch {
		case reduces:
			terms = "(" + own + " collect " + w.text(args[1].Span) + ")"
		case len(args) == 1:
			terms = "[length(" + own + ")]"
		case e.Op == "all_match" || e.Op == "all_verify":
			terms = "[length(" + own + ") - (" + own + " count " + w.text(args[1].Span) + ")]"
		default:
			terms = "[" + own + " count " + w.text(args[1].Span) + "]"
		}
		result := fmt.Sprintf("world.gp_reduce(%d, world.gp_due() ? %s : [])", op, terms)
		if t.Name == "int" {
			result = "world.gp_int(" + result + ")"
		}
		return "(gp_live ? (" + result + test + ") : (" + inner + "))"
	})
	if test != "" {
		return plain(boolType), true
	}
	return plain(t), true
}

// needsNoMeeting reports whether every LP can compute an aggregate for itself.
func (w *walker) needsNoMeeting(s *model.Species, e *syntax.Expr, sizeOnly bool) bool {
	local := w.everywhere(s)
	if !sizeOnly && !w.fixed(s, "") {
		e.Walk(func(e *syntax.Expr) { local = local && !w.isComputed(s, e) && (e.Op == "" || w.fixed(s, e.Op)) })
	}
	return local
}
