package stage

import (
	"strconv"

	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// constant computes a number or a truth value (as 0 or 1) that is the same
// throughout the run. It gives up on anything else.
func (w *walker) constant(f frame, e *syntax.Expr) (float64, bool) { return w.fold(f, e, 0) }

// never reports whether a condition is false throughout the run. The code under
// such a condition is not analysed, so a feature that is switched off is no obstacle.
func (w *walker) never(f frame, condition *syntax.Expr) bool {
	x, ok := w.constant(f, condition)
	return ok && x == 0
}

func (w *walker) fold(f frame, e *syntax.Expr, depth int) (float64, bool) {
	const deepest = 20 // also ends a circle of definitions
	if e = e.Bare(); e == nil || depth > deepest {
		return 0, false
	}
	switch e.Kind {
	case syntax.Int, syntax.Float:
		x, err := strconv.ParseFloat(e.Op, 64)
		return x, err == nil
	case syntax.Name:
		return w.foldName(f, e.Op, depth)
	case syntax.Unary:
		x, ok := w.fold(f, e.Args[0], depth+1)
		if e.Op == "-" {
			return -x, ok
		}
		return truth(x == 0), ok
	case syntax.Binary:
		a, okA := w.fold(f, e.Args[0], depth+1)
		if okA && (e.Op == "and" && a == 0 || e.Op == "or" && a != 0) {
			return a, true
		}
		b, okB := w.fold(f, e.Args[1], depth+1)
		x, known := map[string]float64{
			"+": a + b, "-": a - b, "*": a * b, "/": a / b, "and": b, "or": b,
			"<": truth(a < b), ">": truth(a > b), "<=": truth(a <= b), ">=": truth(a >= b),
		}[e.Op]
		if whole := a == float64(int32(a)) && b == float64(int32(b)); whole && (e.Op == "=" || e.Op == "!=") {
			x, known = truth((a == b) == (e.Op == "=")), true // GAML compares fractions with a tolerance
		}
		return x, okA && okB && known
	default:
		return 0, false
	}
}

func (w *walker) foldName(f frame, name string, depth int) (float64, bool) {
	if name == "true" || name == "false" {
		return truth(name == "true"), true
	}
	attr := w.World.Attr(name)
	if attr == nil || w.assigned[name] || f.scope.find(name) != nil || attr.Update() != nil ||
		!f.self.isWorld() && f.self.attr(name) != nil {
		return 0, false
	}
	top := w.worldFrame(f.mode)
	x, ok := w.fold(top, w.initialOf(attr), depth+1)
	for facet, clamp := range map[string]func(a, b float64) float64{
		"min": func(a, b float64) float64 { return max(a, b) }, "max": func(a, b float64) float64 { return min(a, b) },
	} {
		if bound := attr.Facet(facet); bound != nil {
			limit, known := w.fold(top, bound, depth+1)
			x, ok = clamp(x, limit), ok && known
		}
	}
	switch attr.Type.Name {
	case "int":
		return float64(int32(x)), ok
	case "bool":
		return truth(x != 0), ok
	}
	return x, ok && attr.Type.Name == "float"
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
