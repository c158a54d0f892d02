package bench

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"text/tabwriter"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
)

// A figure is one result of an experiment: a table, and a plot of the same numbers.
type figure struct {
	name, title    string
	xLabel, yLabel string
	// The rows are numbers, or else cases, which are plotted as bars.
	xs    []float64
	cases []string
	logY  bool

	columns []column
}

// A column has, for each row, the value of each round.
type column struct {
	name   string
	values [][]float64
}

// add records one round's value.
func (f *figure) add(name string, row int, value float64) {
	i := slices.IndexFunc(f.columns, func(c column) bool { return c.name == name })
	if i < 0 {
		i, f.columns = len(f.columns), append(f.columns, column{name, make([][]float64, len(f.xs)+len(f.cases))})
	}
	f.columns[i].values[row] = append(f.columns[i].values[row], value)
}

func (f *figure) rows() []string {
	rows := slices.Clone(f.cases)
	for _, x := range f.xs {
		rows = append(rows, number(x))
	}
	return rows
}

// number gives three figures, and all those of a whole number.
func number(x float64) string {
	if math.Abs(x) >= 100 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// print gives medians and ranges. Of a long series it gives about a dozen rows.
func (f *figure) print(w io.Writer) error {
	fmt.Fprintf(w, "\n%s\n%s\n", f.title, f.yLabel)
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprint(table, f.xLabel)
	for _, c := range f.columns {
		fmt.Fprint(table, "\t", c.name)
	}
	rows := f.rows()
	for i, row := range rows {
		if len(rows) > 20 && i%(len(rows)/10) != 0 && i != len(rows)-1 {
			continue
		}
		fmt.Fprint(table, "\n", row)
		for _, c := range f.columns {
			switch values := c.values[i]; {
			case len(values) == 0:
				fmt.Fprint(table, "\t")
			case slices.Min(values) == slices.Max(values):
				fmt.Fprint(table, "\t", number(values[0]))
			default:
				fmt.Fprintf(table, "\t%s (%s to %s)", number(median(values)), number(slices.Min(values)), number(slices.Max(values)))
			}
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}

// save writes every value to NAME.csv, and the medians to NAME.png.
func (f *figure) save(dir string) error {
	records := [][]string{{f.xLabel, "series", "round", f.yLabel}}
	for _, c := range f.columns {
		for i, row := range f.rows() {
			for round, value := range c.values[i] {
				records = append(records, []string{row, c.name, strconv.Itoa(round + 1), strconv.FormatFloat(value, 'g', 6, 64)})
			}
		}
	}
	file, err := os.Create(filepath.Join(dir, f.name+".csv"))
	if err != nil {
		return err
	}
	if err := errors.Join(csv.NewWriter(file).WriteAll(records), file.Close()); err != nil {
		return err
	}

	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text, p.Legend.Top = f.title, f.xLabel, f.yLabel, true
	draw := f.lines
	if f.cases != nil {
		draw = f.bars
	}
	if err := draw(p); err != nil {
		return err
	}
	// Leave room for the legend.
	if room := 0.08 * float64(len(f.columns)); f.logY {
		p.Y.Scale, p.Y.Tick.Marker, p.Y.Max = plot.LogScale{}, plot.LogTicks{Prec: -1}, p.Y.Max*math.Pow(max(2, p.Y.Max/p.Y.Min), room)
	} else {
		p.Y.Min, p.Y.Max = 0, p.Y.Max*(1+room)
	}
	return p.Save(8*vg.Inch, 5*vg.Inch, filepath.Join(dir, f.name+".png"))
}

func (f *figure) lines(p *plot.Plot) error {
	var series []any
	for _, c := range f.columns {
		var points plotter.XYs
		for i, values := range c.values {
			if len(values) > 0 {
				points = append(points, plotter.XY{X: f.xs[i], Y: median(values)})
			}
		}
		series = append(series, c.name, points)
	}
	if len(f.xs) > 20 {
		return plotutil.AddLines(p, series...)
	}
	return plotutil.AddLinePoints(p, series...)
}

func (f *figure) bars(p *plot.Plot) error {
	const width = vg.Inch / 5
	for i, c := range f.columns {
		heights := make(plotter.Values, len(f.cases))
		for row, values := range c.values {
			if len(values) > 0 {
				heights[row] = median(values)
			}
		}
		bars, err := plotter.NewBarChart(heights, width)
		if err != nil {
			return err
		}
		bars.Color, bars.Offset = plotutil.Color(i), width*vg.Length(2*i+1-len(f.columns))/2
		p.Add(bars)
		p.Legend.Add(c.name, bars)
	}
	p.NominalX(f.cases...)
	p.X.Min, p.X.Max = -0.5, float64(len(f.cases))-0.5
	return nil
}
