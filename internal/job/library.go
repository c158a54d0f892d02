package job

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gamapar/gamapar/bridge"
)

// CopyLibrary copies the models that come with GAMA, which may be in a jar, to an empty folder.
func CopyLibrary(gama bridge.Installation, dir string) error {
	plugin := gama.Plugin("gama.library")
	if plugin == "" {
		return fmt.Errorf("the GAMA in %s has no library of models", gama.Dir)
	}
	files := os.DirFS(plugin)
	if strings.HasSuffix(plugin, ".jar") {
		jar, err := zip.OpenReader(plugin)
		if err != nil {
			return err
		}
		defer jar.Close()
		files = jar
	}
	return os.CopyFS(dir, files)
}

// FindInLibrary returns the path of a toy model or a step of the Predator Prey tutorial in
// such a copy. Their folders differ between releases.
func FindInLibrary(dir, name string) (found string, err error) {
	err = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == name+".gaml" && (strings.Contains(path, "Toy Models") || strings.Contains(path, "Predator Prey")) {
			found, err = path, fs.SkipAll
		}
		return err
	})
	if err == nil && found == "" {
		err = fmt.Errorf("GAMA's library has no model %s", name)
	}
	return found, err
}
