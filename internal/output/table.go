package output

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/gamapar/gamapar/lp"
)

// A Table has a value in every row for each name. A nil value is an empty cell.
type Table struct {
	Names []string
	Rows  [][]lp.Value
}

// WriteCSV writes the table with a header.
func (t Table) WriteCSV(w io.Writer) error {
	rows := [][]string{header(nil, t.Names)}
	for _, values := range t.Rows {
		rows = append(rows, row(nil, values))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// WriteParquet writes the table with the columns of WriteCSV, each of the type that holds all its values.
func (t Table) WriteParquet(w io.Writer) error {
	columns, kinds := orderedGroup{parquet.Group{}, header(nil, t.Names)}, make([]lp.Kind, len(t.Names))
	for i, name := range columns.order {
		kinds[i] = t.kind(i)
		columns.Group[name] = parquet.Optional(map[lp.Kind]parquet.Node{
			lp.KindBool: parquet.Leaf(parquet.BooleanType), lp.KindInt: parquet.Int(64),
			lp.KindFloat: parquet.Leaf(parquet.DoubleType), lp.KindText: parquet.String(),
		}[kinds[i]])
	}
	writer := parquet.NewWriter(w, parquet.NewSchema("gamapar", columns),
		parquet.Compression(&parquet.Snappy), parquet.KeyValueMetadata("gamapar.format", strconv.Itoa(Format)))
	for _, values := range t.Rows {
		cells := make(parquet.Row, len(values))
		for i, v := range values {
			if cells[i] = parquet.NullValue().Level(0, 0, i); v.Kind != lp.KindNil {
				cells[i] = parquetValue(v, kinds[i]).Level(0, 1, i)
			}
		}
		if _, err := writer.WriteRows([]parquet.Row{cells}); err != nil {
			return errors.Join(err, writer.Close())
		}
	}
	return writer.Close()
}

func (t Table) kind(column int) lp.Kind {
	has := map[lp.Kind]bool{}
	for _, values := range t.Rows {
		has[values[column].Kind] = true
	}
	if delete(has, lp.KindNil); has[lp.KindFloat] {
		delete(has, lp.KindInt)
	}
	for _, kind := range []lp.Kind{lp.KindBool, lp.KindInt, lp.KindFloat} {
		if has[kind] && len(has) == 1 {
			return kind
		}
	}
	return lp.KindText
}

func parquetValue(v lp.Value, kind lp.Kind) parquet.Value {
	switch {
	case kind == lp.KindBool:
		return parquet.BooleanValue(v.Int != 0)
	case kind == lp.KindInt:
		return parquet.Int64Value(v.Int)
	case kind == lp.KindFloat:
		return parquet.DoubleValue(v.Number())
	case v.Kind == lp.KindText:
		return parquet.ByteArrayValue([]byte(v.Text))
	}
	return parquet.ByteArrayValue([]byte(v.String()))
}

// An orderedGroup keeps its columns in order, where a Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	order []string
}

func (g orderedGroup) Fields() []parquet.Field {
	return slices.SortedFunc(slices.Values(g.Group.Fields()), func(a, b parquet.Field) int {
		return slices.Index(g.order, a.Name()) - slices.Index(g.order, b.Name())
	})
}
