// Package atomicfile writes files that appear whole or not at all, even after a power cut.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// DraftPrefix starts the name of whatever is not yet whole.
const DraftPrefix = ".partial-"

// Write replaces a file with what write gives. After an error the old file is as it was.
func Write(path string, write func(io.Writer) error) error {
	dir := filepath.Dir(path)
	draft := filepath.Join(dir, DraftPrefix+rand.Text())
	err := Create(draft, write)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // Sweep sees to one that stays
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return &fs.PathError{Op: "cannot write", Path: path, Err: err}
	}
	if folder, err := os.Open(dir); err == nil {
		_, _ = folder.Sync(), folder.Close() // Windows cannot sync a folder
	}
	return nil
}

// Create writes a file that must not exist yet, in place, and waits for the disk.
func Create(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err = write(buffer); err == nil {
		err = errors.Join(buffer.Flush(), file.Sync())
	}
	return errors.Join(err, file.Close())
}

// WriteJSON is Write for a value as JSON.
func WriteJSON(path string, v any) error {
	return Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	})
}

// Sweep removes the drafts that a killed process left in a folder.
func Sweep(dir string) {
	drafts, _ := fs.Glob(os.DirFS(dir), DraftPrefix+"*")
	for _, name := range drafts {
		_ = os.RemoveAll(filepath.Join(dir, name)) // one that stays does no harm
	}
}
