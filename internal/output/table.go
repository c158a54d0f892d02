package output

import (
	"iter"
	"slices"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
)

// A Table has a value in every row for each name. A nil value is an empty cell. Rows can be
// read more than once, and each is good only until the next.
type Table struct {
	Names []string
	Rows  iter.Seq[[]lp.Value]
}

// unique adds "_" to a name until it is the only one of its kind.
func unique(names []string, spell func(string) string) (columns []string) {
	for _, name := range names {
		for name = spell(name); slices.Contains(columns, name); {
			name += "_"
		}
		columns = append(columns, name)
	}
	return columns
}

func agentTable(r *coordinator.Result, species int) Table {
	names := append([]string{"id", "x", "y"}, r.Model.Species[species].Attributes...)
	raised := slices.ContainsFunc(r.Agents, func(a lp.Agent) bool { return a.Species == species && a.Z != 0 })
	if raised {
		names = append(names, "z")
	}
	return Table{names, func(yield func([]lp.Value) bool) {
		var row, scratch []lp.Value
		for _, a := range r.Agents {
			if a.Species != species {
				continue
			}
			row = append(append(row[:0], lp.Value{Kind: lp.KindInt, Int: int64(a.ID)}, lp.Float(a.At.X), lp.Float(a.At.Y)), a.Values(&scratch)...)
			if raised {
				row = append(row, lp.Float(a.Z))
			}
			if !yield(row) {
				return
			}
		}
	}}
}

func seriesTable(r *coordinator.Result) Table {
	return Table{append([]string{"cycle"}, r.Model.Outputs...), func(yield func([]lp.Value) bool) {
		for cycle, values := range r.Series {
			if !yield(append([]lp.Value{lp.Int(cycle)}, values...)) {
				return
			}
		}
	}}
}
