package job

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/textfile"
	"github.com/gamapar/gamapar/lp"
)

// CheckpointFolder is within the output folder of an unfinished run. It is never a model's data.
const CheckpointFolder = "checkpoints"

// maxFiles is the most that a model and its data may have.
const maxFiles = 10_000

// Files are those of a model and its data. A built-in model has none.
type Files struct {
	// Root is the innermost folder that has them all. Model and Names are paths from it, with slashes.
	Root, Model string
	Names       []string
	Saves       bool // the model writes files
}

// Files finds the model's files: those that it imports, and those that its text, the parameters
// or the scenario's data name. A file brings those that differ only in their ending, as the
// parts of a shapefile do.
func (j *Job) Files() (*Files, error) {
	if j.BuiltIn {
		return &Files{}, nil
	}
	absolute, err := j.Absolute()
	if err != nil {
		return nil, err
	}
	inputs, err := gamlext.FindInputs(absolute.Source())
	if err != nil {
		return nil, BadInput(err)
	}
	for _, name := range j.Data {
		path := absolute.beside(name)
		if _, err := os.Stat(path); err != nil {
			return nil, BadInput(j.DataError(err))
		}
		inputs.Named = append(inputs.Named, path)
	}
	paths := inputs.Models
	for _, path := range inputs.Named {
		if paths = append(paths, expand(path)...); len(paths) > maxFiles {
			return nil, BadInput(fmt.Errorf("with %s, the model has more than %d files; keep its data in a smaller folder", path, maxFiles))
		}
	}
	return rooted(paths, inputs.Saves)
}

// expand returns the files that a path stands for.
func expand(path string) (files []string) {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	dir, wanted := path, func(string) bool { return true }
	if !info.IsDir() {
		dir = filepath.Dir(path)
		wanted = func(name string) bool {
			ending := strings.ToLower(filepath.Ext(name))
			return name == info.Name() || stem(name) == stem(info.Name()) && slices.Contains(companions, ending)
		}
	}
	// What cannot be listed is missed by the model too, which then says so.
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
		case len(files) > maxFiles:
			return fs.SkipAll
		case entry.IsDir() && (!info.IsDir() || strings.HasPrefix(entry.Name(), ".") || entry.Name() == CheckpointFolder):
			return fs.SkipDir
		case wanted(name):
			if file, err := os.Stat(filepath.Join(dir, name)); err == nil && file.Mode().IsRegular() {
				files = append(files, filepath.Join(dir, name))
			}
		}
		return nil
	})
	return files
}

// companions are the endings of the files that GAMA reads beside a named one.
var companions = []string{".dbf", ".shx", ".prj", ".cpg", ".tfw", ".pgw", ".jgw", ".jpgw", ".gfw", ".wld", ".mtl", ".hdr"}

// rooted takes the model's own file first.
func rooted(paths []string, saves bool) (*Files, error) {
	files := &Files{Root: filepath.Dir(paths[0]), Saves: saves}
	for i := 0; i < len(paths); i++ {
		name, err := filepath.Rel(files.Root, paths[i])
		if err != nil {
			return nil, BadInput(fmt.Errorf("%s is not on the drive that the model is on", paths[i]))
		} else if files.Names = append(files.Names, filepath.ToSlash(name)); strings.HasPrefix(name, ".."+string(filepath.Separator)) {
			files.Root, files.Names, i = filepath.Dir(files.Root), nil, -1
		}
	}
	files.Model = files.Names[0]
	files.Names = slices.Compact(slices.Sorted(slices.Values(files.Names)))
	return files, nil
}

// A Fingerprint has a hash for each file of a model, by name.
type Fingerprint map[string]string

// Fingerprint identifies the model and its data. A built-in one is known by its defaults.
func (j *Job) Fingerprint() (Fingerprint, error) {
	files, err := j.Files()
	if err != nil {
		return nil, err
	}
	hashes := Fingerprint{}
	if j.BuiltIn {
		hash := sha256.New()
		defaults, err := j.defaults()
		for _, p := range defaults.Parameters {
			fmt.Fprintln(hash, p.Name, p.Value)
		}
		return Fingerprint{j.Model: fmt.Sprintf("%x", hash.Sum(nil))}, err
	}
	for _, name := range files.Names {
		if hashes[name], err = hashFile(filepath.Join(files.Root, filepath.FromSlash(name))); err != nil {
			return nil, BadInput(err)
		}
	}
	return hashes, nil
}

// hashFile does not tell apart two ways of saving the same GAML.
func hashFile(path string) (string, error) {
	if strings.EqualFold(filepath.Ext(path), ".gaml") {
		text, err := textfile.Read(path)
		return fmt.Sprintf("%x", sha256.Sum256([]byte(text))), err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// Changed returns a file of f that is gone from now or differs there, or "".
func (f Fingerprint) Changed(now Fingerprint) string {
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if f[name] != now[name] {
			return name
		}
	}
	return ""
}

// defaults describes a built-in model with no parameter set.
func (j *Job) defaults() (lp.Model, error) {
	bare := j.WithCycles(0)
	bare.Parameters = nil
	twin, err := bare.NewLP()
	if err != nil {
		return lp.Model{}, BadInput(j.Locate(err))
	}
	return twin.Open(context.Background())
}

// Kinds returns the parameters that can be set. One that is not a scalar has lp.KindNil.
func (j *Job) Kinds() (map[string]lp.Kind, error) {
	if !j.BuiltIn {
		inputs, err := gamlext.FindInputs(j.Source())
		return inputs.Globals, BadInput(err)
	}
	model, err := j.defaults()
	kinds := map[string]lp.Kind{}
	for _, p := range slices.Concat(model.Parameters, model.Tuning) {
		kinds[p.Name] = p.Value.Kind
	}
	return kinds, err
}
