package batch

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"github.com/gamapar/gamapar/internal/atomicfile"
	"github.com/gamapar/gamapar/internal/output"
	"github.com/gamapar/gamapar/internal/report"
	"github.com/gamapar/gamapar/lp"
)

const parquetName = "results.parquet"

var fixedColumns = []string{"run", "replicate", "seed", "status", "error", "cycles", "digest"}

// WriteTable writes a row for each run, in the plan's order. Nothing in it depends on where or when they ran.
// It also writes the report, which shows a name and the command.
func (b *Batch) WriteTable(name, command string) error {
	resultSet, speciesSet := map[string]bool{}, map[string]bool{}
	for _, o := range b.done {
		for name := range o.Results {
			resultSet[name] = true
		}
		for name := range o.Agents {
			speciesSet[name] = true
		}
	}
	results, species := slices.Sorted(maps.Keys(resultSet)), slices.Sorted(maps.Keys(speciesSet))
	table := output.Table{Names: slices.Concat(fixedColumns, b.Varied, b.Labels, results)}
	for _, name := range species {
		table.Names = append(table.Names, "count_"+name)
	}
	var rows [][]lp.Value
	for i, run := range b.Runs {
		o, done := b.done[b.keys[i]]
		var status string
		var cause, cycles, digest lp.Value
		switch {
		case !done:
			status = "missing"
		case o.Error != "":
			status, cause = "failed", lp.Text(o.Error)
		case o.Digest != "":
			digest = lp.Text(o.Digest)
			fallthrough
		default:
			status, cycles = "ok", lp.Int(o.Cycles)
		}
		row := slices.Concat([]lp.Value{
			lp.Int(i + 1), lp.Int(run.Replicate), {Kind: lp.KindInt, Int: run.Seed}, lp.Text(status), cause, cycles, digest,
		}, run.Values, run.Labels)
		for _, name := range results {
			row = append(row, lp.Value(o.Results[name]))
		}
		for _, name := range species {
			if count, has := o.Agents[name]; has {
				row = append(row, lp.Int(count))
			} else {
				row = append(row, lp.Value{})
			}
		}
		rows = append(rows, row)
	}
	if atomicfile.Sweep(b.dir); len(b.missing()) == 0 {
		atomicfile.Sweep(filepath.Join(b.dir, runsFolder))
	}
	table.Rows = slices.Values(rows)
	about := output.Batch{Format: Format, Name: name, Command: command}
	for i := len(fixedColumns); i < len(table.Names); i++ {
		if n := i - len(fixedColumns); n < len(b.Varied) {
			about.Parameters = append(about.Parameters, i)
		} else if n >= len(b.Varied)+len(b.Labels) {
			about.Outputs = append(about.Outputs, i)
		}
	}
	if err := errors.Join(
		atomicfile.Write(filepath.Join(b.dir, parquetName), table.WriteParquet),
		atomicfile.Write(filepath.Join(b.dir, output.ResultsFile), table.WriteCSV),
		atomicfile.WriteJSON(filepath.Join(b.dir, output.BatchFile), about),
	); err != nil {
		return err
	}
	return report.WriteBatch(b.dir)
}
