package batch

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gamapar/gamapar/internal/atomicfile"
	"github.com/gamapar/gamapar/internal/filehash"
)

// A copy of this program is named by its content. So it replaces nothing, neither a user's file nor
// one that tasks are running, and only such a copy is ever removed.

const copyPrefix = "gamapar-"

func copyName(path string) (string, error) {
	hash, err := filehash.OfBytes(path)
	return fmt.Sprintf("%s%.16s", copyPrefix, hash), err
}

// copySelf puts this program in a folder that the nodes can see, and returns its name there.
func copySelf(dir string) (name string, err error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	} else if name, err = copyName(self); err != nil {
		return "", err
	}
	path := filepath.Join(dir, name)
	if found, missing := copyName(path); errors.Is(missing, fs.ErrNotExist) {
		err = atomicfile.Write(path, func(w io.Writer) error {
			program, err := os.ReadFile(self)
			if err == nil {
				_, err = w.Write(program)
			}
			return err
		})
	} else if found != name {
		err = fmt.Errorf("%s is not the copy of gamapar that its name says; move it away", path)
	}
	if err != nil {
		return "", err
	}
	return name, os.Chmod(path, 0o755)
}

func removeCopies(dir string) {
	names, _ := fs.Glob(os.DirFS(dir), copyPrefix+"*")
	for _, name := range names {
		if found, _ := copyName(filepath.Join(dir, name)); found == name {
			_ = os.Remove(filepath.Join(dir, name)) // one that stays does no harm
		}
	}
}
