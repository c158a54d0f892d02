package main

import (
	"fmt"
	"io"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// An agreement compares the model with the data.
type agreement struct {
	rows                     int
	correlation, error, bias float64
}

func compare(got, want []float64) agreement {
	return agreement{len(got), stat.Correlation(got, want, nil), floats.Distance(got, want, 1) / float64(len(got)), stat.Mean(got, nil) - stat.Mean(want, nil)}
}

func (a agreement) String() string {
	return fmt.Sprintf("on %d rows, correlation %.3f, mean absolute error %.4g, bias %+.4g", a.rows, a.correlation, a.error, a.bias)
}

// means returns that of each row's replicates.
func means(results table, heading string) (all []float64) {
	for replicates := range slices.Chunk(results.numbers(heading), int(slices.Max(results.numbers("replicate")))) {
		all = append(all, stat.Mean(replicates, nil))
	}
	return all
}

// check scores the model as it ships on the rows that were set aside.
func check(f folder, rows table, out io.Writer) error {
	results, err := f.batch("check.toml", "check", &rows)
	if err != nil {
		return err
	}
	for _, pair := range [][2]string{{"fruit_set", "fruitset"}, {"seeds", "seeds"}, {"fruit_mass", "fruitmass"}, {"yield", "yield"}} {
		fmt.Fprintf(out, "%-10s  %v\n", pair[0], compare(means(results, pair[0]), rows.numbers(pair[1])))
	}
	return nil
}

// effects prints what each change does to fruit set, beside the published figure.
func effects(f folder, out io.Writer) error {
	results, err := f.batch("effects.toml", "effects", nil)
	if err != nil {
		return err
	}
	got, published, changes := means(results, "fruit_set"), means(results, "csv_published"), results.column("csv_change")
	for i := 0; i < len(got); i += 2 {
		fmt.Fprintf(out, "%-26s %+.3f, published %+.3f\n", changes[i*len(changes)/len(got)].Text, got[i+1]-got[i], published[i])
	}
	return nil
}
