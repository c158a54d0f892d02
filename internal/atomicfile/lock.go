package atomicfile

import (
	"fmt"
	"path/filepath"

	"github.com/gofrs/flock"
)

// LockName is the file that Lock leaves in a folder.
const LockName = ".lock"

// Lock keeps other processes out of a folder until unlock is called or this one ends. On a
// drive that has no locks, it does nothing.
func Lock(dir string) (unlock func(), err error) {
	lock := flock.New(filepath.Join(dir, LockName))
	if locked, err := lock.TryLock(); err == nil && !locked {
		return nil, fmt.Errorf("another gamapar is working in %s", dir)
	}
	return func() { _ = lock.Close() }, nil
}

// Abandoned reports whether it is certain that no process has a folder locked.
func Abandoned(dir string) bool {
	lock := flock.New(filepath.Join(dir, LockName))
	defer lock.Close()
	locked, _ := lock.TryLock()
	return locked
}
