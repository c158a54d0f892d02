package output

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
)

func writeAgents(w io.Writer, r *coordinator.Result, species int) error {
	out := csv.NewWriter(w)
	names := r.Model.Species[species].Attributes
	raised := slices.ContainsFunc(r.Agents, func(a lp.Agent) bool { return a.Species == species && a.Z != 0 })
	if raised {
		names = append(slices.Clip(names), "z")
	}
	if err := out.Write(header([]string{"id", "x", "y"}, names)); err != nil {
		return err
	}
	var scratch []lp.Value
	for _, a := range r.Agents {
		if a.Species != species {
			continue
		}
		cells := row([]string{strconv.FormatUint(uint64(a.ID), 10), cell(lp.Float(a.At.X)), cell(lp.Float(a.At.Y))}, a.Values(&scratch))
		if raised {
			cells = append(cells, cell(lp.Float(a.Z)))
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func writeSeries(w io.Writer, r *coordinator.Result) error {
	table := Table{Names: append([]string{"cycle"}, r.Model.Outputs...)}
	for cycle, values := range r.Series {
		table.Rows = append(table.Rows, append([]lp.Value{lp.Int(cycle)}, values...))
	}
	return table.WriteCSV(w)
}

// header adds "_" to a name until it is the only one of its kind.
func header(columns, names []string) []string {
	for _, name := range names {
		name = inert(name)
		for slices.Contains(columns, name) {
			name += "_"
		}
		columns = append(columns, name)
	}
	return columns
}

func row(cells []string, values []lp.Value) []string {
	for _, v := range values {
		cells = append(cells, cell(v))
	}
	return cells
}

func cell(v lp.Value) string {
	switch v.Kind {
	case lp.KindNil:
		return ""
	case lp.KindText:
		return inert(v.Text)
	default:
		return v.String()
	}
}

// inert keeps a spreadsheet from running a text as a formula, by a leading
// apostrophe. A text that starts with one gets another, so one can always be removed.
func inert(text string) string {
	if trimmed := strings.TrimLeft(text, " \t\r\n"); trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@'") {
		return "'" + text
	}
	return text
}
