package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/gamapar/gamapar/lp"
)

var (
	fraction = regexp.MustCompile(`^[-+]?\d*([.,])\d+([eE][-+]?\d+)?$`)
	// grouped is a number whose mark could also separate thousands.
	grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// findDecimalMark goes by the numbers that leave no doubt, and without any by the separator.
func (s *Sheet) findDecimalMark(separator rune) {
	marks := map[byte]bool{}
	for _, row := range s.Rows {
		for _, cell := range row.Cells {
			if match := fraction.FindStringSubmatch(cell); match != nil && !grouped.MatchString(cell) {
				s.decimal, marks[match[1][0]] = match[1][0], true
			}
		}
	}
	switch {
	case len(marks) > 1:
		s.decimal = 0
	case len(marks) == 0 && separator == ';' && len(s.Header.Cells) > 1:
		s.decimal = ','
	case len(marks) == 0 && (separator == ',' || len(s.Header.Cells) == 1):
		s.decimal = '.'
	}
}

// Value reads a cell as a kind. With lp.KindNil it is left a text.
func (s *Sheet) Value(row Row, column int, kind lp.Kind) (v lp.Value, err error) {
	cell := row.Cells[column]
	isNumber := kind == lp.KindInt || kind == lp.KindFloat
	if isNumber {
		cell = strings.Replace(cell, "−", "-", 1)
	}
	switch v = lp.Text(cell); {
	case cell == "":
		err = errors.New("the cell is empty")
	case isNumber && grouped.MatchString(cell) && cell[len(cell)-4] != s.decimal:
		err = fmt.Errorf("%s could have decimals or thousands; use no separator of thousands, and one decimal mark throughout", cell)
	case isNumber && fraction.MatchString(cell):
		v, err = lp.Text(strings.Replace(cell, ",", ".", 1)).As(kind)
	case kind != lp.KindNil:
		v, err = v.As(kind)
	}
	if err != nil {
		return v, s.Errorf(row, "%s: %w", s.Header.Cells[column], err)
	}
	return v, nil
}

var padded = regexp.MustCompile(`^0\d|[xX_]|\d{16}$`)

// Column reads a column of no known kind: as numbers if every filled cell is one, and otherwise
// as texts. A label such as 007 is no number.
func (s *Sheet) Column(column int) (values []lp.Value) {
	for _, kind := range []lp.Kind{lp.KindInt, lp.KindFloat, lp.KindText} {
		values = nil
		for _, row := range s.Rows {
			cell := row.Cells[column]
			if v, err := s.Value(row, column, kind); cell == "" {
				values = append(values, lp.Value{})
			} else if err == nil && (kind == lp.KindText || fraction.MatchString(cell) || !padded.MatchString(cell)) {
				values = append(values, v)
			} else {
				break
			}
		}
		if len(values) == len(s.Rows) {
			break
		}
	}
	return values
}
