// Package report writes report.html from the other files of an output folder.
package report

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gamapar/gamapar/internal/atomicfile"
	"github.com/gamapar/gamapar/internal/output"
	"github.com/gamapar/gamapar/internal/view"
)

// Write makes the report of a run or of a batch anew.
func Write(dir string) error {
	if output.Complete(dir) {
		return write(dir, "run", ofRun)
	} else if _, err := os.Stat(filepath.Join(dir, output.BatchFile)); err != nil {
		return fmt.Errorf("%s has no finished run and no batch; for a batch, run its command again", dir)
	}
	return WriteBatch(dir)
}

// WriteBatch makes the report of a batch.
func WriteBatch(dir string) error { return write(dir, "batch", ofBatch) }

func write(dir, name string, build func(dir string) (title string, data any, err error)) error {
	title, data, err := build(dir)
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, output.ReportFile), func(w io.Writer) error { return view.Write(w, name, title, data) })
}

func readJSON(path string, into any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var head struct{ Format int }
	if err := json.Unmarshal(data, &head); err == nil && head.Format > output.Format {
		return fmt.Errorf("%s needs a newer gamapar", path)
	} else if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// readCSV visits the header and then each row, with the texts as they were before they were made
// safe for spreadsheets. The cells are good only during the call.
func readCSV(path string, visit func(row int, cells []string) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.ReuseRecord = true
	for row := -1; ; row++ {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) && row >= 0 {
			return nil
		}
		for i, cell := range cells {
			cells[i] = strings.TrimPrefix(cell, "'")
		}
		if err == nil {
			err = visit(row, cells)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
}

// readColumns returns a file's header and its cells by column.
func readColumns(path string) (names []string, columns [][]string, err error) {
	err = readCSV(path, func(row int, cells []string) error {
		if row < 0 {
			names, columns = slices.Clone(cells), make([][]string, len(cells))
			return nil
		}
		for i, cell := range cells {
			columns[i] = append(columns[i], cell)
		}
		return nil
	})
	return names, columns, err
}

func number(cell string) (float64, bool) {
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil && view.Finite(x)
}
