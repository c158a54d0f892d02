package flame

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/expr-lang/expr"

	"github.com/gamapar/gamapar/lp"
)

// builtins are those of expr that a model may use. The others read the clock, list a map in no
// fixed order, or print a Go value.
var builtins = strings.Fields(`abs ceil floor round int float min max sum mean median
	len count all any none one filter map find findIndex first last take reduce sort sortBy concat upper lower trim`)

// A builtin is a function that gamapar adds to expr's.
type builtin struct {
	signature any
	draws     bool
	call      func(m *machine, args []any) (any, error)
}

const fieldFunction = "_field"

// numeric wraps a function of numbers.
func numeric(signature any, draws bool, f func(m *machine, a, b float64) any) *builtin {
	return &builtin{signature, draws, func(m *machine, args []any) (any, error) {
		var numbers [2]float64
		for i, arg := range args {
			x, err := convert(arg, lp.KindFloat)
			if err != nil {
				return nil, err
			}
			numbers[i] = x.(float64)
		}
		return f(m, numbers[0], numbers[1]), nil
	}}
}

func unary(f func(float64) float64) *builtin {
	return numeric(new(func(any) float64), false, func(_ *machine, x, _ float64) any { return f(x) })
}

var functions = map[string]*builtin{
	"sqrt": unary(math.Sqrt), "exp": unary(math.Exp), "log": unary(math.Log), "sin": unary(math.Sin), "cos": unary(math.Cos),
	"atan2": numeric(new(func(any, any) float64), false, func(_ *machine, y, x float64) any { return math.Atan2(y, x) }),
	"hypot": numeric(new(func(any, any) float64), false, func(_ *machine, x, y float64) any { return length(x, y) }),

	"uniform": numeric(new(func(any, any) float64), true, func(m *machine, low, high float64) any { return m.random.Between(low, high) }),
	"chance":  numeric(new(func(any) bool), true, func(m *machine, p, _ float64) any { return m.random.Flip(p) }),
	"pick": {new(func(any) any), true, func(m *machine, args []any) (any, error) {
		list := reflect.ValueOf(args[0])
		if list.Kind() != reflect.Slice || list.Len() == 0 {
			return nil, errors.New("pick needs a list that is not empty")
		}
		return list.Index(m.random.Intn(list.Len())).Interface(), nil
	}},

	"agent": {new(func(any) any), false, func(m *machine, args []any) (any, error) {
		id, err := convert(args[0], lp.KindInt)
		if err != nil {
			return nil, err
		}
		return m.reach(id.(int))
	}},
	"agents": {new(func(string) []any), false, func(m *machine, args []any) (any, error) {
		if i := slices.IndexFunc(m.species, func(s *species) bool { return s.name == args[0] }); i >= 0 {
			return m.species[i].members, nil
		}
		return nil, fmt.Errorf("there is no class %s", describe(args[0]))
	}},
	"group": {new(func() []any), false, func(m *machine, _ []any) (any, error) { return m.groups[m.actor.group], nil }},
}

// length rounds alike on every processor.
func length(x, y float64) float64 { return lp.World{}.Distance(lp.Point{}, lp.Point{X: x, Y: y}) }

func (m *machine) options() []expr.Option {
	options := []expr.Option{expr.Function(fieldFunction, func(args ...any) (any, error) { return field(args[0], args[1].(string)) }, new(func(any, string) any))}
	for name, f := range functions {
		options = append(options, expr.Function(name, func(args ...any) (any, error) { return f.call(m, args) }, f.signature))
	}
	return options
}

// reach returns an agent, if the acting one may touch it.
func (m *machine) reach(id int) (any, error) {
	a, own := m.byID(id), m.actor.group
	if a == nil {
		return nil, fmt.Errorf("there is no agent %d", id)
	} else if own != none && a.group != own && !m.pass.readonly {
		return nil, fmt.Errorf("agent %d is outside group %d; only a readonly function or a message can reach it", id, own)
	}
	return a, nil
}

func field(of any, name string) (any, error) {
	switch of := of.(type) {
	case *agent:
		if slot := of.slot(name); slot >= 0 {
			return of.memory[slot], nil
		} else if name == "ID" || name == "groupID" || name == "state" {
			return of.own(name), nil
		}
	case *message:
		if slot := of.board.slot(name); slot >= 0 {
			return of.values[slot], nil
		} else if name == "sender" {
			return of.sender.id, nil
		}
	}
	return nil, fmt.Errorf("%s has no %s", describe(of), name)
}
