package batch

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"github.com/gamapar/gamapar/internal/atomicfile"
	"github.com/gamapar/gamapar/internal/output"
	"github.com/gamapar/gamapar/lp"
)

const csvName, parquetName = "results.csv", "results.parquet"

// WriteTable writes a row for each run, in the plan's order. Nothing in it depends on where or when they ran.
func (b *Batch) WriteTable() error {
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
	table := output.Table{Names: slices.Concat([]string{"run", "replicate", "seed", "status", "error", "cycles", "digest"}, b.Varied, b.Labels, results)}
	for _, name := range species {
		table.Names = append(table.Names, "count_"+name)
	}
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
		table.Rows = append(table.Rows, row)
	}
	if atomicfile.Sweep(b.dir); len(b.missing()) == 0 {
		atomicfile.Sweep(filepath.Join(b.dir, runsFolder))
	}
	return errors.Join(
		atomicfile.Write(filepath.Join(b.dir, parquetName), table.WriteParquet),
		atomicfile.Write(filepath.Join(b.dir, csvName), table.WriteCSV),
	)
}
