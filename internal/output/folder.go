// Package output writes the folder of a run's results.
package output

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/atomicfile"
)

// The entries of a result. summaryFile is written last, so it marks a whole one.
const (
	summaryFile = "summary.json"
	seriesFile  = "series.csv"
	agentsDir   = "agents"
)

var entries = []string{agentsDir, seriesFile, summaryFile}

// Check says, before a run, whether its result could be written to dir.
func Check(dir string, overwrite bool) error {
	if err := checkVacant(dir, overwrite); err != nil {
		return err
	}
	nearest := dir
	for !exists(nearest) && nearest != filepath.Dir(nearest) {
		nearest = filepath.Dir(nearest)
	}
	probe, err := os.MkdirTemp(nearest, ".gamapar-")
	if err != nil {
		return fmt.Errorf("cannot write to %s: %w", dir, errors.Unwrap(err))
	}
	return os.Remove(probe)
}

// Complete reports whether a folder has a whole result.
func Complete(dir string) bool { return exists(filepath.Join(dir, summaryFile)) }

func checkVacant(dir string, overwrite bool) error {
	for _, name := range slices.Backward(entries) {
		if exists(filepath.Join(dir, name)) && !overwrite {
			return fmt.Errorf("%s already has a result (%s); choose another --out, or pass --overwrite", dir, name)
		}
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Write puts a result in dir. An earlier one stays until the new one is complete.
func Write(dir string, overwrite bool, summary Summary, r *coordinator.Result) (err error) {
	if err := errors.Join(checkVacant(dir, overwrite), os.MkdirAll(dir, 0o777)); err != nil {
		return err
	}
	draft, err := os.MkdirTemp(dir, atomicfile.DraftPrefix)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(draft)) }()
	if err := writeAll(draft, summary, r); err != nil {
		return fmt.Errorf("writing the result to %s: %w", dir, err)
	}
	for _, name := range slices.Backward(entries) {
		if err := os.Rename(filepath.Join(dir, name), filepath.Join(draft, "old-"+name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for _, name := range entries {
		if err := os.Rename(filepath.Join(draft, name), filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

func writeAll(dir string, summary Summary, r *coordinator.Result) error {
	if err := os.Mkdir(filepath.Join(dir, agentsDir), 0o777); err != nil {
		return err
	}
	for i, species := range r.Model.Species {
		// This refuses two species whose names differ only in case, where files cannot.
		path := filepath.Join(dir, agentsDir, species.Name+".csv")
		if err := atomicfile.Create(path, func(w io.Writer) error { return writeAgents(w, r, i) }); err != nil {
			return err
		}
	}
	return errors.Join(
		atomicfile.Create(filepath.Join(dir, seriesFile), func(w io.Writer) error { return writeSeries(w, r) }),
		atomicfile.Create(filepath.Join(dir, summaryFile), summary.write),
	)
}
