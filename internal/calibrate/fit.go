package main

import (
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/gamapar/gamapar/lp"
)

// A knob is a parameter that is tuned. It is moved on a logistic scale, so it stays within its bounds.
type knob struct {
	name             string
	low, start, high float64
}

var knobs = []knob{
	{"honeybee_rate", 0, 0.03, 1}, {"bumblebee_rate", 0, 0.8, 1}, {"andrena_rate", 0, 0.1, 1}, {"osmia_rate", 0, 0.2, 1},
	{"ripening", 0.5, 0.66, 1}, {"cold_stress_c", 12, 15.5, 20}, {"cold_loss", 0, 0.18, 0.4}, {"heat_stress_c", 20, 22, 30}, {"heat_ageing", 0, 0.12, 0.6},
}

func (k knob) value(x float64) float64 {
	return math.Round(1000*(k.low+(k.high-k.low)/(1+math.Exp(-x)))) / 1000
}

const (
	rounds = 2
	// probe is the step by which slopes are measured.
	probe = 0.4
	// damping makes a step of 1 in one knob cost as much as this error in every row.
	damping = 0.007
)

// fit lowers the squared error of fruit set by damped Gauss-Newton steps.
func fit(f folder, rows table, out io.Writer) error {
	rows = rows.with("seed", func(row int) lp.Value { return lp.Int(row + 1) })
	x := make([]float64, len(knobs))
	for i, k := range knobs {
		x[i] = math.Log((k.start - k.low) / (k.high - k.start))
	}
	want := rows.numbers("fruitset")
	for round := 0; ; round++ {
		results, err := try(f, fmt.Sprint("round-", round), rows, x)
		if err != nil {
			return err
		}
		got := results.numbers("fruit_set")
		fmt.Fprintf(out, "round %d: %v\n", round, compare(got, want))
		for i, k := range knobs {
			fmt.Fprintf(out, "  %-20s %v\n", k.name, k.value(x[i]))
		}
		if round == rounds {
			// These two scale a result and affect nothing else.
			ratio := func(name string) float64 {
				return stat.Mean(rows.numbers(name), nil) / stat.Mean(results.numbers(name), nil)
			}
			fmt.Fprintf(out, "the data's seeds are %.3f times the model's (see max_seeds), and its yield %.3f times (see real_stems)\n", ratio("seeds"), ratio("yield"))
			return nil
		}
		var slopes [][]float64
		for i, k := range knobs {
			moved := slices.Clone(x)
			moved[i] += probe
			if results, err = try(f, fmt.Sprint("round-", round, "-", k.name), rows, moved); err != nil {
				return err
			}
			slope := floats.SubTo(make([]float64, len(got)), results.numbers("fruit_set"), got)
			slopes = append(slopes, floats.ScaleTo(slope, 1/probe, slope))
		}
		change, err := step(slopes, floats.SubTo(got, want, got))
		if err != nil {
			return err
		}
		floats.Add(x, change)
	}
}

func try(f folder, name string, rows table, x []float64) (table, error) {
	for i, k := range knobs {
		rows = rows.with(k.name, func(int) lp.Value { return lp.Float(k.value(x[i])) })
	}
	return f.batch("fit.toml", name, &rows)
}

// step returns the change of each knob that best removes the errors, by its slopes.
func step(slopes [][]float64, errors []float64) ([]float64, error) {
	rows, n := len(errors), len(slopes)
	a := mat.NewDense(rows+n, n, nil)
	for i, slope := range slopes {
		a.SetCol(i, append(slices.Clip(slope), make([]float64, n)...))
		a.Set(rows+i, i, damping*math.Sqrt(float64(rows)))
	}
	var change mat.VecDense
	err := change.SolveVec(a, mat.NewVecDense(rows+n, append(slices.Clip(errors), make([]float64, n)...)))
	return change.RawVector().Data, err
}
