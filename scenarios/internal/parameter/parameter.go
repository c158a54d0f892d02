// Package parameter declares and checks the parameters of the native models.
package parameter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/lp"
)

// A Row declares one parameter, and sets a variable to its value.
type Row struct {
	name  string
	value lp.Value
	check func(lp.Value) error
	store func(lp.Value)
}

func between(least, most float64) func(lp.Value) error {
	return func(v lp.Value) error {
		if x := v.Number(); x < least || x > most {
			return fmt.Errorf("%v is not between %v and %v", v, least, most)
		}
		return nil
	}
}

// Float declares a number with its default and its bounds.
func Float(name string, target *float64, value, least, most float64) Row {
	return Row{name, lp.Float(value), between(least, most), func(v lp.Value) { *target = v.Float }}
}

// Int declares a whole number with its default and its bounds.
func Int(name string, target *int, value, least, most int) Row {
	return Row{name, lp.Int(value), between(float64(least), float64(most)), func(v lp.Value) { *target = int(v.Int) }}
}

// Bool declares a truth value.
func Bool(name string, target *bool, value bool) Row {
	return Row{name, lp.Bool(value), between(0, 1), func(v lp.Value) { *target = v.Int != 0 }}
}

// Choice declares one of some words. The first is the default.
func Choice(name string, target *string, words ...string) Row {
	return Row{name, lp.Text(words[0]), func(v lp.Value) error {
		if !slices.Contains(words, v.Text) {
			return fmt.Errorf("%v is not one of %s", v, strings.Join(words, ", "))
		}
		return nil
	}, func(v lp.Value) { *target = v.Text }}
}

// Resolve sets every parameter, and returns the values in force. Tuning rows are those
// that cannot change the result.
func Resolve(given []lp.Named, rows, tuning []Row) (parameters, tuned []lp.Named, err error) {
	table := slices.Concat(rows, tuning)
	for _, g := range given {
		i := slices.IndexFunc(table, func(r Row) bool { return r.name == g.Name })
		if i < 0 {
			unknown := &lp.UnknownNameError{Kind: "parameter", Name: g.Name}
			for _, row := range table {
				unknown.Known = append(unknown.Known, row.name)
			}
			return nil, nil, unknown
		}
		row := &table[i]
		if row.value, err = g.Value.As(row.value.Kind); err == nil {
			err = row.check(row.value)
		}
		if err != nil {
			return nil, nil, &lp.ParameterError{Name: g.Name, Err: err}
		}
	}
	for _, row := range table {
		row.store(row.value)
		parameters = append(parameters, lp.Named{Name: row.name, Value: row.value})
	}
	return slices.Clip(parameters[:len(rows)]), parameters[len(rows):], nil
}

// Placement has the parameters of a model whose agents are placed by their traffic.
type Placement struct {
	lp.Placement
	estimator string
}

// Rows declares them, with a default for n_max.
func (p *Placement) Rows(maxSwaps int) []Row {
	return []Row{
		Int("n_max", &p.MaxSwaps, maxSwaps, 0, 1_000_000),
		Choice("estimator", &p.estimator, "forgetting", "mean"),
		Float("memory", &p.Memory, 0.5, 0, 0.999),
		Int("agent_bytes", &p.AgentBytes, 32, 0, 1<<30),
		Int("payback", &p.Payback, 100, 1, 1<<30),
	}
}

// Resolved returns the placement, once Resolve has set it.
func (p Placement) Resolved() *lp.Placement {
	if p.estimator == "mean" {
		p.Memory = -1
	}
	return &p.Placement
}
