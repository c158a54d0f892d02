package output

import (
	"encoding/csv"
	"io"
	"strings"

	"github.com/gamapar/gamapar/lp"
)

// WriteCSV writes the table with a header.
func (t Table) WriteCSV(w io.Writer) error {
	out, cells := csv.NewWriter(w), unique(t.Names, inert)
	if err := out.Write(cells); err != nil {
		return err
	}
	for values := range t.Rows {
		for i, v := range values {
			if cells[i] = v.Plain(); v.Kind == lp.KindText {
				cells[i] = inert(v.Text)
			}
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// inert keeps a spreadsheet from running a text as a formula, by a leading
// apostrophe. A text that starts with one gets another, so one can always be removed.
func inert(text string) string {
	if trimmed := strings.TrimLeft(text, " \t\r\n"); trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@'") {
		return "'" + text
	}
	return text
}
