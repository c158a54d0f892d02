package batch

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gamapar/gamapar/internal/sheet"
	"github.com/gamapar/gamapar/internal/textfile"
	"github.com/gamapar/gamapar/lp"
)

// seedColumn is the heading of the rows' own seeds.
const seedColumn = "seed"

// readTable makes a factor of the rows of a CSV file.
func (r *planReader) readTable(path string) (rows factor, err error) {
	text, err := textfile.Read(path)
	if err != nil {
		r.root.Fail("table", err)
		return rows, r.root.Err()
	}
	headings := slices.Sorted(maps.Keys(r.columns))
	s, err := sheet.Parse(path, text, slices.Concat(r.known(), headings, []string{seedColumn}))
	if err != nil {
		return rows, err
	}
	for _, heading := range headings {
		if !slices.Contains(s.Header.Cells, heading) {
			return rows, s.Errorf(s.Header, "%w", &lp.UnknownNameError{Kind: "column", Name: heading, Known: s.Header.Cells})
		}
	}
	rows.points = make([]point, len(s.Rows))
	for column, heading := range s.Header.Cells {
		name, err := r.parameterOf(s, column)
		switch {
		case err != nil:
			return rows, s.Errorf(s.Header, "%w", err)
		case name == seedColumn:
			for i, row := range s.Rows {
				seed, err := strconv.ParseInt(row.Cells[column], 10, 64)
				if rows.points[i].seed = &seed; err != nil {
					return rows, s.Errorf(row, "the seed %q is not a whole number", row.Cells[column])
				}
			}
		case name != "":
			rows.names = append(rows.names, name)
			for i, row := range s.Rows {
				v, err := s.Value(row, column, r.kinds[name])
				if rows.points[i].values = append(rows.points[i].values, v); err != nil {
					return rows, err
				}
			}
		case heading != "":
			r.Labels = append(r.Labels, "csv_"+heading)
			for i, v := range s.Column(column) {
				rows.points[i].labels = append(rows.points[i].labels, v)
			}
		}
	}
	return rows, nil
}

// parameterOf returns the parameter that a column sets, or "" if it may be kept as it is.
func (r *planReader) parameterOf(s *sheet.Sheet, column int) (string, error) {
	heading := s.Header.Cells[column]
	_, isParameter := r.kinds[heading]
	switch {
	case heading == "":
		// R and pandas put their row numbers first, with no heading.
		if column > 0 && slices.ContainsFunc(s.Rows, func(row sheet.Row) bool { return row.Cells[column] != "" }) {
			return "", fmt.Errorf("column %d has no heading", column+1)
		}
		return "", nil
	case slices.Index(s.Header.Cells, heading) < column:
		return "", fmt.Errorf("two columns have the heading %q", heading)
	case r.columns[heading] != "":
		return r.columns[heading], nil
	case isParameter && r.lines[heading] > 0:
		return "", fmt.Errorf("%s has a column here, and is also given on line %d of the plan", heading, r.lines[heading])
	case isParameter || heading == seedColumn:
		return heading, nil
	case r.root.Bool("keep_other_columns") && !slices.ContainsFunc(r.known(), func(name string) bool { return r.lines[name] == 0 && strings.EqualFold(name, heading) }):
		return "", nil
	}
	return "", fmt.Errorf("%w. In the plan, column = %q gives it to a parameter, and keep_other_columns = true copies what is no parameter to the results",
		&lp.UnknownNameError{Kind: "parameter", Name: heading, Known: r.known()}, heading)
}
